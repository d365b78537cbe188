package dev.shortlist.learner.internal.auto;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Sums that fade without ever being touched: new gains count for more instead, in a unit that
 * grows.
 *
 * <p>No double could hold that unit for long. So a sum is a <em>score</em>: a floating-point number
 * in a long, with 30 bits of fraction and 33 of exponent. Scores compare as longs, only rise, and
 * never need rescaling.
 */
final class Fading {
  private static final int FRACTION_BITS = 30;
  private static final int DROPPED_BITS = 52 - FRACTION_BITS;

  // The unit is factor · 2^doublings. Fading stops just short of the exponent's range.
  private static final long MOST_DOUBLINGS = (1L << (63 - FRACTION_BITS)) - 4096;

  private long doublings;
  private double factor = 1;

  /** Returns a score with a gain added, which must not be negative. */
  long add(long score, double gain) {
    long bits = Double.doubleToRawLongBits(inUnits(score) + factor * gain);
    return ((bits + (1L << (DROPPED_BITS - 1))) >> DROPPED_BITS) + (doublings << FRACTION_BITS);
  }

  /** Returns a score times a factor from 1 to 1e20. */
  static long times(long score, double factor) {
    long fraction = score & ((1L << FRACTION_BITS) - 1);
    double product = (1 + (double) fraction / (1L << FRACTION_BITS)) * factor;
    long bits = Double.doubleToRawLongBits(product) - Double.doubleToRawLongBits(1);
    return score == 0 ? 0 : score - fraction + (bits >> DROPPED_BITS);
  }

  /** Returns what a score is worth now. */
  double value(long score) {
    return inUnits(score) / factor;
  }

  /** Divides what all scores are worth by a number from 1. */
  void fade(double divisor) {
    factor *= divisor;
    if (factor >= 2) {
      int exponent = Math.getExponent(factor);
      factor = Math.scalb(factor, -exponent);
      doublings = Math.min(MOST_DOUBLINGS, doublings + exponent);
    }
  }

  void write(StateWriter out) {
    out.writeLong(doublings);
    out.writeDouble(factor);
  }

  void read(StateReader in) {
    doublings = in.readLong();
    factor = in.readDouble();
  }

  void copy(Fading other) {
    doublings = other.doublings;
    factor = other.factor;
  }

  double unit() {
    return factor;
  }

  /** Returns what a score is worth now, times {@link #unit}. */
  double inUnits(long score) {
    return Double.longBitsToDouble(
        Math.max(0, score - (doublings << FRACTION_BITS)) << DROPPED_BITS);
  }
}
