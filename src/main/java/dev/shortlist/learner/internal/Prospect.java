package dev.shortlist.learner.internal;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * What an item may add to a shelf.
 *
 * @param proven what it has shown so far: its mean, but after only a few views no more than the
 *     prior
 * @param bonus the deviations that it is given for having been seen too seldom
 * @param skew what a squared deviation upwards adds
 */
public record Prospect(double mean, double proven, double deviation, double bonus, double skew) {
  // A lift's variance counts for this share in a guess, and its neglect gives a bonus of so many
  // deviations. Both are low, since the differences between visitors already make for many trials.
  // With less, an item is more often written off for the one kind that likes it.
  private static final double LIFT_DOUBT = 0.2;
  private static final double LIFT_BONUS = 0.45;

  // A product of lifts errs upwards.
  private static final double LIFT_SKEW = 0.6;

  public static Prospect certain(double mean) {
    return new Prospect(mean, mean, 0, 0, 0);
  }

  /** Returns what it adds if it is so many deviations better than it seems. */
  public double hope(double chance) {
    double deviations = chance + bonus;
    return mean + deviations * deviation + skew * Math.max(0, deviations) * deviations;
  }

  /** Returns it for a visitor, for whom this is that item's. */
  public Prospect times(Lifts.Visitor visitor, int item) {
    double lift = visitor.lift(item);
    if (deviation == 0 || visitor.variance() == 0) {
      return lift == 1 ? this : certain(lift * mean);
    }
    double variance = LIFT_DOUBT * visitor.variance();
    double all = deviation * deviation + mean * mean * variance;
    double upside =
        bonus * bonus * deviation * deviation
            + LIFT_BONUS * LIFT_BONUS * mean * mean * visitor.neglect();
    return new Prospect(
        lift * mean,
        lift * proven,
        lift * Math.sqrt(all),
        Math.sqrt(upside / all),
        lift * (skew + LIFT_SKEW * mean * variance));
  }

  public void write(StateWriter out) {
    out.writeDouble(mean);
    out.writeBoolean(deviation > 0);
    if (deviation > 0) {
      out.writeDouble(proven);
      out.writeDouble(deviation);
      out.writeDouble(bonus);
      out.writeDouble(skew);
    }
  }

  public static Prospect read(StateReader in) {
    double mean = in.readDouble();
    return in.readBoolean()
        ? new Prospect(mean, in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble())
        : certain(mean);
  }
}
