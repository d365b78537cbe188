package dev.shortlist.evaluation.internal.optimum;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A sum of relaxed rewards, Σ worth_t · min(1, load_t(y)), where each load is linear in y.
 *
 * <p>Weighted items form a tree of prefixes, and a term is a stretch of one path, so all loads cost
 * one pass over the tree however deeply the terms nest. Worths are scaled so that the best single
 * item earns 1, which frees the solvers from the rewards' unit. Not thread-safe.
 */
final class Objective {
  private final int items;
  private final int[] parents;
  private final int[] itemOf;
  private final double[] weights;
  private final int[] aboves;
  private final int[] lasts;
  private final double[] caps;
  private final double[] worths;
  private final double[] byNode;
  private final double unit;

  /**
   * Takes nodes as (parent, item, weight), below the root 0, and terms as (the node above the
   * first, the last node, cap).
   */
  Objective(int items, Triples nodes, Triples terms, double[] worths) {
    this.items = items;
    parents = nodes.firsts.toIntArray();
    itemOf = nodes.seconds.toIntArray();
    weights = nodes.amounts.toDoubleArray();
    aboves = terms.firsts.toIntArray();
    lasts = terms.seconds.toIntArray();
    caps = terms.amounts.toDoubleArray();
    this.worths = worths;
    byNode = new double[parents.length];
    double[] ones = new double[worths.length];
    Arrays.fill(ones, 1);
    double best = Arrays.stream(slopes(ones)).max().orElse(0);
    unit = best > 0 ? best : 1;
    Arrays.setAll(worths, t -> worths[t] / unit);
  }

  int terms() {
    return worths.length;
  }

  /** Returns the work of one pass. */
  long size() {
    return (long) parents.length + worths.length;
  }

  /** Returns the reward that 1 stands for. */
  double unit() {
    return unit;
  }

  double worth(int term) {
    return worths[term];
  }

  double value(double[] loads) {
    double total = 0;
    for (int t = 0; t < worths.length; t++) {
      total += worths[t] * Math.min(1, loads[t]);
    }
    return total;
  }

  double[] loads(double[] y) {
    double[] loads = new double[worths.length];
    loads(y, loads);
    return loads;
  }

  void loads(double[] y, double[] loads) {
    byNode[0] = 0;
    for (int node = 1; node < parents.length; node++) {
      byNode[node] = byNode[parents[node]] + weights[node] * y[itemOf[node]];
    }
    for (int t = 0; t < worths.length; t++) {
      loads[t] = (byNode[lasts[t]] - byNode[aboves[t]]) / caps[t];
    }
  }

  /** Returns each item's coefficient in one term's load. */
  IntToDoubleFunction load(int term) {
    Int2DoubleOpenHashMap coefficients = new Int2DoubleOpenHashMap();
    for (int node = lasts[term]; node != aboves[term]; node = parents[node]) {
      coefficients.addTo(itemOf[node], weights[node] / caps[term]);
    }
    return coefficients;
  }

  /** Returns the gradient of Σ λ_t · worth_t · load_t(y). */
  double[] slopes(double[] multipliers) {
    Arrays.fill(byNode, 0);
    for (int t = 0; t < worths.length; t++) {
      double slope = multipliers[t] * worths[t] / caps[t];
      byNode[lasts[t]] += slope;
      byNode[aboves[t]] -= slope;
    }
    double[] slopes = new double[items];
    for (int node = parents.length - 1; node > 0; node--) {
      slopes[itemOf[node]] += weights[node] * byNode[node];
      byNode[parents[node]] += byNode[node];
    }
    return slopes;
  }
}
