package dev.shortlist.benchmarks.job;

import java.util.Arrays;
import java.util.Locale;

/** The median and the extremes of repeated measurements. */
record Spread(double median, double low, double high) {
  static Spread of(double[] samples) {
    double[] sorted = Arrays.stream(samples).sorted().toArray();
    int last = sorted.length - 1;
    return new Spread((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last]);
  }

  /** Returns the ratio of the medians, between the most and the least favourable pairing. */
  Spread over(Spread other) {
    return new Spread(median / other.median, low / other.high, high / other.low);
  }

  String show(int decimals) {
    String number = "%,." + decimals + "f";
    return String.format(
        Locale.ROOT, number + " (" + number + " to " + number + ")", median, low, high);
  }
}
