package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.internal.clicks.Sampler;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.state.StateReader;
import java.util.Arrays;

/**
 * Reads the {@code auto} of release 0.1.0 into today's. That had two sums of gains for each item, a
 * lasting one and a recent one, from which the followers start. Its guard carries over whole. This
 * layout is frozen.
 */
final class AutoVersion1 {
  final int[] inUse;
  private final Matroid matroid;
  private final Panel.Sums lasting;
  private final long outcomes;

  /**
   * Reads the learner into today's, and then the set in use. That is kept only if it was steady.
   */
  AutoVersion1(StateReader in, Matroid matroid, FullRewards rewards, boolean wasSteady) {
    this.matroid = matroid;
    lasting = sums(in, matroid);
    Panel.Sums recent = sums(in, matroid);
    rewards.guard.readLearner(in);
    skipLead(in);
    rewards.guard.resume(in.readInt(), in.readDouble(), in.readLong());
    outcomes = in.readLong();
    // Its mean total, and how much it explored.
    in.readDouble();
    in.readDouble();
    in.readDouble();
    skipLead(in);
    rewards.forecast.read(in);
    boolean playedRecent = in.readBoolean();
    // Whether its guard was played, which the next round decides anew.
    in.readBoolean();
    double age = Math.max(1, in.readDouble() + in.readDouble());
    // Three counters that paced its planning.
    in.readLong();
    in.readInt();
    in.readInt();
    inUse = in.readInts();
    double recentSpan = Math.min(age, 20 + 6.0 * matroid.rank());
    Panel.Sums lately = new Panel.Sums(recent.byItem(), recent.squares(), recentSpan);
    Panel.Sums always = new Panel.Sums(lasting.byItem(), lasting.squares(), age);
    rewards.panel.seed(
        lately, always, playedRecent ? lately : always, wasSteady ? inUse : new int[0]);
    rewards.resume();
  }

  boolean hadMostlyOutcomes(long rounds) {
    return outcomes > rounds / 2;
  }

  /**
   * The sums of a tenant that had mostly outcomes estimate each item's rate, but for a common
   * offset and scale. Those are set so that the best items together get one click a display.
   */
  void seed(Sampler sampler) {
    double[] sums = lasting.byItem();
    double lowest = Math.min(0, Arrays.stream(sums).min().orElse(0));
    double best =
        Arrays.stream(matroid.heaviestBase(sums)).mapToDouble(item -> sums[item] - lowest).sum();
    double[] rates = Arrays.stream(sums).map(sum -> best > 0 ? (sum - lowest) / best : 0).toArray();
    double evenViews = (double) outcomes * matroid.rank() / Math.max(1, matroid.items());
    sampler.seed(rates, evenViews);
  }

  /** Its two followers were laid out as today's {@link LazyFtrl} is. */
  private static Panel.Sums sums(StateReader in, Matroid matroid) {
    LazyFtrl follower = new LazyFtrl(matroid);
    follower.read(in);
    follower.endRound();
    return new Panel.Sums(follower.sums(), follower.squares(), 0);
  }

  private static void skipLead(StateReader in) {
    new Lead().read(in);
  }
}
