package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.evaluation.Optimum;
import dev.shortlist.matroid.Point;
import java.util.Arrays;

/**
 * The best bounds so far, each computed here from the objective and the region alone.
 *
 * <p>A feasible point bounds the optimum from below. For any λ in [0, 1], min(1, load) ≤ (1 − λ) +
 * λ · load, and the sum of the right sides is linear, so its peak bounds it from above. By duality
 * the best such bounds meet.
 */
public final class Certificate {
  private static final double CLOSED = Optimum.TOLERANCE / 100;

  private final Region region;
  private final Objective objective;
  private double[] point;
  private double[] multipliers;
  private double lower = Double.NEGATIVE_INFINITY;
  private double upper = Double.POSITIVE_INFINITY;

  Certificate(Region region, Objective objective) {
    this.region = region;
    this.objective = objective;
    multipliers = new double[objective.terms()];
    offerMultipliers(multipliers);
    double[] ones = new double[objective.terms()];
    Arrays.fill(ones, 1);
    point = offerMultipliers(ones).toArray(region.items());
    offerPoint(point);
  }

  /** Takes a point of the region. */
  void offerPoint(double[] y) {
    double value = objective.value(objective.loads(y));
    if (value > lower) {
      lower = value;
      point = y.clone();
    }
  }

  /** Takes a number from 0 to 1 for each term, and returns the point that attains their bound. */
  Point offerMultipliers(double[] offered) {
    Region.Peak peak = region.peak(objective.slopes(offered));
    double bound = peak.bound();
    for (int t = 0; t < offered.length; t++) {
      bound += objective.worth(t) * (1 - offered[t]);
    }
    if (bound < upper) {
      upper = bound;
      multipliers = offered.clone();
    }
    return peak.point();
  }

  boolean isClosed() {
    return upper - lower <= CLOSED * upper;
  }

  public double[] point() {
    return point;
  }

  double[] multipliers() {
    return multipliers;
  }

  /** Returns the bounds in the rewards' own unit. */
  public Optimum bounds() {
    if (lower > upper * (1 + Optimum.TOLERANCE)) {
      throw new IllegalStateException(
          "The optimum's bounds cross, so the region gave a point outside itself");
    }
    return new Optimum(lower * objective.unit(), Math.max(lower, upper) * objective.unit());
  }
}
