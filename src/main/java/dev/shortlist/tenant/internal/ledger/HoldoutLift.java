package dev.shortlist.tenant.internal.ledger;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much more a visit earns with Shortlist than in the hold-out.
 *
 * <p>An ordinary interval is right for one look at independent visits. This one departs from it in
 * three ways.
 *
 * <ul>
 *   <li>The noise is measured between cohorts, so a visitor who comes often counts once.
 *   <li>Where a few large purchases make the revenue, an arm that has had none yet looks both poor
 *       and precise. So each arm is taken to be at least as noisy a visit as the other.
 *   <li>It is a confidence sequence for the ratio's logarithm, by Robbins's normal mixture: the
 *       chance that it <em>ever</em> leaves out the truth is 5%, as far as the estimate is normal.
 * </ul>
 *
 * @param sinceRound the round in which the comparison began
 */
public record HoldoutLift(long sinceRound, Arm shortlist, Arm holdout) {
  private static final double ALPHA = 0.05;
  // The mixture's variance. The interval is at its best for lifts of about its root, a fifth. Any
  // value keeps it valid.
  private static final double MIXTURE = 0.04;
  // With fewer cohorts in an arm its noise is too uncertain, and with more the interval comes
  // later.
  private static final int LEAST_COHORTS = 30;

  /**
   * One arm's totals.
   *
   * @param cohorts how many have had a visit
   * @param variance that of its reward a visit, as a share of that reward's square
   */
  public record Arm(long visits, double earned, int cohorts, double variance) {
    /** Sums up a range of cohorts. */
    static Arm of(long[] visits, double[] earned, int from, int to) {
      long allVisits = Arrays.stream(visits, from, to).sum();
      double allEarned = Arrays.stream(earned, from, to).sum();
      int cohorts = 0;
      double squares = 0;
      for (int i = from; i < to && allVisits > 0; i++) {
        double surprise =
            allEarned > 0 ? earned[i] / allEarned - (double) visits[i] / allVisits : 0;
        squares += surprise * surprise;
        cohorts += visits[i] > 0 ? 1 : 0;
      }
      return new Arm(allVisits, allEarned, cohorts, squares * cohorts / Math.max(1, cohorts - 1));
    }

    private double varianceBeside(Arm other) {
      return Math.max(variance, other.variance * other.visits / visits);
    }
  }

  /** Returns 0.1 for 10% more, or null until both arms have visits and the hold-out has earned. */
  public @Nullable Double estimate() {
    return Double.isFinite(ratio()) ? ratio() - 1 : null;
  }

  /**
   * Returns the lowest and the highest lift that fit the data, or null while that is too little.
   */
  public @Nullable List<Double> interval() {
    if (Math.min(shortlist.cohorts, holdout.cohorts) < LEAST_COHORTS
        || Math.min(shortlist.earned, holdout.earned) == 0) {
      return null;
    }
    // Arms in which every visit has earned the same still get an interval.
    double variance =
        Math.max(1e-12, shortlist.varianceBeside(holdout) + holdout.varianceBeside(shortlist));
    double wider = 1 + variance / MIXTURE;
    double factor =
        StrictMath.exp(
            Math.sqrt(
                variance * wider * StrictMath.log((1 + MIXTURE / variance) / (ALPHA * ALPHA))));
    return Double.isFinite(ratio() * factor)
        ? List.of(ratio() / factor - 1, ratio() * factor - 1)
        : null;
  }

  public void write(StateWriter out) {
    out.writeLong(sinceRound);
    for (Arm arm : List.of(shortlist, holdout)) {
      out.writeLong(arm.visits);
      out.writeDouble(arm.earned);
      out.writeInt(arm.cohorts);
      out.writeDouble(arm.variance);
    }
  }

  public static HoldoutLift read(StateReader in) {
    return new HoldoutLift(in.readLong(), readArm(in), readArm(in));
  }

  private static Arm readArm(StateReader in) {
    return new Arm(in.readLong(), in.readDouble(), in.readInt(), in.readDouble());
  }

  private double ratio() {
    return shortlist.earned / shortlist.visits / (holdout.earned / holdout.visits);
  }
}
