package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.Text;
import dev.shortlist.codec.internal.Names;
import dev.shortlist.codec.internal.Spans;
import dev.shortlist.codec.internal.Weights;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The items that one event names, numbered before anything touches the catalogue. */
final class EventItems {
  private static final int MAX_BYTES = 16 << 20;
  private static final int[] NONE = {};

  // Most events have one short list, whose ids need no table and stay where they lie.
  private @Nullable Spans only;
  private @Nullable Ids table;
  // For each entry, the list that last named it, and where.
  private int[] lists = NONE;
  private int[] positions = NONE;
  private int list;

  /** A map's entries, in an order that does not depend on the map's own. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Weighted(int[] entries, double[] values) {}

  /** Returns the items that have been named so far. */
  Names ids() {
    return only == null ? table() : only;
  }

  int entry(String field, @Nullable String id) {
    return register(field, table().add(Checks.id(field, id)));
  }

  /** Returns the items that have been named so far, as a table that can grow. */
  Ids table() {
    if (table == null) {
      table = new Ids();
      Spans first = only;
      only = null;
      for (int i = 0; first != null && i < first.size(); i++) {
        register("", table.add(first, i));
      }
    }
    return table;
  }

  private int register(String field, int entry) {
    if (table().size() > Catalogue.MAX_ITEMS || table().byteCount() > MAX_BYTES) {
      throw Checks.refuse(
          field, "makes the event name more than a million items, or 16 MiB of ids; split it");
    }
    if (entry == lists.length) {
      lists = Arrays.copyOf(lists, entry + entry / 2 + 16);
      positions = Arrays.copyOf(positions, lists.length);
    }
    return entry;
  }

  private int[] entries(String field, Spans ids) {
    boolean isFirst = only == null && table == null;
    only = isFirst ? ids : only;
    int[] entries = new int[ids.size()];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = isFirst ? i : register(field, table().add(ids, i));
    }
    return entries;
  }

  /** Begins a list, within which {@link #place} tells new entries from repeated ones. */
  void beginList() {
    table();
    list++;
  }

  /** Returns an entry's position in the current list, or -1. */
  int position(int entry) {
    return lists[entry] == list ? positions[entry] : -1;
  }

  /** Puts an entry at a position of the current list. */
  void place(int entry, int position) {
    lists[entry] = list;
    positions[entry] = position;
  }

  /** Reads a list in which no item may stand twice. */
  int[] distinct(String field, @Nullable List<String> items) {
    if (items instanceof Spans inPlace) {
      return entries(field, inPlace);
    }
    IntArrayList entries = new IntArrayList(Checks.required(field, items).size());
    beginList();
    Checks.each(
        field,
        items,
        id -> {
          int entry = entry("", id);
          if (position(entry) >= 0) {
            throw Checks.refuse("", "repeats " + Text.quote(id) + "; list each item once");
          }
          place(entry, entries.size());
          entries.add(entry);
        });
    return entries.toIntArray();
  }

  /** Reads a map by falling value, or by rising value, and then by id. */
  Weighted weighted(String field, @Nullable Map<String, Double> map, boolean falling) {
    if (map instanceof Weights inPlace && isValid(inPlace)) {
      return weighted(field, inPlace, falling ? -1 : 1);
    }
    String[] keys = new String[Checks.required(field, map).size()];
    double[] values = new double[keys.length];
    Map.Entry<String, Double> worst = null;
    int count = 0;
    for (Map.Entry<String, Double> pair : Checks.required(field, map).entrySet()) {
      keys[count] = Checks.required(field, pair.getKey());
      if (Checks.isAmount(pair.getValue())) {
        values[count] = pair.getValue() + 0.0;
      } else if (worst == null || keys[count].compareTo(worst.getKey()) < 0) {
        worst = pair;
      }
      count++;
    }
    if (worst != null) {
      Checks.amount(Checks.entry(field, worst.getKey()), worst.getValue());
    }
    int[] order = new int[count];
    Arrays.setAll(order, i -> i);
    IntArrays.mergeSort(
        order,
        (a, b) ->
            values[a] == values[b]
                ? keys[a].compareTo(keys[b])
                : (values[a] > values[b]) == falling ? -1 : 1);
    double[] sorted = new double[count];
    for (int i = 0; i < count; i++) {
      sorted[i] = values[order[i]];
      order[i] = entry(field, keys[order[i]]);
    }
    return new Weighted(order, sorted);
  }

  private static boolean isValid(Weights map) {
    boolean valid = true;
    for (double value : map.numbers()) {
      valid &= value >= 0 && value <= RewardBuilder.MAX_MAGNITUDE;
    }
    return valid;
  }

  /**
   * Each entry's place is the number of those before it: for so few, counting beats a sort's
   * mispredicted branches. Numbers that are not negative are ordered as their bits are.
   */
  private Weighted weighted(String field, Weights map, int sign) {
    long[] keys = new long[map.size()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = sign * Double.doubleToRawLongBits(map.numbers()[i] + 0.0);
    }
    int[] places = new int[keys.length];
    double[] sorted = new double[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int place = places[i];
      for (int j = i + 1; j < keys.length; j++) {
        long apart = keys[j] == keys[i] ? map.ids().compare(j, i) : keys[j] - keys[i];
        int isBefore = (int) (apart >>> 63);
        place += isBefore;
        places[j] += 1 - isBefore;
      }
      places[i] = place;
      sorted[place] = map.numbers()[i] + 0.0;
    }
    return new Weighted(entries(field, map.ids().movedTo(places)), sorted);
  }
}
