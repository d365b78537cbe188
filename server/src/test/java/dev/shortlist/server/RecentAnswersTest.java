package dev.shortlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.server.RecentAnswers.Answer;
import org.junit.jupiter.api.Test;

class RecentAnswersTest {
  private final RecentAnswers recent = new RecentAnswers(25_000);

  @Test
  void keepsTheNewestThatFit() {
    Answer oldest = first("a");
    Answer second = first("b");
    assertThat(first("a")).isSameAs(oldest);
    first("c");
    assertThat(first("b")).isSameAs(second);
    assertThat(first("a")).isNotSameAs(oldest);
  }

  @Test
  void ofTwoCallsAtOnceBothGetTheQuickerAnswer() {
    Answer quicker = answer();
    Answer given =
        recent.first(
            new RecentAnswers.Key(0, "a"),
            () -> {
              recent.first(new RecentAnswers.Key(0, "a"), () -> quicker);
              return answer();
            });
    assertThat(given).isSameAs(quicker);
  }

  @Test
  void anImpressionIsOfferedUntilItIsTaken() {
    Answer answer = answer();
    assertThat(answer.logOnce(impression -> false)).isFalse();
    assertThat(answer.logOnce(impression -> true)).isTrue();
    assertThat(answer.logOnce(impression -> false)).isTrue();
  }

  private Answer first(String id) {
    return recent.first(new RecentAnswers.Key(0, id), RecentAnswersTest::answer);
  }

  private static Answer answer() {
    return new Answer(0, new byte[5_000], new byte[5_000]);
  }
}
