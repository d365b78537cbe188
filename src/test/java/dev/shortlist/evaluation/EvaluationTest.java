package dev.shortlist.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class EvaluationTest {
  private static final String ONE_OF_TWO = "{'configure':{'size':1,'items':['a','b']}}";
  private static final String A = "{'reward':{'linear':{'a':3}}}";
  private static final String B = "{'reward':{'linear':{'b':2}}}";

  @Test
  void retriesRejectionsAndOutcomesDoNotCount() {
    String once = "{'id':'x','reward':{'linear':{'b':2}}}";
    String outcome = "{'outcome':{'round':1,'items':['b'],'probabilities':[1],'total':9}}";
    TenantReport report = run(ONE_OF_TWO, A, once, once, outcome, B.replace("2", "-2"));
    assertThat(report.rounds()).isEqualTo(2);
    assertThat(report.outcomesLeftOut()).isEqualTo(1);
    assertThat(report.optimum().value()).isCloseTo(1.5, within(1e-9));
    assertThat(report.optimumCurve()).containsExactly(3.0, 3.0);
  }

  @Test
  void aBatchIsOneRoundEvenIfCutShort() {
    TenantReport report = run("{'configure':{'size':1,'batch':2}}", A, B, B, B, B);
    assertThat(report.bucketEnds()).containsExactly(1, 2, 3);
    assertThat(report.optimumCurve()).containsExactly(2.0, 6.0, 8.0);
  }

  @Test
  void anItemEarnsNothingWhileExcluded() {
    TenantReport report =
        run(
            ONE_OF_TWO,
            A,
            "{'availability':{'exclude':['a']}}",
            A,
            A,
            B,
            B,
            "{'availability':{'exclude':['b']}}");
    assertThat(report.optimum().value()).isCloseTo(4.0 / 5, within(1e-9));
  }

  @Test
  void anItemEarnsNothingWhileItIsOutOfTheCatalogueAndIsTheSameWhenItIsBack() {
    String dropA = "{'catalogue':{'drop':['a']}}";
    String putA = "{'catalogue':{'put':[{'item':'a'}]}}";
    TenantReport report = run(ONE_OF_TWO, A, dropA, A, B, B, putA, A, dropA);
    assertThat(report.stretches()).isEqualTo(1);
    assertThat(report.optimumCurve()).containsExactly(3.0, 3.0, 3.0, 3.0, 6.0);
    String onlyB = ONE_OF_TWO.replace("'a',", "");
    assertThat(run(onlyB, A, B, putA, A).optimumCurve()).containsExactly(0.0, 0.0, 3.0);
    // The same configuration takes out what was put.
    assertThat(run(onlyB, putA, A, onlyB, A, B).optimumCurve()).containsExactly(3.0, 3.0, 5.0);
    // In an open catalogue a reward brings its item back.
    assertThat(run("{'configure':{'size':1}}", A, dropA, B, B, A).optimumCurve())
        .containsExactly(3.0, 3.0, 3.0, 6.0);
  }

  @Test
  void anItemThatMovesEarnsInTheGroupThatItIsIn() {
    TenantReport report =
        run(
            "{'configure':{'groups':[{'name':'x','size':1,'items':['a','b']},{'name':'y','size':1,'items':['c']}]}}",
            A,
            B,
            B,
            "{'catalogue':{'drop':['a'],'put':[{'item':'a','group':'y'}]}}",
            A);
    assertThat(report.optimumCurve()).containsExactly(0.0, 2.0, 4.0, 7.0);
  }

  @Test
  void onlyANewConstraintOrARemovalBeginsAStretch() {
    String otherLearner = ONE_OF_TWO.replace("'size'", "'learner':{'type':'oma'},'size'");
    assertThat(run(ONE_OF_TWO, A, otherLearner, B).optimumCurve()).containsExactly(3.0, 3.0);
    TenantReport report =
        run(ONE_OF_TWO, A, B, ONE_OF_TWO.replace("1", "2"), A, B, "{'remove':{}}", B);
    assertThat(report.stretches()).isEqualTo(3);
    assertThat(report.optimumCurve()).containsExactly(3.0, 3.0, 6.0, 8.0, 10.0);
  }

  @Test
  void figuresAreThoseOfTheTenantUnderEachSeed() {
    Random random = new Random(3);
    List<Event> events = new ArrayList<>();
    for (int round = 0; round < 1234; round++) {
      events.add(Json.event(random.nextInt(5) < 2 ? A : B));
    }
    double[] earned = new double[2];
    double changes = 0;
    double withA = 0;
    for (int seed = 0; seed < 2; seed++) {
      Tenant tenant = new Tenant("test", TenantSettings.standard());
      Decision last =
          Json.decide(
              tenant,
              "{'configure':{'size':1,'items':['a','b'],'learner':{'type':'oga'},'seed':"
                  + seed
                  + "}}");
      for (Event event : events) {
        withA += seed == 0 && last.getItems().contains("a") ? 1 : 0;
        Decision next = Json.decide(tenant, event);
        changes += next.getItems().equals(last.getItems()) ? 0 : 1;
        last = next;
      }
      earned[seed] = last.getTotalEarned() / 1234;
    }
    events.add(0, Json.event(ONE_OF_TWO));

    TenantReport report = run(events, Contender.of("oga"));
    LearnerReport oga = report.learners().get(0);
    assertThat(report.bucketEnds()).hasSize(500).isSorted().doesNotHaveDuplicates().endsWith(1234);
    assertThat(oga.mean()).isCloseTo((earned[0] + earned[1]) / 2, within(1e-12));
    assertThat(oga.deviation())
        .isCloseTo(Math.abs(earned[0] - earned[1]) / Math.sqrt(2), within(1e-12));
    assertThat(oga.changes()).isCloseTo(changes / 2 / 1234, within(1e-12));
    assertThat(oga.chosen())
        .filteredOn(c -> c.item().equals("a"))
        .extracting(LearnerReport.Chosen::overall)
        .containsExactly(withA / 1234);
    for (int bucket = 0; bucket < 500; bucket++) {
      assertThat(
              oga.chosen().get(0).byBucket().get(bucket)
                  + oga.chosen().get(1).byBucket().get(bucket))
          .isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void aLateFavouriteIsShownAfterThousandsOfOtherItems() {
    List<Event> events = new ArrayList<>();
    for (String line :
        List.of(
            "{'configure':{'size':5000,'items':" + Json.numbered(5000) + "}}",
            A,
            ONE_OF_TWO.replace("1", "2"),
            A,
            A)) {
      events.add(Json.event(line));
    }
    LearnerReport report = run(events, Contender.configured()).learners().get(0);
    assertThat(report.itemsEverChosen()).isEqualTo(5002);
    assertThat(report.chosen().get(0))
        .isEqualTo(new LearnerReport.Chosen("a", 2.0 / 3, List.of(0.0, 1.0, 1.0)));
  }

  @Test
  void howDecisionsAreToldChangesNoFigure() {
    List<LearnerReport> always = learnersUnder("'emit':'always'");
    assertThat(always).hasSize(3).allMatch(learner -> learner.changes() > 0);
    assertThat(learnersUnder("'emit':'changes'")).isEqualTo(always);
    assertThat(learnersUnder("'order':'best'")).isEqualTo(always);
    assertThat(learnersUnder("'order':'best','emit':'onChange'")).isEqualTo(always);
  }

  @Test
  void aChangeThatFillsSeveralDecisionsCountsWhole() {
    List<String> items =
        IntStream.range(0, 3000).mapToObj(i -> "'" + "x".repeat(500) + i + "'").toList();
    String large = "{'configure':{'size':3000,'emit':'changes','items':" + items + "}}";
    assertThat(new Tenant("test", TenantSettings.standard()).apply(Json.event(large)))
        .isInstanceOfSatisfying(
            Result.Accepted.class, first -> assertThat(first.earlier()).isNotEmpty());
    LearnerReport report = run(large, A, ONE_OF_TWO, A).learners().get(0);
    assertThat(report.itemsEverChosen()).isEqualTo(3001);
    assertThat(report.changes()).isEqualTo(3000 / 2.0);
  }

  private static List<LearnerReport> learnersUnder(String setting) {
    Random random = new Random(5);
    List<Event> events =
        new ArrayList<>(List.of(Json.event("{'configure':{'size':2," + setting + "}}")));
    for (int round = 0; round < 200; round++) {
      events.add(
          Json.event(
              "{'reward':{'linear':{'i%d':1,'j%d':2}}}".formatted(random.nextInt(3), round / 50)));
    }
    return run(events, Contender.of("auto"), Contender.of("oga"), Contender.of("topN")).learners();
  }

  @Test
  void aRefusedContenderIsSkippedWithTheReason() {
    for (String first : List.of(ONE_OF_TWO, A)) {
      TenantReport report =
          run(List.of(Json.event(first), Json.event(A)), Contender.of("ogga"), Contender.of("oga"));
      assertThat(report.learners()).extracting(LearnerReport::label).containsExactly("oga");
      assertThat(report.skipped().get(0).reason()).contains("configure.learner.type");
    }
  }

  private static TenantReport run(String... lines) {
    return run(Arrays.stream(lines).map(Json::event).toList(), Contender.configured());
  }

  private static TenantReport run(List<Event> events, Contender... contenders) {
    EvaluationPlan plan = new EvaluationPlan(List.of(contenders), 2, TenantSettings.standard());
    return Evaluation.run("test", events, plan, Evaluation.Progress.NONE);
  }
}
