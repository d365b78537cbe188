package dev.shortlist.matroid.internal;

import java.util.Arrays;

/**
 * Finds the lightest of some members, by a heap that is mended only at its top.
 *
 * <p>An entry holds a weight that its item once had. Each member has an entry no heavier than it is
 * now, so a rise needs no work and a fall adds an entry. Entries that are out of date, or whose
 * item has left, are dealt with when they reach the top.
 */
public final class LightestFirst {
  private final Base.Members members;
  private int[] items = new int[0];
  private long[] weights = new long[0];
  private int entries;
  private int size;
  private boolean isStale;

  public LightestFirst(Base.Members members) {
    this.members = members;
  }

  int size() {
    return size;
  }

  /** Returns the members in rising order. */
  public int[] items() {
    int[] sorted = Arrays.copyOf(items, entries);
    Arrays.sort(sorted);
    int count = 0;
    for (int item : sorted) {
      if ((count == 0 || sorted[count - 1] != item) && members.holds(item)) {
        sorted[count++] = item;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  public void add(int item) {
    size++;
    lowered(item);
  }

  /** Notes that a member has left. */
  public void removed() {
    size--;
  }

  public void lowered(int item) {
    push(item);
    if (entries > 2 * size + 8) {
      rebuild();
    }
  }

  public void reweigh() {
    isStale = true;
  }

  /** Returns the lightest member, of which there must be one. */
  public int lightest() {
    if (isStale) {
      weighAll();
    }
    while (true) {
      int top = items[0];
      if (!members.holds(top)) {
        entries--;
        sink(items[entries], weights[entries]);
      } else if (members.weight(top) != weights[0]) {
        sink(top, members.weight(top));
      } else {
        return top;
      }
    }
  }

  /** Brings every entry up to date, and lets those of former members go. */
  private void weighAll() {
    weigh(items, entries);
  }

  /** The same, and leaves one entry for each member. */
  private void rebuild() {
    int[] held = items();
    weigh(held, held.length);
  }

  private void weigh(int[] candidates, int count) {
    entries = 0;
    isStale = false;
    for (int i = 0; i < count; i++) {
      if (members.holds(candidates[i])) {
        push(candidates[i]);
      }
    }
  }

  private void push(int item) {
    if (entries == items.length) {
      items = Arrays.copyOf(items, entries + entries / 2 + 4);
      weights = Arrays.copyOf(weights, items.length);
    }
    long weight = members.weight(item);
    int at = entries++;
    for (; at > 0 && isLighter(item, weight, (at - 1) / 2); at = (at - 1) / 2) {
      put(at, items[(at - 1) / 2], weights[(at - 1) / 2]);
    }
    put(at, item, weight);
  }

  /** Replaces the top entry. */
  private void sink(int item, long weight) {
    int at = 0;
    for (int child = 1; child < entries; child = 2 * at + 1) {
      child +=
          child + 1 < entries && isLighter(items[child + 1], weights[child + 1], child) ? 1 : 0;
      if (isLighter(item, weight, child)) {
        break;
      }
      put(at, items[child], weights[child]);
      at = child;
    }
    put(at, item, weight);
  }

  private boolean isLighter(int item, long weight, int than) {
    return weight < weights[than] || (weight == weights[than] && item > items[than]);
  }

  private void put(int at, int item, long weight) {
    items[at] = item;
    weights[at] = weight;
  }
}
