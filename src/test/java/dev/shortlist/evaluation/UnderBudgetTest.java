package dev.shortlist.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.shortlist.tenant.History;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class UnderBudgetTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();
  private static final String TEN = "{'configure':{'budget':10}}";

  @Test
  void lruEvictsAsManyAsItTakesAndPassesOverWhatCannotFit() {
    // c pushes out b and then a, the less recent first. x is larger than the cache.
    assertThat(hits("lru", TEN, "a4 b3 d3 a4 d3 c6 x11 d3 c6 a4")).isEqualTo("...ad..dc.");
  }

  @Test
  void lruKeepsToAGroupsBudget() {
    String groups =
        "{'configure':{'groups':[{'name':'x','budget':5,'items':['a','b']},{'name':'y','budget':5,'items':['c']}]}}";
    assertThat(hits("lru", groups, "c1 a3 b3 c1 b3 a3")).isEqualTo("...cb.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hits("gdsf", groups, "c1"))
        .withMessageContaining("knows no groups");
  }

  @Test
  void gdsfWeighsRequestsAgainstSizeAndAges() {
    // In tenths, a has 10/2 = 5 and b 2 × 10/8 = 2.5. c has 10/5 = 2, and is turned away. d has
    // 10/3, evicts b, and moves the clock to 2.5. Now c has 4.5, and finds room beside a and d. e
    // has 2.5 + 10/3, and evicts d alone.
    assertThat(hits("gdsf", TEN, "a2 b8 b8 c5 c5 d3 c5 e3 a2 c5 e3 d3")).isEqualTo("..b.....ace.");
    // Without the clock, b would have 10/6 and never pass a's 10/5.
    assertThat(hits("gdsf", TEN, "a5 c5 d4 b6 b6")).isEqualTo("....b");
  }

  @Test
  void s3fifoKeepsWhatWasHitAndWhatComesBackSoon() {
    // At c, a moves to the main queue and b leaves a ghost. That brings b to the main queue too,
    // so both outlast the scan of d, e and f.
    assertThat(hits("s3fifo", TEN, "a4 b4 a4 c4 b4 d2 e2 f2 a4 b4")).isEqualTo("..a.....ab");
    // The main queue holds a and b, and the small one nothing. a was hit there, so c evicts b.
    assertThat(hits("s3fifo", TEN, "a4 b4 a4 c4 b4 a4 c4 a4 c4 b4")).isEqualTo("..a..a.ac.");
  }

  @Test
  void greedyGoesByGainOverPrice() {
    // For its price b gains 1/2 a round, and c 1/3 alone, but nothing beside b. d gains 1/4, and a
    // 1.2/6. So the set is b and d, though a gains the most.
    List<String> lines =
        new ArrayList<>(List.of("{'costs':{'a':6,'b':2,'c':3,'d':4},'configure':{'budget':6}}"));
    lines.addAll(Collections.nCopies(3, "{'reward':{'bestOf':[{'a':1.2},{'b':1,'c':1},{'d':1}]}}"));
    assertThat(measure("greedy", lines).rewardCurve()).containsExactly(0.0, 2.0, 4.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "topN", "greedy", "lru", "gdsf", "s3fifo"})
  void noSetPassesTheBudgetAsCostsChange(String type) {
    Random random = new Random(1);
    Map<String, Integer> costs = new HashMap<>();
    List<Map<String, Integer>> costsBeforeRound = new ArrayList<>();
    List<String> lines = new ArrayList<>(List.of(TEN));
    for (int round = 0; round < 200; round++) {
      if (round % 3 == 0) {
        String edited = "i" + random.nextInt(8);
        costs.put(edited, random.nextInt(13));
        lines.add(
            "{'costs':{'%s':%d},'catalogue':{'put':[{'item':'%1$s'}]}}"
                .formatted(edited, costs.get(edited)));
      }
      costsBeforeRound.add(Map.copyOf(costs));
      // The costs beside a request may be those of another item.
      String other = "i" + random.nextInt(8);
      costs.put(other, random.nextInt(13));
      lines.add(
          "{'costs':{'%s':%d},'reward':{'linear':{'i%d':1}}}"
              .formatted(other, costs.get(other), random.nextInt(8)));
    }
    List<LearnerReport.Chosen> chosen = measure(type, lines).chosen();
    assertThat(
            IntStream.range(0, 200)
                .mapToDouble(
                    round ->
                        chosen.stream()
                            .filter(one -> one.byBucket().get(round) > 0)
                            .mapToInt(one -> costsBeforeRound.get(round).get(one.item()))
                            .sum())
                .max())
        .hasValue(10);
  }

  @Test
  void bytesWeighHitsAndUnrequestedLoads() {
    // The start loads s unasked. Then a misses and hits, and b misses: 3 of 8 bytes hit.
    List<String> lines =
        new ArrayList<>(List.of("{'costs':{'s':1},'configure':{'budget':10,'start':['s']}}"));
    Stream.of("'a':3", "'a':3", "'b':2")
        .forEach(pair -> lines.add("{'costs':{" + pair + "},'reward':{'linear':{" + pair + "}}}"));
    LearnerReport lru = measure("lru", lines);
    assertThat(lru.traffic())
        .isEqualTo(new Traffic(1 / 3.0, 1, 1 / 3.0, new Traffic(3 / 8.0, 6 / 8.0, 1 / 8.0), true));
    assertThat(lru.score(true)).isEqualTo(2 / 8.0);
  }

  @Test
  void everyPartOfAReportHasTheConfiguredCosts() {
    // Only a fits, and it is always asked for and clicked.
    List<String> lines =
        new ArrayList<>(List.of("{'costs':{'a':6,'b':11},'configure':{'budget':10}}"));
    for (int i = 0; i < 100; i++) {
      lines.add("{'context':{'k':'x'},'reward':{'linear':{'a':1}}}");
      lines.add("{'id':'v" + i + "','impression':{'items':['a','b']}}");
      lines.add("{'click':{'impression':'v" + i + "','item':'a'}}");
    }
    List<Contender> contenders = List.of(Contender.of("auto"), Contender.of("oga"));
    EvaluationPlan plan = new EvaluationPlan(contenders, 1, SETTINGS, true, true);
    TenantReport report =
        Evaluation.run(
            "t", lines.stream().map(Json::event).toList(), plan, Evaluation.Progress.NONE);
    assertThat(report.learners().get(0).mean()).isEqualTo(1);
    assertThat(report.context()).isEqualTo(new ContextReport<>(1.0, 1.0));
    assertThat(report.lag().late().get(0).mean()).isEqualTo(1);
    assertThat(report.log().learners().get(0).estimate().value()).isEqualTo(1);
    assertThat(report.rivals())
        .extracting(LearnerReport::label)
        .containsExactly("topN", "gdsf", "s3fifo", "lru");
    assertThat(List.of(report.skipped(), report.log().skipped()))
        .allSatisfy(skipped -> assertThat(skipped.get(0).reason()).contains("keep to a budget"));
  }

  /** Takes requests such as a4, for a of size 4. Returns the id of each hit, and . for a miss. */
  private static String hits(String type, String configure, String requests) {
    List<String> asked = List.of(requests.split(" ", -1));
    List<String> lines = new ArrayList<>(List.of(configure));
    for (String each : asked) {
      lines.add(
          "{'costs':{'%s':%s},'reward':{'linear':{'%1$s':1}}}"
              .formatted(each.charAt(0), each.substring(1)));
    }
    List<Double> totals = measure(type, lines).rewardCurve();
    return IntStream.range(0, asked.size())
        .mapToObj(
            i ->
                totals.get(i) > (i == 0 ? 0 : totals.get(i - 1))
                    ? asked.get(i).substring(0, 1)
                    : ".")
        .collect(Collectors.joining());
  }

  private static LearnerReport measure(String type, List<String> lines) {
    History history = History.of("t", lines.stream().map(Json::event).toList(), SETTINGS);
    return Evaluation.measure("t", history, Contender.of(type), 1, SETTINGS);
  }
}
