package dev.shortlist.learner.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.testing.Play;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
  private static final int ROUNDS = 10_000;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void takesOverFromAFavouriteThatEarnsNothing(int width) {
    // One of the first few items earns 1 a round, and nothing earns more.
    RewardBuilder builder = new RewardBuilder();
    builder.addCoverage(IntStream.range(0, width).toArray(), 1);
    Reward reward = builder.build(IntStream.range(0, width).toArray());
    Guard guard = new Guard(Quota.uniform(8, 1), 0);
    double earned = 0;
    for (int t = 0; t < ROUNDS; t++) {
      earned += guard.intervenes() ? reward.floor(guard.point().at(reward.items())) : 0;
      guard.learn(reward, 0);
      guard.endRound(0.99);
    }

    // ‖g‖² is at most the width, and the regret and the slack together 4 √(rank Σ ‖g‖²).
    double bound = Reward.alpha(width) * ROUNDS - 4 * Math.sqrt((double) width * ROUNDS);
    assertThat(bound).isGreaterThan(0.6 * ROUNDS);
    assertThat(earned).isGreaterThan(bound);
  }

  @Test
  void leavesAGoodFavouriteAloneAndHandsBackToOneThatRecovers() {
    Guard guard = new Guard(Quota.uniform(2, 1), 0);
    Reward first = Play.linear(1, 0);
    Reward second = Play.linear(0, 1);

    assertThat(interventions(guard, first, 1, 1000)).isZero();
    assertThat(interventions(guard, first, 0, 1000)).isGreaterThan(800);
    // After the shift the guard's own point is wrong for a long time, and the favourite is right.
    assertThat(interventions(guard, second, 1, 1000)).isLessThan(300);
  }

  @Test
  void staysOutWhereNoSetIsBetterAndAnyIsSeldomHit() {
    int items = 200_000;
    Guard guard = new Guard(Quota.uniform(items, 10), 0);
    Random random = new Random(1);
    int count = 0;
    for (int t = 0; t < 3_000; t++) {
      int[] named = random.ints(0, items).distinct().limit(10).toArray();
      RewardBuilder builder = new RewardBuilder();
      builder.addCoverage(IntStream.range(0, 10).toArray(), random.nextDouble());
      Reward reward = builder.build(named);
      // The favourite holds the first ten items.
      count +=
          interventions(
              guard,
              reward,
              reward.value(IntStream.of(named).mapToDouble(item -> item < 10 ? 1 : 0).toArray()),
              1);
    }
    assertThat(count).isZero();
  }

  private static int interventions(Guard guard, Reward reward, double favouriteEarns, int rounds) {
    int count = 0;
    for (int t = 0; t < rounds; t++) {
      count += guard.intervenes() ? 1 : 0;
      guard.learn(reward, favouriteEarns);
      guard.endRound(0.99);
    }
    return count;
  }
}
