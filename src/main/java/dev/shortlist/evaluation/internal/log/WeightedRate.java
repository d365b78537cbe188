package dev.shortlist.evaluation.internal.log;

import dev.shortlist.evaluation.Estimate;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/**
 * The self-normalised estimate Σ w·r / Σ w of Swaminathan and Joachims, "The Self-Normalized
 * Estimator for Counterfactual Learning" (2015), and its interval.
 *
 * <p>Clicks are rare, so a normal interval would be too short just where few were seen. This is
 * Wilson's interval, with the continuity correction, at the smaller of two sample sizes. Kish's, (Σ
 * w)² / Σ w², allows for heavy rows that happened to get no click. The other follows from the
 * variance between clusters, and allows for rows that were not drawn independently.
 */
final class WeightedRate {
  static final double Z_95 = 1.959964;

  // Σ w and Σ w·r for each cluster.
  private final DoubleArrayList weights = new DoubleArrayList();
  private final DoubleArrayList earnings = new DoubleArrayList();
  private double weight;
  private double earned;
  private double squaredWeights;
  private double squaredValues;
  private double matched;
  private double matchedClicks;

  /** Begins a cluster of rows, which is independent of the others. */
  void beginCluster() {
    if (weights.isEmpty() || weights.topDouble() > 0) {
      weights.add(0);
      earnings.add(0);
    }
  }

  /** Adds a row that this share of the runs matched, and that the log showed with this chance. */
  void add(double share, double propensity, double value) {
    double w = share / propensity;
    weights.push(weights.popDouble() + w);
    earnings.push(earnings.popDouble() + w * value);
    weight += w;
    earned += w * value;
    squaredWeights += w * w;
    squaredValues += w * value * value;
    matched += share;
    matchedClicks += value > 0 ? share : 0;
  }

  double weight() {
    return weight;
  }

  /** Returns about the standard error of {@link #weight}, and rather more than less. */
  double weightError() {
    return Math.sqrt(weights.doubleStream().map(w -> w * w).sum());
  }

  /** Returns the worth c for which all-or-nothing clicks of c would vary as the values do. */
  double clickWorth() {
    return squaredValues > 0 ? squaredValues / earned : 0;
  }

  /** Returns the estimate, where a click that was not seen may be worth at least so much. */
  Estimate estimate(double leastWorth) {
    if (weight == 0) {
      return new Estimate(Double.NaN, Double.NaN, Double.NaN, 0, 0, 0);
    }
    double worth = Math.max(leastWorth, clickWorth());
    double value = earned / weight;
    double rate = Math.min(1, value / worth);
    double variance = 0;
    for (int i = 0; i < weights.size(); i++) {
      double off = (earnings.getDouble(i) - value * weights.getDouble(i)) / weight / worth;
      variance += off * off;
    }
    double kish = weight * weight / squaredWeights;
    double size = variance > 0 && rate < 1 ? Math.min(kish, rate * (1 - rate) / variance) : kish;
    return new Estimate(
        value,
        worth * wilson(Math.max(0, rate - 0.5 / size), size, -Z_95),
        worth * wilson(Math.min(1, rate + 0.5 / size), size, Z_95),
        kish,
        matched,
        matchedClicks);
  }

  private static double wilson(double rate, double size, double z) {
    double spread = Math.sqrt(rate * (1 - rate) * size + z * z / 4);
    return Math.max(0, Math.min(1, (rate * size + z * z / 2 + z * spread) / (size + z * z)));
  }
}
