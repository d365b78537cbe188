package dev.shortlist.evaluation.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.Lift;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class PairedRatioTest {
  private static final double Z = 1.959964;

  /** Fieller's interval holds each R for which top − R·bottom is within Z errors of 0. */
  @ParameterizedTest
  @CsvSource({"0.3,0.04,0", "0.3,0.04,0.8", "0.1,0.02,-0.5", "0.1,0.005,0.95"})
  void evenIntervalsGiveFiellers(double top, double topError, double correlation) {
    double bottom = 0.2;
    double bottomError = 0.03;
    double covariance = correlation * topError * bottomError;
    DoubleSummaryStatistics held =
        IntStream.range(0, 50_000)
            .mapToDouble(step -> step / 1e4)
            .filter(
                r ->
                    Math.pow((top - r * bottom) / Z, 2)
                        <= topError * topError - 2 * r * covariance + Math.pow(r * bottomError, 2))
            .summaryStatistics();
    Lift lift =
        Objects.requireNonNull(
            PairedRatio.lift(normal(top, topError), normal(bottom, bottomError), covariance));
    assertThat(1 + lift.low()).isCloseTo(held.getMin(), within(2e-4));
    assertThat(1 + lift.high()).isCloseTo(held.getMax(), within(2e-4));
  }

  private static Estimate normal(double value, double error) {
    return new Estimate(value, value - Z * error, value + Z * error, 1, 1, 1);
  }
}
