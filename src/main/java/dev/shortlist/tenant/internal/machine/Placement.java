package dev.shortlist.tenant.internal.machine;

import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Puts a set in order, top place first. */
final class Placement {
  // An item passes the one above it only with so much more merit, so that near-ties do not flap.
  private static final double MARGIN = 1.05;

  private Placement() {}

  /**
   * Returns a set, which is in rising order, by falling merit but for near-ties, which stay as they
   * were.
   */
  static int[] of(int[] set, IntToDoubleFunction merit, List<String> before, Ids catalogue) {
    IntLinkedOpenHashSet start = new IntLinkedOpenHashSet(set.length);
    before.stream()
        .mapToInt(catalogue::find)
        .filter(item -> Arrays.binarySearch(set, item) >= 0)
        .forEach(start::add);
    int[] newcomers = Arrays.stream(set).filter(item -> !start.contains(item)).toArray();
    IntArrays.mergeSort(
        newcomers, (a, b) -> Double.compare(merit.applyAsDouble(b), merit.applyAsDouble(a)));
    Arrays.stream(newcomers).forEach(start::add);
    return promoted(start.toIntArray(), merit);
  }

  /**
   * Lets each item in turn pass those above it, up to the first whose bar it does not clear.
   *
   * <p>An insertion sort would cost the square of the set. But only an item whose bar is higher
   * than all below it can ever stop another, so a sorted map of those finds each place.
   */
  private static int[] promoted(int[] items, IntToDoubleFunction merit) {
    // A linked list of entries, which starts at this one.
    int top = items.length;
    int[] below = new int[items.length + 1];
    NavigableMap<Double, Integer> stoppers = new TreeMap<>();
    for (int entry = 0; entry < items.length; entry++) {
      // The map would tell 0 from its negative.
      double own = merit.applyAsDouble(items[entry]) + 0.0;
      double bar = own + (MARGIN - 1) * Math.abs(own);
      Map.Entry<Double, Integer> stopper = stoppers.ceilingEntry(own);
      int above = stopper == null ? top : stopper.getValue();
      below[entry] = below[above];
      below[above] = entry;
      stoppers.subMap(own, bar).clear();
      stoppers.put(bar, entry);
    }
    return IntStream.iterate(below[top], entry -> below[entry])
        .limit(items.length)
        .map(entry -> items[entry])
        .toArray();
  }
}
