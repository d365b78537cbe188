package dev.shortlist.tenant.internal.machine;

import dev.shortlist.codec.internal.ReusedList;
import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * The set in use. It keeps its ids, since a new configuration may renumber or drop its items.
 * Single moves are only noted, and worked into the lists when those are next asked for.
 */
public final class CurrentSet {
  private final Ids catalogue;
  private int[] items = new int[0];
  // A bit for each of those, by its number modulo 64: most items that an event names are outside a
  // small set.
  private long filter;
  private List<String> ids = List.of();
  // The items that have come or gone since the lists were made.
  private final IntOpenHashSet flipped = new IntOpenHashSet(0);

  /** What sets two sets apart, each list in the catalogue's order. */
  public record Change(List<String> added, List<String> removed) {
    static final Change NONE = new Change(List.of(), List.of());

    /** Leaves out the ids that have gone under one number and come under another. */
    Change net() {
      return isNone() ? this : new Change(without(added, removed), without(removed, added));
    }

    boolean isNone() {
      return added.isEmpty() && removed.isEmpty();
    }
  }

  /** Starts empty, with no catalogue. */
  CurrentSet() {
    this(new int[0], new Ids(0));
  }

  /** Names a set, which is in rising order. */
  public CurrentSet(int[] set, Ids catalogue) {
    this.catalogue = catalogue;
    relist(set);
  }

  /** Returns the items in rising order. Not to be changed. */
  public int[] items() {
    if (!flipped.isEmpty()) {
      IntArrayList set = new IntArrayList(items.length + flipped.size());
      for (int item : items) {
        if (!flipped.remove(item)) {
          set.add(item);
        }
      }
      set.addAll(flipped);
      flipped.clear();
      flipped.trim();
      int[] sorted = set.toIntArray();
      Arrays.sort(sorted);
      relist(sorted);
    }
    return items;
  }

  public List<String> ids() {
    items();
    return ids;
  }

  /** Returns the ids of these members. */
  public List<String> ids(int[] members) {
    String[] names = new String[members.length];
    Arrays.setAll(names, i -> ids().get(Arrays.binarySearch(items(), members[i])));
    return List.of(names);
  }

  /** Returns 1 for each of these items that is in the set, and 0 for the others. */
  public double[] indicator(int[] wanted) {
    double[] x = new double[wanted.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = holds(wanted[i]) ? 1 : 0;
    }
    return x;
  }

  /** Becomes another set of the same catalogue, which is in rising order. */
  public Change replace(int[] set) {
    int[] before = items();
    if (Arrays.equals(before, set)) {
      return Change.NONE;
    }
    List<String> removed = without(set);
    relist(set);
    return new Change(without(before), removed);
  }

  /** Takes in or drops each of these items, as a test says. */
  public Change move(int[] moved, IntPredicate stays) {
    if (moved.length == 0) {
      return Change.NONE;
    }
    Arrays.sort(moved);
    Change change = new Change(new ArrayList<>(), new ArrayList<>());
    for (int item : moved) {
      if (holds(item) != stays.test(item)) {
        (holds(item) ? change.removed : change.added).add(catalogue.name(item));
        if (!flipped.remove(item)) {
          flipped.add(item);
        }
      }
    }
    return change;
  }

  /** Compares with an earlier set whose items had other numbers. */
  public Change since(List<String> earlier) {
    return new Change(without(ids(), earlier), without(earlier, ids()));
  }

  public long heapBytes() {
    return 160 + 96L * items.length + 12L * flipped.size();
  }

  boolean holds(int item) {
    return (((filter >>> item) & 1) != 0 && Arrays.binarySearch(items, item) >= 0)
        != (!flipped.isEmpty() && flipped.contains(item));
  }

  /** Makes the lists of a set, reusing the ids that stay. */
  private void relist(int[] set) {
    String[] names = new String[set.length];
    filter = 0;
    for (int i = 0, old = 0; i < set.length; i++) {
      filter |= 1L << set[i];
      while (old < items.length && items[old] < set[i]) {
        old++;
      }
      names[i] = old < items.length && items[old] == set[i] ? ids.get(old) : catalogue.name(set[i]);
    }
    items = set;
    ids = new ReusedList<>(names);
  }

  private List<String> without(int[] other) {
    List<String> rest = new ArrayList<>();
    for (int i = 0, j = 0; i < items.length; i++) {
      while (j < other.length && other[j] < items[i]) {
        j++;
      }
      if (j == other.length || other[j] != items[i]) {
        rest.add(ids.get(i));
      }
    }
    return rest;
  }

  private static List<String> without(List<String> ids, List<String> others) {
    Set<String> theirs = new HashSet<>(others);
    return ids.stream().filter(id -> !theirs.contains(id)).toList();
  }
}
