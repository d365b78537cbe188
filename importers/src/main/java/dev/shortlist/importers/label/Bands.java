package dev.shortlist.importers.label;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Ranges of numbers, each with a label. An edge belongs to the band above it. */
record Bands(List<BigDecimal> edges) {
  // More bands tell more, and each is learned more slowly. Fifths are a convention, not tuned.
  private static final int USUAL = 5;

  /** Up to five bands that hold about as many of the values each; one if all are the same. */
  static Bands evenFor(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    TreeSet<Double> distinct = new TreeSet<>();
    Arrays.stream(sorted).forEach(distinct::add);
    TreeSet<BigDecimal> edges = new TreeSet<>();
    for (long band = 1; band < USUAL && distinct.size() > 1; band++) {
      Double lower = distinct.lower(sorted[(int) (band * sorted.length / USUAL)]);
      double below = lower == null ? sorted[0] : lower;
      edges.add(between(below, distinct.tailSet(below, false).first()));
    }
    return new Bands(List.copyOf(edges));
  }

  String label(double value) {
    int band = (int) edges.stream().filter(edge -> edge.doubleValue() <= value).count();
    if (band == 0) {
      return "<" + edges.get(0).toPlainString();
    }
    String from = edges.get(band - 1).toPlainString();
    return band == edges.size() ? from + "+" : from + ".." + edges.get(band).toPlainString();
  }

  /** The edges as an option gives them. */
  String spelling() {
    return edges.stream().map(BigDecimal::toPlainString).collect(Collectors.joining("/"));
  }

  /** Cuts off as many of {@code upper}'s decimals as leave it above {@code lower}. */
  private static BigDecimal between(double lower, double upper) {
    for (int decimals = 0; ; decimals++) {
      BigDecimal edge = BigDecimal.valueOf(upper).setScale(decimals, RoundingMode.FLOOR);
      if (edge.doubleValue() > lower) {
        return edge;
      }
    }
  }
}
