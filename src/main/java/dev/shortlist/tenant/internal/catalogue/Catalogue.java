package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Limits;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.internal.Names;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The items that a tenant knows: their ids, the matroid over their numbers, the exclusions, the
 * attributes, the costs and the evidence.
 *
 * <p>New numbers would cost work for every item. So a dropped item keeps its number for a while,
 * under which it is never available.
 */
public final class Catalogue {
  public static final int MAX_ITEMS = 1_000_000;
  public static final int MAX_ID_BYTES_IN_ALL = 24 << 20;

  private static final int DROPPED_IDS_KEPT = 10_000;

  private final Constraint constraint;
  private final Ids ids;
  private final Matroid matroid;
  private final DecisionBudget budget;
  private final Attributes attributes = new Attributes();
  private final Evidence evidence = new Evidence();
  private final Costs costs = new Costs();
  private final @Nullable Knapsack knapsack;
  private AbsentExclusions absent = new AbsentExclusions();
  // Hashes of the ids that an open catalogue has dropped, oldest first.
  private LongLinkedOpenHashSet lastDropped = new LongLinkedOpenHashSet(0);
  private @Nullable Labels labels;

  /**
   * Takes a table of ids as its own.
   *
   * @param groups each item's group, or none where there is only one group
   */
  public Catalogue(Constraint constraint, Ids ids, int[] groups, DecisionBudget budget) {
    this.constraint = constraint;
    this.ids = ids;
    matroid = constraint.matroid(Arrays.copyOf(groups, ids.size()));
    this.budget = budget;
    Limits limits = constraint.limits();
    knapsack = limits == null ? null : new Knapsack(matroid, limits, costs::of);
  }

  public Constraint constraint() {
    return constraint;
  }

  public Ids ids() {
    return ids;
  }

  public Matroid matroid() {
    return matroid;
  }

  public Attributes attributes() {
    return attributes;
  }

  public Costs costs() {
    return costs;
  }

  /** Returns null unless there is a budget. Then it is what says which sets are allowed. */
  public @Nullable Knapsack knapsack() {
    return knapsack;
  }

  /**
   * Returns the numbers of the ids that an edit has prices for. They may join only under a budget,
   * where no decision is too large: the edit is done, so nothing may be refused any more.
   */
  public int[] afterEdit(Prices prices) {
    return knapsack == null ? ids.find(prices.ids()) : admit("costs", prices.ids(), true);
  }

  /**
   * Takes new costs, given the numbers of their ids.
   *
   * @return the items whose cost has changed
   */
  public int[] price(Prices prices, int[] items) {
    IntArrayList changed = new IntArrayList(0);
    for (int i = 0; i < prices.entries().length; i++) {
      int item = items[prices.entries()[i]];
      if (item != Ids.ABSENT && costs.of(item) != prices.values()[i]) {
        costs.set(item, prices.values()[i]);
        changed.add(item);
      }
    }
    return changed.toIntArray();
  }

  public Evidence evidence() {
    return evidence;
  }

  public DecisionBudget budget() {
    return budget;
  }

  /**
   * Lets the named items join that may. A refusal changes nothing.
   *
   * @return their numbers, with {@link Ids#ABSENT} for those that stay outside
   */
  public int[] admit(String field, Names named) {
    return admit(field, named, false);
  }

  /**
   * Lets the named items join that may, as {@link #admit(String, Names)} does.
   *
   * @param wereShown whether they stood on a shelf. Shelves with a dropped item are still shown for
   *     a while, and must not bring it back.
   */
  public int[] admit(String field, Names named, boolean wereShown) {
    int[] items = ids.find(named);
    for (int item : items) {
      if (item == Ids.ABSENT) {
        welcome(field, named, items, wereShown);
        break;
      }
    }
    return items;
  }

