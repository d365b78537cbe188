package dev.shortlist.evaluation.internal.log;

import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.Lift;
import org.jspecify.annotations.Nullable;

/**
 * The ratio of two estimates that rest on the same visits, and its interval.
 *
 * <p>The interval is Fieller's: it holds each ratio R for which top − R·bottom may be 0. The errors
 * of top and bottom are read off their own intervals, on the side that matters (the "method of
 * variance estimates recovery"). Those are lopsided where clicks are few, and so is this one. A
 * lucky click raises both estimates, and their covariance takes that shared luck out.
 */
final class PairedRatio {
  // A few visits can agree perfectly by chance, and the interval would shrink to a point. This cap
  // keeps about a fifth of the unpaired width, which costs only a learner that copies the log.
  private static final double MOST_CORRELATION = 0.95;

  private PairedRatio() {}

  /** Returns the learner's lift over the log, or null where the log may earn nothing. */
  static @Nullable Lift lift(Estimate learner, Estimate logged, double covariance) {
    if (!(logged.value() > 0 && logged.low() > 0)) {
      return null;
    }
    double correlation =
        Math.max(-1, Math.min(MOST_CORRELATION, covariance / error(learner) / error(logged)));
    return new Lift(
        learner.value() / logged.value() - 1,
        least(learner, logged, correlation) - 1,
        1 / least(logged, learner, correlation) - 1);
  }

  private static double error(Estimate estimate) {
    return (estimate.high() - estimate.low()) / (2 * WeightedRate.Z_95);
  }

  /** Solves (top − R·bottom)² = down² − 2·correlation·down·R·up + (R·up)² for the least R ≥ 0. */
  private static double least(Estimate top, Estimate bottom, double correlation) {
    if (top.low() <= 0) {
      return 0;
    }
    double down = top.value() - top.low();
    double up = bottom.high() - bottom.value();
    double a = bottom.value() * bottom.value() - up * up;
    double b = top.value() * bottom.value() - correlation * down * up;
    double c = top.value() * top.value() - down * down;
    // This form of the root of a·R² − 2b·R + c holds also where a is 0.
    return c / (b + Math.sqrt(Math.max(0, b * b - a * c)));
  }
}
