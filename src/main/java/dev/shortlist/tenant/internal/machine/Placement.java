package dev.shortlist.tenant.internal.machine;

import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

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
    int[] order = start.toIntArray();
    double[] merits = Arrays.stream(order).mapToDouble(merit).toArray();
    for (int i = 1; i < order.length; i++) {
      int item = order[i];
      double own = merits[i];
      int place = i;
      for (;
          place > 0 && own > merits[place - 1] + (MARGIN - 1) * Math.abs(merits[place - 1]);
          place--) {
        order[place] = order[place - 1];
        merits[place] = merits[place - 1];
      }
      order[place] = item;
      merits[place] = own;
    }
    return order;
  }
}
