package dev.shortlist.learner.internal.auto;

import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Tells when a stream holds still, so that the followers who watch for change can save their work.
 * It is calm once the lasting follower has long earned as much as the set in use, and that set's
 * earnings have not dropped.
 */
final class Calm {
  // While it is calm, those followers see one round in so many, and ever fewer the longer it lasts.
  // Fewer still would save little, and a slow drift would be noticed later.
  private static final int STRIDE = 8;
  private static final int LONGEST_STRIDE = 48;
  // Calm begins after so many quiet rounds, and so many more for each place in the set.
  private static final int LEAST_ROUNDS = 100;
  private static final int ROUNDS_PER_PLACE = 40;
  // It remembers about a thousand rounds.
  private static final double KEPT = 0.999;
  // Each round's shortfall beyond TOLERATED_DROP is summed until it reaches ALARM, both in standard
  // deviations. Earnings that fall by one deviation then raise the alarm in some 25 rounds, and
  // steady ones once in some fifty thousand.
  private static final double TOLERATED_DROP = 0.25;
  private static final double ALARM = 18;
  // The calm also ends once the set in use leads the lasting follower by so many deviations.
  private static final double CLEARLY = 2;
  // From this drop on all followers work, so that they are ready if the alarm comes.
  private static final double SUSPICION = 6;

  private final Lead overLasting = new Lead();
  private double earned;
  private boolean overlaps;
  private double weight;
  private double mean;
  private double variance;
  // Page's cumulative sum of the shortfalls.
  private double drop;
  private long quietRounds;

  /** Adds what a reward gave the set in use and the lasting follower. */
  void add(Reward reward, double inUse, double lasting) {
    earned += inUse;
    overLasting.add(inUse - lasting);
    // Rounds without overlap bring no calm. Resting would save little there, since all followers
    // share one gradient, and a cache has to judge each request when it comes.
    overlaps |= reward.width() > 1;
  }

  /** Returns whether the earnings have dropped, after a calm. */
  boolean endRound(int rank) {
    double off = earned - mean;
    drop = variance == 0 ? 0 : Math.max(0, drop - off / Math.sqrt(variance) - TOLERATED_DROP);
    weight = KEPT * weight + 1;
    mean += off / weight;
    variance += (off * (earned - mean) - variance) / weight;
    overLasting.endRound(KEPT);
    quietRounds = overlaps ? quietRounds + 1 : Math.max(0, quietRounds - STRIDE);
    boolean dropped = drop > ALARM && spells(rank) > 0;
    if (drop > ALARM || overLasting.leadsBy(CLEARLY)) {
      disturb();
    }
    earned = 0;
    overlaps = false;
    return dropped;
  }

  void disturb() {
    drop = 0;
    quietRounds = 0;
  }

  /**
   * Returns whether the coming round is for the lasting follower alone. Gaps are irregular, lest
   * they fall in step with the stream.
   */
  boolean skipsRound(int rank) {
    long spells = spells(rank);
    return spells > 0
        && drop < SUSPICION
        && Coins.mix(quietRounds) % Math.min(LONGEST_STRIDE, STRIDE * spells) != 0;
  }

  void write(StateWriter out) {
    overLasting.write(out);
    out.writeDouble(earned);
    out.writeBoolean(overlaps);
    out.writeDouble(weight);
    out.writeDouble(mean);
    out.writeDouble(variance);
    out.writeDouble(drop);
    out.writeLong(quietRounds);
  }

  void read(StateReader in) {
    overLasting.read(in);
    earned = in.readDouble();
    overlaps = in.readBoolean();
    weight = in.readDouble();
    mean = in.readDouble();
    variance = in.readDouble();
    drop = in.readDouble();
    quietRounds = in.readLong();
  }

  /** Returns the quiet rounds as a multiple of those that a calm needs: 0 until it begins. */
  private long spells(int rank) {
    return quietRounds / (LEAST_ROUNDS + (long) ROUNDS_PER_PLACE * rank);
  }
}
