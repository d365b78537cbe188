package dev.shortlist.evaluation.internal.optimum;

import java.util.Arrays;

/**
 * A first-order method for max_y min_λ Σ worth · (1 − λ + λ · load(y)), which closes both bounds.
 *
 * <p>Each step is Chambolle and Pock's: a projected ascent of y, then a proximal step of λ, which
 * smooths every term's kink around the present multiplier. Steps are reflected, anchored and
 * restarted as in Lu and Yang, "Restarted Halpern PDHG for Linear Programming", which converges
 * linearly on a linear program. A restart also rebalances the two step sizes.
 */
final class PrimalDual {
  private static final int CHECK_EVERY = 16;
  private static final int POWER_STEPS = 24;
  private static final double SUFFICIENT_DECAY = 0.2;
  private static final double LONGEST_EPOCH = 0.36;

  private final Region region;
  private final Objective objective;
  private final Certificate certificate;
  // A term's multiplier moves the more slowly the more items it has.
  private final double[] widths;
  private final double norm;
  private final double[] y;
  private final double[] multipliers;
  private final double[] anchorY;
  private final double[] anchorMultipliers;
  private final double[] nextMultipliers;
  private final double[] loads;
  private double balance = 1;
  private double firstMove;
  private int steps;
  private int epochSteps;

  PrimalDual(Region region, Objective objective, Certificate certificate) {
    this.region = region;
    this.objective = objective;
    this.certificate = certificate;
    double[] all = new double[region.items()];
    Arrays.fill(all, 1);
    widths = objective.loads(all);
    Arrays.setAll(widths, t -> Math.max(1, widths[t]));
    y = certificate.point().clone();
    loads = objective.loads(y);
    multipliers = Arrays.stream(loads).map(load -> load < 1 ? 1 : 0.5 / load).toArray();
    anchorY = y.clone();
    anchorMultipliers = multipliers.clone();
    nextMultipliers = multipliers.clone();
    norm = operatorNorm();
  }

  int steps() {
    return steps;
  }

  void step() {
    double[] z = objective.slopes(multipliers);
    Arrays.setAll(z, j -> y[j] + z[j] / (norm * balance));
    double[] nextY = region.project(z);
    Arrays.setAll(z, j -> 2 * nextY[j] - y[j]);
    objective.loads(z, loads);
    double rate = balance / norm;
    for (int t = 0; t < loads.length; t++) {
      double moved = multipliers[t] + rate * (1 - loads[t]) / widths[t];
      nextMultipliers[t] = moved < 0 ? 0 : moved > 1 ? 1 : moved;
    }
    steps++;
    if (epochSteps++ == 0) {
      firstMove = move(nextY);
    }
    if (steps % CHECK_EVERY == 0) {
      certificate.offerPoint(region.peak(nextY).point().toArray(y.length));
      certificate.offerPoint(nextY);
      certificate.offerMultipliers(nextMultipliers);
      if (move(nextY) <= SUFFICIENT_DECAY * firstMove || epochSteps >= LONGEST_EPOCH * steps) {
        restart(nextY);
        return;
      }
    }
    reflect(y, nextY, anchorY);
    reflect(multipliers, nextMultipliers, anchorMultipliers);
  }

  private void reflect(double[] current, double[] next, double[] anchor) {
    double pull = 1.0 / (epochSteps + 1);
    for (int i = 0; i < current.length; i++) {
      current[i] = (1 - pull) * (2 * next[i] - current[i]) + pull * anchor[i];
    }
  }

  private void restart(double[] nextY) {
    double primal = primalDistance(nextY, anchorY);
    double dual = dualDistance(nextMultipliers, anchorMultipliers);
    if (primal > 1e-12 || dual > 1e-12) {
      // Halfway, in logarithms, to the ratio of the distances; bounded, as one side may stand
      // still.
      double factor = Math.max(0.25, Math.min(4, Math.sqrt(dual / primal / balance)));
      balance = Math.max(1e-4, Math.min(1e4, balance * factor));
    }
    System.arraycopy(nextY, 0, y, 0, y.length);
    System.arraycopy(nextY, 0, anchorY, 0, y.length);
    System.arraycopy(nextMultipliers, 0, multipliers, 0, loads.length);
    System.arraycopy(nextMultipliers, 0, anchorMultipliers, 0, loads.length);
    epochSteps = 0;
  }

  private double move(double[] nextY) {
    return StrictMath.hypot(
        balance * primalDistance(nextY, y), dualDistance(nextMultipliers, multipliers));
  }

  private static double primalDistance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return Math.sqrt(sum);
  }

  private double dualDistance(double[] a, double[] b) {
    double sum = 0;
    for (int t = 0; t < a.length; t++) {
      sum += objective.worth(t) * widths[t] * (a[t] - b[t]) * (a[t] - b[t]);
    }
    return Math.sqrt(sum);
  }

  /** Estimates, by power iteration and with a margin, how strongly y and λ act on each other. */
  private double operatorNorm() {
    double[] zero = new double[y.length];
    double[] direction = new double[y.length];
    Arrays.fill(direction, 1 / Math.sqrt(y.length));
    double length = 1;
    for (int i = 0; i < POWER_STEPS && length > 0; i++) {
      objective.loads(direction, loads);
      Arrays.setAll(loads, t -> loads[t] / widths[t]);
      double[] image = objective.slopes(loads);
      length = primalDistance(image, zero);
      for (int j = 0; j < image.length; j++) {
        direction[j] = image[j] / length;
      }
    }
    return length > 0 ? 1.05 * Math.sqrt(length) : 1;
  }
}
