package dev.shortlist.benchmarks.quality;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One figure under several seeds. Its error is the standard error of the mean. */
final class Sample {
  private static final int SEEDS = 10;

  private final double[] values;

  private Sample(double[] values) {
    this.values = values;
  }

  /** Runs each seed from 0, and returns a sample for each of the figures that a run gives. */
  static List<Sample> overSeeds(IntFunction<double[]> run) {
    List<double[]> runs = IntStream.range(0, SEEDS).parallel().mapToObj(run).toList();
    return IntStream.range(0, runs.get(0).length)
        .mapToObj(i -> new Sample(runs.stream().mapToDouble(figures -> figures[i]).toArray()))
        .toList();
  }

  double mean() {
    return Arrays.stream(values).sum() / values.length;
  }

  double error() {
    double mean = mean();
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return Math.sqrt(squares / (values.length - 1) / values.length);
  }

  /** Returns the mean, and the least and the most of any seed. */
  String withRange() {
    var all = Arrays.stream(values).summaryStatistics();
    return String.format(Locale.ROOT, "%.3f (%.2f to %.2f)", mean(), all.getMin(), all.getMax());
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.4f +-%.4f", mean(), error());
  }
}
