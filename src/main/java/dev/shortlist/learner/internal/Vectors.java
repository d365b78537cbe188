package dev.shortlist.learner.internal;

import dev.shortlist.reward.Reward;
import java.util.Arrays;

/** Operations on vectors with one entry per item. */
public final class Vectors {
  private Vectors() {}

  /** Returns the values under the items' new numbers, with a default for items that are new. */
  public static double[] renumbered(double[] values, int[] formerNumbers, double ifNew) {
    double[] moved = new double[formerNumbers.length];
    for (int item = 0; item < moved.length; item++) {
      moved[item] = formerNumbers[item] == Reward.UNKNOWN ? ifNew : values[formerNumbers[item]];
    }
    return moved;
  }

  /** Returns the vector, or a longer copy whose new entries are {@code ifNew}. */
  public static double[] grown(double[] values, int size, double ifNew) {
    if (values.length >= size) {
      return values;
    }
    double[] longer = Arrays.copyOf(values, size);
    Arrays.fill(longer, values.length, size, ifNew);
    return longer;
  }

  /** Returns a vector whose projection holds all of an independent set. */
  public static double[] pullTowards(int[] set, int size) {
    double[] pull = new double[size];
    for (int item : set) {
      pull[item] = 2;
    }
    return pull;
  }

  /** Returns each of so many former items' new number, or {@link Reward#UNKNOWN}. */
  public static int[] newNumbers(int[] formerNumbers, int formerItems) {
    int[] numbers = new int[formerItems];
    Arrays.fill(numbers, Reward.UNKNOWN);
    for (int item = 0; item < formerNumbers.length; item++) {
      if (formerNumbers[item] != Reward.UNKNOWN) {
        numbers[formerNumbers[item]] = item;
      }
    }
    return numbers;
  }

  /**
   * The natural logarithm of a number from 1, to within 0.06: a double's bits are nearly linear in
   * it.
   */
  public static double roughLog(double x) {
    return (Double.doubleToRawLongBits(x) - Double.doubleToRawLongBits(1))
        * (0.6931471805599453 / (1L << 52));
  }
}
