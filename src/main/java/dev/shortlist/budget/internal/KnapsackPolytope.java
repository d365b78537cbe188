package dev.shortlist.budget.internal;

import dev.shortlist.random.Coins;
import java.util.Arrays;

/** The points y in the unit cube with Σ share · y ≤ 1, for shares above 0 and at most 1. */
public final class KnapsackPolytope {
  private KnapsackPolytope() {}

  /** Returns the nearest point. */
  public static double[] project(double[] z, double[] shares) {
    double price = price(z, shares);
    double[] y = new double[z.length];
    Arrays.setAll(y, i -> clip(z[i] - price * shares[i]));
    return y;
  }

  /** Returns the least λ ≥ 0 for which clip(z − λ · share) is in the polytope. */
  public static double price(double[] z, double[] shares) {
    double low = 0;
    double high = 0;
    if (load(z, shares, 0) > 1) {
      for (int i = 0; i < z.length; i++) {
        high = Math.max(high, Math.nextUp(z[i] / shares[i]));
      }
    }
    // Numbers that are not negative are ordered as their bits are, so this ends in 64 halvings.
    while (high > Math.nextUp(low)) {
      double middle =
          Double.longBitsToDouble(
              (Double.doubleToRawLongBits(low) + Double.doubleToRawLongBits(high)) >>> 1);
      if (load(z, shares, middle) > 1) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /**
   * Pipage rounding with weights: it moves mass between two entries at a time, at random, until at
   * most one is neither 0 nor 1. Σ share · y stays as it was, and so does each entry on average.
   * The multilinear extension of a submodular function is convex along each move, so on average it
   * does not fall.
   */
  public static double[] round(double[] y, double[] shares, Coins coins) {
    double[] x = y.clone();
    int open = -1;
    for (int i = 0; i < x.length; i++) {
      if (isFractional(x[i])) {
        if (open >= 0) {
          exchange(x, shares, open, i, coins);
        }
        open = isFractional(x[i]) ? i : isFractional(x[open]) ? open : -1;
      }
    }
    return x;
  }

  private static void exchange(double[] x, double[] shares, int a, int b, Coins coins) {
    double toA = Math.min((1 - x[a]) * shares[a], x[b] * shares[b]);
    double toB = Math.min((1 - x[b]) * shares[b], x[a] * shares[a]);
    boolean aRises = coins.nextDouble() * (toA + toB) < toB;
    int up = aRises ? a : b;
    int down = aRises ? b : a;
    double moved = aRises ? toA : toB;
    // One of the two ends at its bound, and exactly so.
    x[up] = moved == (1 - x[up]) * shares[up] ? 1 : clip(x[up] + moved / shares[up]);
    x[down] = moved == x[down] * shares[down] ? 0 : clip(x[down] - moved / shares[down]);
  }

  private static boolean isFractional(double value) {
    return value > 0 && value < 1;
  }

  private static double load(double[] z, double[] shares, double price) {
    double load = 0;
    for (int i = 0; i < z.length; i++) {
      load += shares[i] * clip(z[i] - price * shares[i]);
    }
    return load;
  }

  /** Returns the nearest number from 0 to 1. */
  public static double clip(double value) {
    return value <= 0 ? 0 : value >= 1 ? 1 : value;
  }
}
