package dev.shortlist.benchmarks.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadDayTest {
  @ParameterizedTest
  @CsvSource({
    "HUGE_FREAK, 0.9",
    "SMALLER_UNIT, 0.9",
    "ROBOT, 0.95",
    "BEST_START, 0.9",
    "POOR_START, 0.85",
    "LATE_CLICKS, 0.9",
    "PURCHASES, 0.8"
  })
  void autoEarnsNearlyWhatTheBestShelfDoes(BadDay day, double share) {
    assertThat(
            IntStream.range(0, 4)
                .parallel()
                .mapToDouble(seed -> day.measure(BadDay.ORDERED, seed))
                .average()
                .orElseThrow())
        .isGreaterThan(share);
  }

  @Test
  void newItemsAreTriedButNeverFillTheShelf() {
    assertThat(BadDay.NEW_ITEMS.measure(BadDay.ORDERED, 0)).isBetween(1.0, 3.0);
  }
}
