package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.Text;
import dev.shortlist.matroid.GeneralMatroid;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.ForestEdge;
import dev.shortlist.schema.Slot;
import dev.shortlist.tenant.internal.catalogue.GraphConstraint;
import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks a {@code forest} or {@code slots}, with an optional {@code size}. */
final class GraphReader {
  // These keep the work on one event to about a second.
  private static final int MAX_ITEMS = 1_000;
  private static final int MAX_SLOTS = 200;
  private static final int MAX_SLOT_ENTRIES = 5_000;
  private static final int MAX_SWAP_ITEMS = 250;
  private static final int MAX_SWAP_SLOTS = 30;

  private GraphReader() {}

  static GraphConstraint read(Configure configure, EventItems listed, IntArrayList groups) {
    boolean isForest = configure.getForest() != null;
    String field = isForest ? "forest" : "slots";
    if (isForest && configure.getSlots() != null) {
      throw Checks.refuse("slots", "cannot stand beside forest; keep one, with a size if you like");
    }
    if (configure.getGroups() != null) {
      throw Checks.refuse(
          "groups", "cannot stand beside " + field + "; keep one, with a size if you like");
    }
    if (configure.getItems() != null) {
      throw Checks.refuse(
          "items", "cannot stand beside " + field + ", which lists the catalogue; leave it out");
    }
    if (configure.getBudget() != null) {
      throw Checks.refuse(
          "budget", "cannot stand beside " + field + "; it goes with size, items and groups");
    }
    GeneralMatroid matroid =
        isForest ? forest(configure.getForest(), listed) : slots(configure.getSlots(), listed);
    if ("swap".equals(configure.getRounding())
        && (matroid.items() > MAX_SWAP_ITEMS
            || (!isForest && configure.getSlots().size() > MAX_SWAP_SLOTS))) {
      throw Checks.refuse(
          "rounding",
          "is swap, which takes at most "
              + MAX_SWAP_ITEMS
              + (isForest ? " edges" : " items in " + MAX_SWAP_SLOTS + " slots")
              + "; give pipage, which has the same guarantee");
    }
    groups.size(matroid.items());
    Integer size = configure.getSize();
    return new GraphConstraint(
        size == null ? matroid : matroid.truncated(Checks.atLeast("size", size, 1)));
  }

  private static GeneralMatroid forest(List<ForestEdge> edges, EventItems listed) {
    checkCount("forest", edges.size(), "edges", MAX_ITEMS);
    Ids nodes = new Ids();
    IntArrayList from = new IntArrayList();
    IntArrayList to = new IntArrayList();
    Checks.each(
        "forest",
        edges,
        edge -> {
          if (listed.entry("item", edge.getItem()) < from.size()) {
            throw Checks.refuse(
                "item", "repeats " + Text.quote(edge.getItem()) + "; give each edge its own item");
          }
          from.add(nodes.add(Checks.id("from", edge.getFrom())));
          to.add(nodes.add(Checks.id("to", edge.getTo())));
        });
    return GeneralMatroid.forest(from.toIntArray(), to.toIntArray());
  }

  private static GeneralMatroid slots(List<Slot> slots, EventItems listed) {
    checkCount("slots", slots.size(), "slots", MAX_SLOTS);
    Set<String> names = new HashSet<>();
    List<int[]> members = new ArrayList<>();
    Checks.each(
        "slots",
        slots,
        slot -> {
          Checks.id("name", slot.getName());
          if (!names.add(slot.getName())) {
            throw Checks.refuse(
                "name", "repeats " + Text.quote(slot.getName()) + "; name each slot once");
          }
          members.add(listed.distinct("items", slot.getItems()));
        });
    checkCount("slots", listed.ids().size(), "different items", MAX_ITEMS);
    int entries = members.stream().mapToInt(slot -> slot.length).sum();
    checkCount("slots", entries, "entries in its lists", MAX_SLOT_ENTRIES);
    return GeneralMatroid.slots(listed.ids().size(), members.toArray(int[][]::new));
  }

  private static void checkCount(String field, int count, String what, int most) {
    if (count == 0 || count > most) {
      throw Checks.refuse(
          field, "has " + count + " " + what + "; give 1 to " + most + ", or use size and groups");
    }
  }
}
