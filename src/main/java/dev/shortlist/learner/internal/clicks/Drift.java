package dev.shortlist.learner.internal.clicks;

import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Notices when the rates have changed, of all items or of one: the recent counts then predict
 * clicks better than the lasting ones. Each prediction is first scaled to the level of all clicks,
 * within bounds, so that a quiet night is no change.
 *
 * <p>The evidence is Page's cumulative sum of the Poisson log-likelihood ratio. Each item has its
 * own beside that of all.
 */
final class Drift {
  private static final double MOST_SCALING = 1.4;
  // The evidence, as a logarithm of odds, at which a change counts as real. With less, changes
  // would be found sooner, and chance would more often wipe what was learned.
  private static final double ALARM = 8;

  // Each click of a burst raises that bar by so much.
  private static final double PER_BURST_CLICK = 0.5;

  private final Bursts bursts;

  // Clicks over predicted clicks.
  private final Ratio lastingLevel = new Ratio();
  private final Ratio recentLevel = new Ratio();
  private double evidence;
  // The latest item with much evidence of its own. One item alone must not pass for a change of
  // all.
  private int suspect = Reward.UNKNOWN;

  Drift(Bursts bursts) {
    this.bursts = bursts;
  }

  /**
   * Counts a view, with the clicks that each memory expects of it. Returns whether its item has
   * changed.
   */
  boolean shown(int item, double[] row, double lasting, double recent) {
    double more = scaled(lasting, lastingLevel) - scaled(recent, recentLevel);
    level(item, 0, lasting, recent);
    return add(item, row, more);
  }

  /** The same for clicks on a view. */
  boolean clicked(int item, double[] row, double clicks, double lasting, double recent) {
    double more =
        clicks * StrictMath.log(scaled(recent, recentLevel) / scaled(lasting, lastingLevel));
    level(item, clicks, 0, 0);
    return add(item, row, more);
  }

  /** Fades the levels, and returns whether a change of all rates has just become certain. */
  boolean endRound(double kept) {
    lastingLevel.fade(kept);
    recentLevel.fade(kept);
    boolean changed = evidence > alarm();
    evidence = changed ? alarm() / 2 : Math.max(0, evidence);
    return changed;
  }

  void write(StateWriter out) {
    lastingLevel.write(out);
    recentLevel.write(out);
    out.writeDouble(evidence);
    out.writeInt(suspect);
  }

  void read(StateReader in) {
    readVersion2(in);
    suspect = in.readInt();
  }

  void readVersion2(StateReader in) {
    lastingLevel.read(in);
    recentLevel.read(in);
    evidence = in.readDouble();
  }

  /** Forgets what it knows by the items' numbers. */
  void renumbered() {
    suspect = Reward.UNKNOWN;
  }

  private void level(int item, double clicks, double lasting, double recent) {
    if (!isSuspect(item)) {
      lastingLevel.add(clicks, lasting);
      recentLevel.add(clicks, recent);
    }
  }

  private boolean isSuspect(int item) {
    return item == suspect && item != Reward.UNKNOWN;
  }

  private boolean add(int item, double[] row, double more) {
    double own = Math.max(0, row[Counts.CHANGE] + more);
    evidence += isSuspect(item) ? 0 : more;
    if (own > alarm() / 2) {
      suspect = item;
    } else if (own == 0 && isSuspect(item)) {
      suspect = Reward.UNKNOWN;
    }
    row[Counts.CHANGE] = own > alarm() ? alarm() / 2 : own;
    return own > alarm();
  }

  private double alarm() {
    return ALARM + PER_BURST_CLICK * bursts.size();
  }

  private static double scaled(double clicks, Ratio level) {
    return clicks * Math.max(1 / MOST_SCALING, Math.min(MOST_SCALING, level.towardsOne(10)));
  }
}
