package dev.shortlist.learner;

import dev.shortlist.learner.internal.auto.Auto;
import dev.shortlist.learner.internal.baseline.GreedyExperts;
import dev.shortlist.learner.internal.baseline.RandomChoice;
import dev.shortlist.learner.internal.baseline.Thompson;
import dev.shortlist.learner.internal.baseline.TopN;
import dev.shortlist.learner.internal.paper.Explorer;
import dev.shortlist.learner.internal.paper.FollowTheLeader;
import dev.shortlist.learner.internal.paper.Liraoco;
import dev.shortlist.learner.internal.paper.Meta;
import dev.shortlist.learner.internal.paper.MirrorAscent;
import dev.shortlist.learner.internal.paper.MirrorMap;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Creates the learners. A rate that is null adapts itself. A learner that cannot work on its
 * matroid throws {@link IllegalArgumentException}, with a reason that reads on from its name.
 */
public final class Learners {
  private Learners() {}

  /**
   * Returns the default learner, which has no parameter.
   *
   * @param steadyRounding whether its points are rounded with the same coins in every round
   */
  public static Learner auto(Matroid matroid, Coins coins, boolean steadyRounding) {
    return new Auto(matroid, null, coins, steadyRounding, 0);
  }

  /** Returns online gradient ascent. */
  public static Learner oga(Matroid matroid, @Nullable Double eta) {
    return new MirrorAscent(matroid, new MirrorMap.Euclidean(), eta);
  }

  /** Returns online mirror ascent under the entropy shifted by γ. */
  public static Learner oma(Matroid matroid, @Nullable Double eta, double gamma) {
    return new MirrorAscent(matroid, new MirrorMap.ShiftedEntropy(gamma), eta);
  }

  /** Returns follow-the-regularized-leader. */
  public static Learner ftrl(Matroid matroid, @Nullable Double eta) {
    return new FollowTheLeader(matroid, eta);
  }

  /** Returns the learner that finds the best of several rates for OGA. */
  public static Learner meta(Matroid matroid, double... etas) {
    return new Meta(matroid, etas);
  }

  /**
   * Returns the bandit learner over a convex one, for a partition matroid that does not grow.
   *
   * @param round the number of its first round, by which outcomes will refer to it
   */
  public static Learner liraoco(
      Matroid matroid,
      Coins coins,
      long round,
      int window,
      @Nullable Double delta,
      Function<Matroid, Learner> convex) {
    return new Liraoco(
        partition(matroid),
        lifting -> new Explorer.Ball(lifting, delta, convex),
        coins,
        window,
        round);
  }

  /** Returns the bandit learner over FTRL with a log barrier. */
  public static Learner liraocoWithBarrier(
      Matroid matroid, Coins coins, long round, int window, @Nullable Double eta) {
    return new Liraoco(
        partition(matroid), lifting -> new Explorer.Dikin(lifting, eta), coins, window, round);
  }

  /** Returns the baseline that counts, keeping the share {@code decay} of its sums each round. */
  public static Learner topN(Matroid matroid, double decay) {
    return new TopN(matroid, decay);
  }

  /** Returns the fixed-share forecaster FSF*, for a uniform matroid. */
  public static Learner fsf(Matroid matroid, Coins coins, @Nullable Double eta, double gamma) {
    Quota quota = Quota.asPartition(matroid).orElse(null);
    if (quota == null || quota.groups() > 1) {
      throw new IllegalArgumentException(
          "works with a size alone; use tabularGreedy for groups, or auto for any constraint");
    }
    return new GreedyExperts(quota, coins, eta, gamma, 1);
  }

  /** Returns TabularGreedy, for a partition matroid. */
  public static Learner tabularGreedy(
      Matroid matroid, Coins coins, @Nullable Double eta, int colors) {
    return new GreedyExperts(partition(matroid), coins, eta, 0, colors);
  }

  /** Returns the baseline that samples independent click rates. */
  public static Learner thompson(Matroid matroid, Coins coins) {
    return new Thompson(matroid, coins);
  }

  /** Returns the baseline that draws evenly. */
  public static Learner random(Matroid matroid, Coins coins) {
    return new RandomChoice(matroid, coins);
  }

  private static Quota partition(Matroid matroid) {
    return Quota.asPartition(matroid)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "works with a size alone, or with groups alone; use auto for any constraint"));
  }
}
