package dev.shortlist.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LearnerReport.Chosen;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.evaluation.TenantReport;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HtmlReportTest {
  @Test
  void headlineComparesWithTheOptimumAndTopN() throws IOException {
    assertThat(words(duel(9, 6)))
        .contains(
            "Shortlist (auto) earned 90.0% of the hindsight optimum, 50.0% more than the best rival, topN.");
    assertThat(words(duel(6, 8)))
        .contains(
            "Shortlist (auto) earned 60.0% of the hindsight optimum, 25.0% less than the best rival, topN.")
        .contains("topN earned the most, 80.0% of F*.");
    assertThat(words(duel(6, 6))).contains("the same as the best rival, topN.");
    assertThat(words(duel(6, 0))).contains("where the best rival, topN, earned nothing.");
    assertThat(words(duel(6.05, 6))).contains("within the seeds’ noise");
  }

  @Test
  void theStrongestRivalIsInTheHeadline() throws IOException {
    LearnerReport plain = learner("topN", "a", 20, 5, 10);
    LearnerReport fading = learner("topN:decay=0.99", "a", 20, 8, 10);
    LearnerReport auto = learner("auto", "a", 20, 9, 10);
    assertThat(words(tenant("t", 20, new Optimum(10, 10), plain, fading, auto)))
        .contains(
            "Shortlist (auto) earned 90.0%", "12.5% more than the best rival, topN:decay=0.99.");
    LearnerReport greedy = learner("greedy", "a", 20, 10, 10);
    assertThat(words(tenant("t", 20, new Optimum(10, 10), greedy, plain, fading, auto)))
        .contains("Shortlist (auto) earned 90.0%", "10.0% less than the best rival, greedy.");
  }

  @Test
  void chartsShowRewardAndRegretOfTheRound() throws IOException {
    assertThat(html(List.of(duel(9, 6))).replaceAll("(<[^>]*>)+", " "))
        .contains("Round auto topN F* \n", " 20 9 6 10 \n", " 20 20 80 \n");
  }

  @Test
  void boundsAreNotPassedOffAsTheOptimum() throws IOException {
    assertThat(words(tenant("t", 20, new Optimum(9.5, 10), learner("auto", "a", 20, 9, 10))))
        .contains("at least 90.0%", "between 9.5 and 10 a round");
  }

  @Test
  void configuredLearnerThatRepeatsAnotherIsShownOnce() throws IOException {
    LearnerReport own = learner("configured", "a", 20, 9, 10);
    LearnerReport oga = learner("oga", "a", 20, 9, 10);
    LearnerReport auto = learner("auto", "a", 20, 8, 10);
    assertThat(words(tenant("t", 20, new Optimum(10, 10), own, auto, oga)))
        .contains(
            "Shortlist (auto) earned 80.0%",
            "oga earned the most", "The configured learner ran as oga did.")
        .containsOnlyOnce("configured");
  }

  @Test
  void namesStayTextAndNothingIsFetched() throws IOException {
    String name = "\"'><script src=x>&%s" + (char) 0x1b + (char) 0x202e + (char) 0xd800;
    TenantReport tenant = tenant(name, 20, new Optimum(10, 10), learner(name, name, 20, 9, 10));
    TenantReport refused =
        new TenantReport(
            name,
            0,
            0,
            0,
            new Optimum(0, 0),
            List.of(),
            List.of(),
            List.of(),
            List.of(new TenantReport.Skipped(name, name)));
    assertThat(html(List.of(tenant, refused)))
        .contains("&quot;&#39;&gt;&lt;script src=x&gt;&amp;%s\\u001b\\u202e\\ud800")
        .contains("default-src 'none'")
        .doesNotContain("<script", "\"'>", "<link", "<img", "url(", "@import", "://")
        .doesNotContainPattern("href=\"[^#]");
  }

  @Test
  void everyScaleAndLengthDraws() throws IOException {
    for (double scale : new double[] {0, 1e-300, 1e-6, 1, 1e9, 1e300}) {
      for (int rounds : new int[] {1, 2, 77}) {
        LearnerReport learner = learner("auto", "a", rounds, 0.9 * scale, scale);
        assertThat(html(List.of(tenant("t", rounds, new Optimum(scale, scale), learner))))
            .contains("<svg", scale == 0 ? "nothing to earn" : "90.0%")
            .doesNotContain("NaN", "Infinity");
      }
    }
    assertThat(html(List.of())).contains("no tenants");
    assertThat(words(tenant("t", 0, new Optimum(0, 0)))).contains("no rewards");
    assertThat(words(tenant("t", 5, new Optimum(1, 1)))).contains("No learner could run");
  }

  @Test
  void pageStopsGrowingWithTenants() throws IOException {
    String many = html(Collections.nCopies(5000, duel(9, 6)));
    assertThat(many)
        .contains("Over 5,000 tenants", "median 90.0%", "on 5,000 of 5,000")
        .hasSizeLessThan(html(Collections.nCopies(300, duel(9, 6))).length() + 100);
  }

  private static TenantReport duel(double auto, double topN) {
    return tenant(
        "shop",
        20,
        new Optimum(10, 10),
        learner("auto", "a", 20, auto, 10),
        learner("topN", "b", 20, topN, 10));
  }

  private static TenantReport tenant(
      String name, int rounds, Optimum optimum, LearnerReport... learners) {
    List<Integer> ends = IntStream.rangeClosed(1, rounds).boxed().toList();
    return new TenantReport(
        name,
        rounds,
        0,
        1,
        optimum,
        ends,
        total(rounds, optimum.lower()),
        List.of(learners),
        List.of());
  }

  private static LearnerReport learner(
      String label, String item, int rounds, double mean, double optimum) {
    return new LearnerReport(
        label,
        4,
        mean,
        mean / 50,
        optimum == 0 ? 1 : mean / optimum,
        optimum - mean,
        0,
        total(rounds, mean),
        total(rounds, mean / 50),
        total(rounds, 0),
        List.of(new Chosen(item, 1, Collections.nCopies(rounds, 1.0))),
        1);
  }

  private static List<Double> total(int rounds, double perRound) {
    return IntStream.rangeClosed(1, rounds).mapToObj(round -> round * perRound).toList();
  }

  private static String words(TenantReport tenant) throws IOException {
    return html(List.of(tenant)).replaceAll("<[^>]*>", "");
  }

  private static String html(List<TenantReport> tenants) throws IOException {
    StringWriter out = new StringWriter();
    LeftOut nothing = new LeftOut(RejectedInput.NONE, "");
    HtmlReport.write(tenants, nothing, tenant -> nothing, out);
    return out.toString();
  }
}