  private void welcome(String field, Names named, int[] items, boolean wereShown) {
    IntArrayList newcomers = new IntArrayList();
    IntArrayList lengths = new IntArrayList();
    for (int entry = 0; entry < items.length; entry++) {
      if (items[entry] == Ids.ABSENT
          && constraint.groupOf(named, entry) != Constraint.NO_GROUP
          && !(wereShown && lastDropped.contains(named.lastingHash(entry)))) {
        newcomers.add(entry);
        lengths.add(Ids.escapedLength(named.bytes(entry), named.from(entry), named.to(entry)));
      }
    }
    if (newcomers.isEmpty()) {
      return;
    }
    // A tenant forgets long before this; only a history, which forgets nothing, gets here.
    if (ids.size() + newcomers.size() > 4 * MAX_ITEMS) {
      throw new InvalidRecordException(field, "would bring the catalogue past four million items");
    }
    budget.check(field, ids, lengths);
    for (int i = 0; i < newcomers.size(); i++) {
      int entry = newcomers.getInt(i);
      items[entry] = add(named, entry, constraint.groupOf(named, entry));
    }
  }

  /**
   * Returns whether an id that is not in the catalogue would join it by being shown, and be
   * available.
   */
  public boolean wouldWelcome(Names named, int entry) {
    return constraint.groupOf(named, entry) != Constraint.NO_GROUP
        && !lastDropped.contains(named.lastingHash(entry))
        && !absent.contains(named.name(entry));
  }

  /**
   * Writes what a copy that knows so many items needs to know of this one. New items must follow in
   * their order.
   */
  public void writeItem(int item, int known, StateWriter out) {
    if (item >= known) {
      out.writeString(ids.name(item));
      out.writeInt(matroid.groupOf(item));
    }
    out.writeBoolean(matroid.isAvailable(item));
    out.writeBoolean(ids.isRetired(item));
    evidence.writeItem(item, out);
    if (knapsack != null) {
      out.writeDouble(costs.of(item));
    }
  }

  public void readItem(int item, StateReader in) {
    if (item == ids.size()) {
      add(Ids.of(List.of(in.readString())), 0, in.readInt());
    }
    matroid.setAvailable(item, in.readBoolean());
    if (in.readBoolean() && !ids.isRetired(item)) {
      drop(Ids.of(List.of(ids.name(item))));
    }
    evidence.readItem(item, in);
    if (knapsack != null) {
      costs.set(item, in.readDouble());
    }
  }

  /** Adds an item that has passed all checks, and returns its number. */
  int add(Names named, int entry, int group) {
    matroid.add(group);
    int item = ids.add(named, entry);
    if (!absent.isEmpty() && absent.remove(named.name(entry))) {
      matroid.setAvailable(item, false);
    }
    if (!lastDropped.isEmpty()) {
      lastDropped.remove(named.lastingHash(entry));
    }
    return item;
  }

  /** Forgets these ids, whether or not they are in the catalogue. */
  void drop(Names named) {
    int[] items = ids.find(named);
    for (int entry = 0; entry < items.length; entry++) {
      if (items[entry] == Ids.ABSENT) {
        absent.remove(named.name(entry));
      } else {
        budget.release(ids, items[entry]);
        ids.retire(items[entry]);
        matroid.setAvailable(items[entry], false);
        attributes.put(items[entry], new byte[0]);
      }
      if (constraint.isOpen()
          && lastDropped.addAndMoveToLast(named.lastingHash(entry))
          && lastDropped.size() > DROPPED_IDS_KEPT) {
        lastDropped.removeFirstLong();
      }
    }
  }

  public boolean hasDropped() {
    return ids.liveSize() < ids.size() || !lastDropped.isEmpty();
  }

  /** Returns whether dropped items take so much room that new numbers are worth their cost. */
  public boolean isCluttered() {
    return ids.size() - ids.liveSize() > 256 + ids.liveSize() / 4
        || ids.byteCount() - ids.liveBytes() > MAX_ID_BYTES_IN_ALL / 4;
  }

  public void writeDropped(StateWriter out) {
    out.writeInts(ids.retired());
    out.writeLongs(lastDropped.toLongArray());
  }

  public void readDropped(StateReader in) {
    Arrays.stream(in.readInts()).forEach(ids::retire);
    lastDropped = new LongLinkedOpenHashSet(in.readLongs());
  }

