package dev.shortlist.learner.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Limits;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.BestOf;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guarantee where it is hardest to keep: beside a favourite that never earns anything. */
class BudgetGuardTest {
  private static final int ITEMS = 8;
  private static final int ROUNDS = 4_000;
  private static final int WIDTH = 2;

  @ParameterizedTest
  @CsvSource({"2147483647,1", "2,2"})
  void earnsItsShareOfTheBestSetByBruteForce(int size, int limits) {
    for (int seed = 0; seed < 15; seed++) {
      Random random = new Random(seed);
      double[] costs = random.ints(ITEMS, 1, 12).asDoubleStream().toArray();
      Knapsack knapsack =
          new Knapsack(
              Quota.uniform(ITEMS, size),
              new Limits(new double[] {Double.POSITIVE_INFINITY, 10}, new int[] {size, size}),
              item -> costs[item]);
      List<Reward> users = Stream.generate(() -> user(random)).limit(5).toList();
      BudgetGuard guard = new BudgetGuard(knapsack, new Coins(seed), 0);
      int[] drawn = {};
      double earned = 0;
      for (int round = 0; round < ROUNDS; round++) {
        Reward reward = users.get(round % users.size());
        double own = value(reward, drawn);
        double played = guard.intervenes() ? own : 0;
        earned += played;
        // It is told that it leads nothing, so that only the deficit can call it in.
        guard.learn(reward, played, 0, 0);
        int[] next = guard.endRound(0.99);
        drawn = next == null ? drawn : Arrays.stream(next).filter(knapsack.shelf()).toArray();
      }

      double best =
          IntStream.range(0, 1 << ITEMS)
              .mapToObj(bits -> BitSet.valueOf(new long[] {bits}).stream().toArray())
              .filter(
                  set ->
                      set.length <= size
                          && Arrays.stream(set).mapToDouble(item -> costs[item]).sum() <= 10)
              .mapToDouble(
                  set ->
                      users.stream().mapToDouble(user -> value(user, set)).average().orElseThrow())
              .max()
              .orElseThrow();
      // α is 1 − (1 − 1/2)² for two items in a term, and n · T / 2 is the rounds times a step's.
      assertThat(earned)
          .as("seed " + seed)
          .isGreaterThan(0.75 / 2 / limits * best * ROUNDS - Math.sqrt(ITEMS * ROUNDS / 2.0));
    }
  }

  private static Reward user(Random random) {
    RewardBuilder builder = new RewardBuilder();
    BestOf.add(builder, new int[] {0, 1}, new double[] {1, random.nextDouble()});
    return builder.build(random.ints(0, ITEMS).distinct().limit(WIDTH).toArray());
  }

  private static double value(Reward reward, int[] set) {
    return reward.value(Point.vertex(set).at(reward.items()));
  }
}
