package dev.shortlist.learner.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VoteTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-50, 1, 1e50})
  void theWeightMovesToWhicheverFollowerHasLatelyEarnedMost(double scale) {
    Vote vote = new Vote(Memory.ALL, 0);
    Random random = new Random(1);
    for (int best : new int[] {0, 5, 2}) {
      for (int round = 0; round < 400; round++) {
        for (int follower = 0; follower < Memory.COUNT; follower++) {
          vote.add(follower, random.nextDouble() < (follower == best ? 0.9 : 0.3) ? scale : 0);
        }
        vote.endRound(4, 1);
      }

      assertThat(vote.leader()).isEqualTo(best);
      assertThat(vote.weight(best)).isGreaterThan(Vote.TOTAL * 9 / 10);
      assertThat(vote.of(1 << best | 1 << 7)).isEqualTo(vote.weight(best) + vote.weight(7));
    }
  }
}
