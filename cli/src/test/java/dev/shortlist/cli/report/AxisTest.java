package dev.shortlist.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AxisTest {
  @Test
  void ticksAreRoundAtEveryScale() {
    assertThat(labels(Axis.rounded(0, 0.29)))
        .containsExactly("0", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3");
    assertThat(labels(Axis.rounded(0, 2.9e-6)))
        .containsExactly("0", "5e-7", "1e-6", "1.5e-6", "2e-6", "2.5e-6", "3e-6");
    assertThat(labels(Axis.rounded(-4e8, 1.3e9)))
        .containsExactly("−500M", "0", "500M", "1B", "1.5B");
    assertThat(labels(Axis.tight(0, 2, true))).containsExactly("0", "1", "2");
  }

  @Test
  void anyRangeFitsUnderAFewDistinctLabels() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      double low = random.nextGaussian() * Math.pow(10, random.nextInt(-12, 12));
      double high = low + random.nextDouble() * Math.pow(10, random.nextInt(-12, 12));
      Axis axis = Axis.rounded(low, high);
      assertThat(labels(axis)).hasSizeBetween(2, 8).doesNotHaveDuplicates();
      assertThat(axis.share(low)).isBetween(-1e-6, 1 + 1e-6);
      assertThat(axis.share(high)).isBetween(-1e-6, 1 + 1e-6);
    }
  }

  private static List<String> labels(Axis axis) {
    return axis.ticks().stream().map(Wording::number).toList();
  }
}
