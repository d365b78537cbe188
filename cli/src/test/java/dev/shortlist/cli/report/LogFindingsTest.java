package dev.shortlist.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.Lift;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.LogReport.Entry;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class LogFindingsTest {
  @ParameterizedTest
  @CsvSource({
    "0.5, Shortlist (auto) would have earned about 50% more than your logged shelf (95% interval: +40% to +60%).",
    "-0.3, Shortlist (auto) would have earned about 30% less than your logged shelf (95% interval: −40% to −20%).",
    "0.06, This log cannot tell whether Shortlist (auto) would have earned more or less than your logged shelf: about +6.0% (95% interval: −4.0% to +16%)."
  })
  void theHeadlineIsShortlistsEvenBehindABetterRival(double lift, String headline) {
    assertThat(findings(entry("topN", 2), entry("auto", lift)).headline()).isEqualTo(headline);
  }

  @ParameterizedTest
  @CsvSource({"10, has no propensities", "3, lacks some propensities"})
  void aHeadlineSaysThatItRestsOnGuessedPropensities(long without, String caveat) {
    Estimate logged = new Estimate(0.1, 0.09, 0.11, 10, 10, 1);
    var findings =
        new LogFindings(new LogReport(10, logged, without, List.of(entry("auto", 0.5)), List.of()));
    assertThat(findings.headline())
        .startsWith("If the log chose alike")
        .contains(caveat, "50% more");
    assertThat(findings.brief()).contains("guessed");
  }

  @Test
  void rivalsFollowWhetherBetterOrWorse() {
    LogFindings findings =
        findings(entry("auto", 0.5), entry("random", -0.2), entry("oga", 0.6), entry("topN", 0.9));
    assertThat(findings.rivals())
        .contains(
            "Rivals against the same shelf: topN +90%, oga +60%, random −20%. Shortlist would have earned less than topN. The log cannot tell Shortlist from oga. Shortlist would have earned more than random.");
  }

  @Test
  void aRivalDoesNotStandInForAShortlistThatCannotBeJudged() {
    LogFindings findings =
        findings(new Entry("auto", 1, estimate(0.9), 0.5, false), entry("topN", 0.2));
    assertThat(findings.headline()).startsWith("This log cannot judge Shortlist (auto)");
    assertThat(findings.rivals()).contains("Rivals against the same shelf: topN +20%.");
  }

  private static Entry entry(String label, double lift) {
    return new Entry(
        label, 1, estimate(0.1 * (1 + lift)), 1, true, new Lift(lift, lift - 0.1, lift + 0.1));
  }

  private static Estimate estimate(double value) {
    return new Estimate(value, value - 0.01, value + 0.01, 100, 100, 10);
  }

  private static LogFindings findings(Entry... learners) {
    return new LogFindings(new LogReport(100, estimate(0.1), 0, List.of(learners), List.of()));
  }
}
