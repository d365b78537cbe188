package dev.shortlist.budget.internal;

import java.util.Arrays;

/**
 * The budgets and sizes of a configuration, for the whole set and for each group.
 *
 * <p>Costs are counted in whole <em>units</em>, so that no sum drifts. A unit is the power of ten
 * that gives all budgets together 15 digits. So 0.1 and 0.2 fit a budget of 0.3, and a cost with
 * finer digits is rounded up.
 */
public final class Limits {
  /** The units of a budget that is not there. */
  static final long NONE = Long.MAX_VALUE;

  private static final double MOST_UNITS = 1e15;
  // Higher powers of ten are no doubles.
  private static final double LARGEST_DECIMAL_SCALE = 1e22;

  // By scope: each group, and then the whole set.
  final long[] budgets;
  final int[] sizes;
  final int whole;
  private final double scale;

  /** Takes each group's and then the whole set's, with infinity or the largest int for none. */
  public Limits(double[] budgets, int[] sizes) {
    this.sizes = sizes;
    whole = sizes.length - 1;
    scale = scaleFor(Arrays.stream(budgets).filter(Double::isFinite).sum());
    this.budgets = Arrays.stream(budgets).mapToLong(this::unitsWithin).toArray();
  }

  /** Returns the units of a cost, or more than any budget has if it is that large or is NaN. */
  long units(double cost) {
    if (!(cost * scale <= 2 * MOST_UNITS)) {
      return (long) (2 * MOST_UNITS);
    }
    long units = Math.round(cost * scale);
    return units / scale < cost ? units + 1 : units;
  }

  double amount(long units) {
    return units / scale;
  }

  private long unitsWithin(double budget) {
    long units = Math.round(budget * scale);
    return Double.isInfinite(budget) ? NONE : units / scale > budget ? units - 1 : units;
  }

  private static double scaleFor(double budgets) {
    double scale = 1;
    while (budgets * scale * 10 <= MOST_UNITS && scale < LARGEST_DECIMAL_SCALE) {
      scale *= 10;
    }
    boolean suits = budgets == 0 || (budgets * scale <= MOST_UNITS && budgets * scale >= 1e12);
    return suits ? scale : Math.scalb(1.0, Math.min(1_000, 48 - Math.getExponent(budgets)));
  }
}
