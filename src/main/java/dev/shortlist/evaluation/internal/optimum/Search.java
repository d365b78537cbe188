package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.reward.Reward;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Searches for the hindsight optimum. A first-order method finds its neighbourhood, and a small
 * linear program then lands on it, unless there is a budget. Neither is trusted: they only propose
 * points and multipliers to a {@link Certificate}.
 */
public final class Search {
  private static final int FIRST_STEPS = 256;
  private static final int MOST_STEPS = 20_000;
  // The projection onto any other matroid is itself an iteration.
  private static final int MOST_GENERAL_STEPS = 1024;
  private static final long ASCENT_WORK = 2_000_000_000L;
  private static final long FIRST_PROGRAM_WORK = 20_000_000L;
  private static final long PROGRAM_WORK = 400_000_000L;

  private Search() {}

  /** A projection under several limits goes over them again and again. */
  private static long workPerItem(@Nullable Knapsack knapsack) {
    return knapsack == null ? 30 : knapsack.rows().size() > 1 ? 1_000 : 100;
  }

  /** Returns the best bounds that the allowed work gives. */
  public static Certificate run(
      Matroid matroid,
      @Nullable Knapsack knapsack,
      Iterable<Reward> rewards,
      DoubleConsumer progress) {
    Objective objective = TermMerger.merge(matroid, rewards);
    Region region = knapsack == null ? Region.of(matroid) : new BudgetRegion(knapsack);
    Certificate certificate = new Certificate(region, objective);
    if (!certificate.isClosed()) {
      long affordable = ASCENT_WORK / (objective.size() + workPerItem(knapsack) * matroid.items());
      int most = matroid.quotas().isPresent() ? MOST_STEPS : MOST_GENERAL_STEPS;
      int steps = (int) Math.max(FIRST_STEPS, Math.min(most, affordable));
      PrimalDual ascent = new PrimalDual(region, objective, certificate);
      // The nearer the ascent has come, the fewer passes the program needs.
      for (int until : new int[] {FIRST_STEPS, Math.max(FIRST_STEPS, steps / 4), steps}) {
        long work = ascent.steps() == 0 ? FIRST_PROGRAM_WORK : PROGRAM_WORK;
        while (ascent.steps() < until && !certificate.isClosed()) {
          ascent.step();
          progress.accept((double) ascent.steps() / steps);
        }
        if (knapsack == null) {
          LazyProgram.tighten(matroid, objective, certificate, work);
        }
      }
    }
    return certificate;
  }
}
