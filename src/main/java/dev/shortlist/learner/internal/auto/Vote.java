package dev.shortlist.learner.internal.auto;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The followers' weights, learned by exponentiated gradient ascent on what each has lately earned.
 * The rate comes from how much they have differed, so the rewards' scale does not matter.
 */
final class Vote {
  /** What the weights sum to, but for rounding. They are whole, so that near-ties are ties. */
  static final int TOTAL = 240;

  // The logarithm of the weight that a lead of one standard deviation wins. A higher one follows
  // shifts sooner, and changes the set more.
  private static final double RATE = 0.8;
  // Earnings are remembered for so many rewards, and so many more for each place in the set. A
  // longer span tells close followers apart, and follows a shift later.
  private static final double LEAST_SPAN = 100;
  private static final double SPAN_PER_PLACE = 6;
  // And so many more for each round of lag: a lead that ends sooner is over before it can be used.
  private static final double SPAN_PER_LAG = 2;
  // New weights mean reordering the set in use. To save that work, the vote is counted only once in
  // rank / 16 rounds, and taken up only if the weights move by more than this in all.
  private static final int LEAST_SHIFT = 4;

  private final int lag;
  private final List<Memory> memories;
  private final double[] earned;
  private double[] leads;
  private int[] weights;
  private double variance;
  private int leader;

  private int sinceCount;

  Vote(List<Memory> memories, int lag) {
    this.memories = memories;
    earned = new double[memories.size()];
    leads = new double[memories.size()];
    weights = new int[memories.size()];
    this.lag = lag;
    count(1);
  }

  /** Returns the share of the past that a round of so many rewards leaves. */
  double kept(int rank, double rewards) {
    double span = LEAST_SPAN + SPAN_PER_PLACE * rank + SPAN_PER_LAG * lag;
    return span / (span + rewards);
  }

  int weight(int follower) {
    return weights[follower];
  }

  /** Returns the follower with the most weight. */
  int leader() {
    return leader;
  }

  /** Returns the weight of the followers whose bits are set. */
  int of(int flags) {
    int sum = 0;
    for (int bits = flags & ((1 << earned.length) - 1); bits != 0; bits &= bits - 1) {
      sum += weights[Integer.numberOfTrailingZeros(bits)];
    }
    return sum;
  }

  /** Returns whether a follower trails the leader by more than so many standard deviations. */
  boolean trails(int follower, double deviations) {
    return leads[leader] - leads[follower] > deviations * Math.sqrt(variance);
  }

  /** Puts a follower that has started afresh level with the leader. */
  void forgive(int follower) {
    leads[follower] = leads[leader];
  }

  /** Starts with some followers clearly ahead, as if rounds with this variance had shown it. */
  void favour(IntPredicate followers, double roundVariance) {
    variance = roundVariance * LEAST_SPAN / 4;
    Arrays.setAll(leads, i -> followers.test(i) ? 4 * Math.sqrt(variance) : 0);
    count(1);
  }

  void add(int follower, double reward) {
    earned[follower] += reward;
  }

  /** Ends a round, and returns whether the weights have changed. */
  boolean endRound(int rank, double rewards) {

    double kept = kept(rank, rewards);
    // Followers with no weight count a little, or a lone leader would see no variance at all.
    double mass = 0;
    double mean = 0;
    for (int i = 0; i < earned.length; i++) {
      mass += weights[i] + 2;
      mean += (weights[i] + 2) * (earned[i] - earned[0]);
    }
    mean /= mass;
    variance *= kept * kept;
    for (int i = 0; i < earned.length; i++) {
      double above = earned[i] - earned[0] - mean;
      leads[i] = kept * leads[i] + above;
      variance += (weights[i] + 2) / mass * above * above;
    }
    Arrays.fill(earned, 0);
    if (++sinceCount <= rank / 16) {
      return false;
    }
    sinceCount = 0;
    return count(rank);
  }

  void copy(Vote other) {
    leads = other.leads.clone();
    weights = other.weights.clone();
    variance = other.variance;
    leader = other.leader;
    sinceCount = other.sinceCount;
  }

  void write(StateWriter out) {
    out.writeDoubles(earned, earned.length);
    out.writeDoubles(leads, leads.length);
    out.writeInts(weights);
    out.writeDouble(variance);
    out.writeInt(leader);
    out.writeInt(sinceCount);
  }

  void read(StateReader in) {
    System.arraycopy(in.readDoubles(), 0, earned, 0, earned.length);
    leads = in.readDoubles();
    weights = in.readInts();
    variance = in.readDouble();
    leader = in.readInt();
    sinceCount = in.readInt();
  }

  private boolean count(int rank) {
    double rate = variance == 0 ? 0 : RATE / Math.sqrt(variance);
    double[] shares = new double[earned.length];
    int best = 0;
    for (int i = 0; i < shares.length; i++) {
      Memory memory = memories.get(i);
      // A memory starts with less weight, the more of it is out of date when its set arrives.
      double stale = lag == 0 ? 0 : StrictMath.log1p(lag / memory.rewards(rank));
      shares[i] = memory.prior() - stale + rate * leads[i];
      best = shares[i] >= shares[best] ? i : best;
    }
    double top = shares[best];
    double sum = 0;
    for (int i = 0; i < shares.length; i++) {
      shares[i] = StrictMath.exp(shares[i] - top);
      sum += shares[i];
    }
    int[] next = new int[earned.length];
    int shift = 0;
    for (int i = 0; i < next.length; i++) {
      next[i] = (int) (TOTAL * shares[i] / sum + 0.5);
      shift += Math.abs(next[i] - weights[i]);
    }
    if (shift <= LEAST_SHIFT) {
      return false;
    }
    weights = next;
    leader = best;
    return true;
  }
}
