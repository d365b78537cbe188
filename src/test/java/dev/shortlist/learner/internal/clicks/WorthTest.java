package dev.shortlist.learner.internal.clicks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.shortlist.learner.internal.Context;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorthTest {
  private static final double[] PRICES = {1, 2, 4, 8};

  private final Worth worth = new Worth();

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.25, 4, 1e6})
  void anItemThatIsNotShownKeepsItsWorthWhenTheUnitChanges(double unit) {
    click(400, 4, 1);
    click(300, 3, unit);

    assertThat(worth.of(3) / worth.of(0)).isCloseTo(8, withinPercentage(20));
  }

  @Test
  void aCostlyItemIsLearned() {
    click(400, 4, 1);
    for (int i = 0; i < 200; i++) {
      worth.clicked(4, Context.NONE, 1_000);
      click(4, 4, 1);
    }

    assertThat(worth.of(4) / worth.of(3)).isCloseTo(1_000 / 8.0, withinPercentage(20));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "10, 0", "5, 4"})
  void aFewFreakValuesDoNotMakeTheCheapestItemTheBest(int freaks, int clicksBetween) {
    click(400, 4, 1);
    for (int i = 0; i < freaks; i++) {
      worth.clicked(0, Context.NONE, 1e6);
      click(clicksBetween, 4, 1);
    }

    assertThat(worth.of(0)).isLessThan(worth.of(3));
  }

  @Test
  void theOnlyValueOfItsKindIsNotTrusted() {
    click(400, 4, 1);
    worth.converted(0, Context.NONE, 1e6);
    worth.ripened(0, Context.NONE);
    click(4, 4, 1);

    assertThat(worth.of(3) / worth.of(0)).isCloseTo(8, withinPercentage(20));
  }

  @Test
  void clicksThatHaveHadNoTimeToConvertDoNotCountAgainstTheirItem() {
    for (int i = 0; i < 400; i++) {
      worth.clicked(i % 2, Context.NONE, 0);
      worth.ripened(i % 2, Context.NONE);
      if (i % 10 < 2) {
        worth.converted(i % 2, Context.NONE, 30);
      }
    }
    for (int i = 0; i < 1_000; i++) {
      worth.clicked(1, Context.NONE, 0);
    }
    worth.fit();
    assertThat(worth.of(1)).isCloseTo(worth.of(0), withinPercentage(5));

    // Nor do a robot's, when they have had their time.
    for (int i = 0; i < 500; i++) {
      worth.disown(1);
      worth.ripened(1, Context.NONE);
    }
    assertThat(worth.of(1)).isCloseTo(worth.of(0), withinPercentage(5));

    IntStream.range(0, 1_000).forEach(i -> worth.ripened(1, Context.NONE));
    assertThat(worth.of(1)).isLessThan(0.3 * worth.of(0));
  }

  /** Clicks the first few items in turn. */
  private void click(int clicks, int items, double unit) {
    for (int i = 0; i < clicks; i++) {
      worth.clicked(i % items, Context.NONE, unit * PRICES[i % items]);
    }
    worth.fit();
  }
}