  /**
   * Excludes the first so many of the named items, and includes the rest.
   *
   * @param items what {@link #admit} gave for them
   * @return the items whose availability has changed
   */
  public int[] setAvailability(Names named, int[] items, int excluded) {
    IntArrayList changed = new IntArrayList();
    for (int entry = 0; entry < items.length; entry++) {
      boolean available = entry >= excluded;
      if (items[entry] == Ids.ABSENT) {
        if (available) {
          absent.remove(named.name(entry));
        } else {
          absent.add(named.name(entry));
        }
      } else if (matroid.isAvailable(items[entry]) != available) {
        matroid.setAvailable(items[entry], available);
        changed.add(items[entry]);
      }
    }
    return changed.toIntArray();
  }

  /** Returns whether an id is excluded, whether or not it is in the catalogue. */
  public boolean isExcluded(String id) {
    int item = ids.find(id);
    return item == Ids.ABSENT ? absent.contains(id) : !matroid.isAvailable(item);
  }

  /** Excludes an id, whether or not it is in the catalogue. */
  public void exclude(String id) {
    int item = ids.find(id);
    if (item == Ids.ABSENT) {
      absent.add(id);
    } else {
      matroid.setAvailable(item, false);
    }
  }

  /** Returns the items' labels, or null while they are the items' own groups and numbers. */
  public @Nullable Labels labels() {
    return labels;
  }

  public void readLabels(StateReader in) {
    labels = Labels.read(in, matroid);
  }

  /**
   * Takes over what a former catalogue knew of the items, and for a steady rounding its labels.
   * That one stays as it is.
   */
  public void inherit(Catalogue former, boolean keepLabels) {
    former.absent.ids().forEach(this::exclude);
    lastDropped = former.lastDropped.clone();
    inherit(former, former.ids.find(ids), keepLabels);
  }

  private void inherit(Catalogue former, int[] formerNumbers, boolean keepLabels) {
    if (keepLabels) {
      labels = Labels.inherit(former.labels, former.matroid, formerNumbers, matroid);
    }
    attributes.inherit(former.attributes, formerNumbers);
    costs.inherit(former.costs, formerNumbers);
    evidence.inherit(former.evidence, formerNumbers);
    former.excludedItems().forEach(this::exclude);
  }

  /** Returns the ids of the catalogue's items that are excluded. */
  public Stream<String> excludedItems() {
    return Arrays.stream(matroid.unavailable())
        .filter(item -> !ids.isRetired(item))
        .mapToObj(ids::name);
  }

  /** Returns the excluded ids that are not in the catalogue, oldest first. */
  public List<String> absentExclusions() {
    return absent.ids();
  }

  /**
   * Returns a catalogue of these items alone, numbered in their order. Do not use this one
   * afterwards.
   */
  public Catalogue only(int[] items, boolean keepLabels) {
    int[] groups = Arrays.stream(items).map(matroid::groupOf).toArray();
    Catalogue catalogue = new Catalogue(constraint, ids.only(items), groups, budget.emptyCopy());
    catalogue.absent = absent;
    catalogue.lastDropped = lastDropped;
    catalogue.inherit(this, items, keepLabels);
    // The next learner is built while the last one lives, and needs the room.
    ids.clear();
    return catalogue;
  }

  /** Returns each item's group, or none where there is only one group. */
  public int[] groups() {
    return IntStream.range(0, matroid.groups() > 1 ? ids.size() : 0)
        .map(matroid::groupOf)
        .toArray();
  }

  /** Returns the support of y, in the catalogue's order. */
  public Map<String, Double> byId(Point y) {
    Map<String, Double> byId = new LinkedHashMap<>();
    for (int i = 0; i < y.support(); i++) {
      byId.put(ids.name(y.item(i)), y.mass(i));
    }
    return byId;
  }

  public long heapBytes() {
    return 500
        + ids.heapBytes()
        + absent.heapBytes()
        + attributes.heapBytes()
        + evidence.heapBytes()
        + costs.heapBytes()
        + 36L * lastDropped.size()
        + (labels == null ? 0 : 4L * ids.size())
        + (matroid.groups() > 1 ? 12L * ids.size() : 0);
  }
}
