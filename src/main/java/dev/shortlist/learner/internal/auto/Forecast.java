package dev.shortlist.learner.internal.auto;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Greedy} set for a pending prediction, which is trusted while such sets earn no less.
 */
final class Forecast {
  // It remembers about a hundred predictions. With fewer, bad luck would end its trust more often.
  private static final double KEPT = 0.99;

  private final Matroid matroid;
  private final Lead overFavourite = new Lead();
  private @Nullable Point set;

  Forecast(Matroid matroid) {
    this.matroid = matroid;
  }

  /** Returns the set, if there is one and it is to be played. */
  @Nullable Point trusted() {
    return overFavourite.isTrusted() ? set : null;
  }

  boolean isPending() {
    return set != null;
  }

  int[] items() {
    return set == null ? new int[0] : set.items();
  }

  /** Takes a prediction. The favourite's point breaks ties, and fills the set up. */
  void predict(Reward prediction, Point favourite) {
    set = Greedy.base(matroid, prediction, favourite);
  }

  /** Keeps as much of a former set as the matroid now allows, under these numbers. */
  void adopt(int[] items, Point favourite) {
    double[] ones = new double[items.length];
    Arrays.fill(ones, 1);
    predict(RewardBuilder.linear(items, ones), favourite);
  }

  /** Returns what is earned from a reward: by the trusted set, or else by the favourite. */
  double earn(Reward reward, double favouriteEarns) {
    if (set == null) {
      return favouriteEarns;
    }
    double earns = reward.value(set.at(reward.items()));
    overFavourite.add(earns - favouriteEarns);
    return overFavourite.isTrusted() ? earns : favouriteEarns;
  }

  void endRound() {
    if (set != null) {
      overFavourite.endRound(KEPT);
      set = null;
    }
  }

  void inherit(Forecast former) {
    overFavourite.copy(former.overFavourite);
  }

  void write(StateWriter out) {
    overFavourite.write(out);
    out.writeBoolean(set != null);
    if (set != null) {
      set.write(out);
    }
  }

  void read(StateReader in) {
    overFavourite.read(in);
    set = in.readBoolean() ? Point.read(in) : null;
  }
}
