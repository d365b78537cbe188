package dev.shortlist.evaluation.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.Lift;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.evaluation.internal.contest.Player;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

final class LogContestTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();
  private static final String ONLY_A = "{'configure':{'size':1,'items':['a'],'awaitClicks':2}}";
  private static final int LOGS = Integer.getInteger("coverage.logs", 30);
  private static final int SEEDS = Integer.getInteger("coverage.seeds", 1);

  static List<SimulatedLog> worlds() {
    return List.of(
        new SimulatedLog(1000, 0.3, 1, 1, true, false),
        new SimulatedLog(1000, 0.3, 1, 1, false, false),
        new SimulatedLog(1000, 0.01, 1, 1, true, false),
        new SimulatedLog(1000, 0.3, 2, 1, true, false),
        new SimulatedLog(1000, 0.02, 2, 1, false, false),
        new SimulatedLog(1000, 0.3, 0.4, 1, false, false),
        new SimulatedLog(1000, 0.3, 1, 20, true, false),
        new SimulatedLog(1000, 0.1, 1.5, 1, false, true));
  }

  /**
   * The truth is what the choices that a learner made in the replay earn at the true rates, and for
   * a lift, that over what the logged shelves earn at those rates.
   */
  @ParameterizedTest
  @MethodSource("worlds")
  void intervalsCoverTheTruth(SimulatedLog world) throws Player.RefusedException {
    List<Contender> contenders = EvaluationPlan.defaultLogContenders();
    EvaluationPlan plan = new EvaluationPlan(contenders, SEEDS, SETTINGS);
    int[] covered = new int[contenders.size()];
    int[] lifts = new int[contenders.size()];
    int[] liftsCovered = new int[contenders.size()];
    for (int seed = 0; seed < LOGS; seed++) {
      History history = History.of("t", world.events(seed), SETTINGS);
      LogReport report = new LogContest("t", history, plan, Evaluation.Progress.NONE).report();
      double logged =
          history.visits().stream()
              .mapToDouble(visit -> world.worth(visit.items()))
              .average()
              .orElseThrow();
      for (int i = 0; i < covered.length; i++) {
        DoubleSummaryStatistics truth = new DoubleSummaryStatistics();
        for (int run = 0; run < SEEDS; run++) {
          new LogReplay("t", history, plan, contenders.get(i), run, false)
              .run((visit, matches, shelf) -> truth.accept(world.worth(shelf)));
        }
        Estimate estimate = report.learners().get(i).estimate();
        covered[i] +=
            estimate.low() <= truth.getAverage() && truth.getAverage() <= estimate.high() ? 1 : 0;
        Lift lift = report.learners().get(i).lift();
        if (lift != null) {
          double trueLift = truth.getAverage() / logged - 1;
          lifts[i]++;
          liftsCovered[i] += lift.low() <= trueLift && trueLift <= lift.high() ? 1 : 0;
        }
      }
    }
    System.out.println(world + " covered " + Arrays.toString(covered) + " of " + LOGS);
    System.out.println(
        "  lifts " + Arrays.toString(liftsCovered) + " of " + Arrays.toString(lifts));
    // An odd log misleads all learners at once, so only the logs are independent.
    double least = 0.95 - 3 * Math.sqrt(0.95 * 0.05 / LOGS);
    assertThat((double) Arrays.stream(covered).sum() / (LOGS * covered.length))
        .isGreaterThan(least);
    assertThat((double) Arrays.stream(liftsCovered).sum() / Arrays.stream(lifts).sum())
        .isGreaterThan(least);
  }

  @Test
  void aLearnerThatShowsWhatTheLogShowedSharesItsLuck() {
    List<String> lines = new ArrayList<>(List.of(ONLY_A));
    for (int visit = 0; visit < 1000; visit++) {
      lines.add(shown("v" + visit, "a", 1));
      if (visit % 5 == 0) {
        lines.add(click("v" + visit, "a"));
      }
    }
    Lift lift =
        Objects.requireNonNull(report(lines.toArray(String[]::new)).learners().get(0).lift());
    // Two independent rates of 200 in 1,000 would leave 1.96·√(2·0.8 / 200) = 18% either way.
    assertThat(lift.low()).isBetween(-0.05, 0.0);
    assertThat(lift.high()).isBetween(0.0, 0.05);
  }

  @Test
  void aLearnerWithNoClickHasLostAllButMayHaveBeenUnlucky() {
    LogReport report = report(ONLY_A, shown("1", "a", 0.5), shown("2", "b", 0.5), click("2", "b"));
    Lift lift = Objects.requireNonNull(report.learners().get(0).lift());
    assertThat(List.of(lift.value(), lift.low())).containsOnly(-1.0);
    assertThat(lift.high()).isPositive().isFinite();
  }

  @Test
  void aLongLogTellsALearnerFromChanceAndAShortOneDoesNot() {
    LogReport report =
        report(new SimulatedLog(8000, 0.3, 1.3, 1, false, false).events(1), "auto", "random");
    assertThat(report.leader().orElseThrow().label()).isEqualTo("auto");
    assertThat(report.behind()).extracting(LogReport.Entry::label).containsExactly("random");
    // The mean item has 3.5 / 6 of the best rate, though the log favours the worst.
    assertThat(report.learners().get(1).estimate().value()).isCloseTo(0.175, within(0.015));
    assertThat(report.logged().high()).isLessThan(0.16);
    assertThat(
            report(new SimulatedLog(500, 0.01, 1, 1, false, false).events(1), "auto", "random")
                .behind())
        .isEmpty();
  }

  @Test
  void theIntervalOfEqualWeightsIsNewcombes() {
    // Newcombe (1998), "Two-sided confidence intervals for the single proportion", method 4.
    WeightedRate rate = new WeightedRate();
    for (int row = 0; row < 263; row++) {
      rate.beginCluster();
      rate.add(1, 0.25, row < 81 ? 1 : 0);
    }
    assertThat(rate.estimate(1).low()).isCloseTo(0.2535, within(1e-4));
    assertThat(rate.estimate(1).high()).isCloseTo(0.3682, within(1e-4));
  }

  @Test
  void rowsWeighByTheInverseOfTheirChance() {
    String outcome =
        "{'outcome':{'round':1,'items':['a','b'],'probabilities':[0.25,1],'values':{'a':3,'b':7}}}";
    Estimate estimate =
        report(ONLY_A, shown("1", "a", 0.5), shown("2", "b", 0.5), click("2", "b"), outcome)
            .learners()
            .get(0)
            .estimate();
    assertThat(estimate.value()).isEqualTo((2 * 0 + 4 * 3) / 6.0);
    assertThat(estimate.effectiveSampleSize()).isEqualTo(36.0 / (4 + 16));
    assertThat(estimate.matched()).isEqualTo(2);
  }

  @Test
  void earlyLateAndRepeatedClicksCountOnceAndLostOnesNever() {
    LogReport report =
        report(
            ONLY_A,
            click("1", "a"),
            shown("1", "a", 1),
            click("1", "a"),
            shown("1", "a", 1),
            shown("2", "a", 1),
            shown("3", "a", 1),
            click("2", "a"),
            click("2", "a"),
            shown("4", "a", 1),
            shown("5", "a", 1),
            click("3", "a"),
            click("none", "a"));
    assertThat(report.visits()).isEqualTo(5);
    assertThat(report.logged().matchedClicks()).isEqualTo(2);
    assertThat(report.learners().get(0).estimate().value()).isEqualTo(0.4);
  }

  @Test
  void anOrderedShelfIsMatchedByPlace() {
    String second = "{'id':'1','impression':{'items':['a'],'positions':[2]}}";
    assertThat(report(ONLY_A, second).learners().get(0).estimate().matched()).isOne();
    LogReport.Entry ordered =
        report(ONLY_A.replace("'size'", "'order':'best','size'"), second).learners().get(0);
    assertThat(ordered.estimate().value()).isNaN();
    assertThat(ordered.judged()).isFalse();
  }

  @Test
  void aLearnerIsNotJudgedOnChoicesThatTheLogNeverShows() {
    List<Event> events =
        new ArrayList<>(List.of(Json.event("{'configure':{'size':1,'items':['a','b','c','d']}}")));
    IntStream.range(0, 2000)
        .forEach(i -> events.add(Json.event(shown("v" + i, i % 2 == 0 ? "a" : "b", 0.5))));
    LogReport.Entry random = report(events, "random").learners().get(0);
    assertThat(random.support()).isCloseTo(0.5, within(0.05));
    assertThat(random.judged()).isFalse();
    // Nothing is clicked, but c and d might always have been.
    assertThat(random.estimate().high()).isCloseTo(0.5, within(0.05));
  }

  @Test
  void aLearnerDoesNotRepeatTheDrawsThatMadeTheLog() {
    List<Event> events =
        new ArrayList<>(
            List.of(
                Json.event(
                    "{'configure':{'size':1,'items':['a','b','c','d'],'learner':{'type':'random'}}}")));
    Tenant logger = new Tenant("t", SETTINGS);
    for (int i = 0; i < 1000; i++) {
      events.add(
          Json.event(shown("v" + i, Json.decide(logger, events.get(i)).getItems().get(0), 0.25)));
    }
    assertThat(report(events, "random").learners().get(0).estimate().matched())
        .isCloseTo(250, within(40.0));
  }

  @Test
  void frequenciesStandInForMissingChancesAndAnOpenCatalogueFills() {
    // Item a is shown nine times in ten and never clicked; b always is.
    List<Event> events = new ArrayList<>(List.of(Json.event("{'configure':{'size':1}}")));
    for (int i = 0; i < 3000; i++) {
      events.add(
          Json.event(
              "{'id':'%d','impression':{'items':['%s']}}".formatted(i, i % 10 == 0 ? "b" : "a")));
      if (i % 10 == 0) {
        events.add(Json.event(click("" + i, "b")));
      }
    }
    LogReport report = report(events, "random", "lru");
    assertThat(report.withoutPropensity()).isEqualTo(3000);
    assertThat(report.learners().get(0).estimate().value()).isCloseTo(0.5, within(0.05));
    assertThat(report.skipped()).extracting(TenantReport.Skipped::label).containsExactly("lru");
  }

  @Test
  void frequenciesAreThoseOfTheVisitorsWhoWereShownAlike() {
    for (boolean bySegment : List.of(true, false)) {
      Random random = new Random(1);
      List<Event> events = new ArrayList<>(List.of(Json.event("{'configure':{'size':1}}")));
      for (int i = 0; i < 1000; i++) {
        boolean isLoyal = random.nextBoolean();
        String item = (bySegment ? isLoyal : random.nextBoolean()) ? "b" : "a";
        events.add(
            Json.event(
                "{'id':'%d','context':{'loyal':['%s'],'cookie':['%1$d']},'impression':{'items':['%s']}}"
                    .formatted(i, isLoyal, item)));
      }
      // Each item was shown to one half of the visitors alone, or to any of them.
      LogReport.Entry entry = report(events, "random").learners().get(0);
      assertThat(entry.support()).isCloseTo(bySegment ? 0.5 : 1, within(0.1));
      assertThat(entry.judged()).isNotEqualTo(bySegment);
    }
  }

  @Test
  void anExcludedItemStaysExcludedWhenTheLogShowsIt() {
    LogReport report =
        report("{'availability':{'exclude':['a']}}", shown("1", "a", 1), shown("2", "a", 1));
    assertThat(report.learners().get(0).estimate().matched()).isZero();
  }

  @Test
  void conversionsCountOnceTowardsTheItemThatWasClicked() {
    LogReport report =
        report(
            ONLY_A,
            "{'id':'1','impression':{'items':['b','a'],'probabilities':[1,1]}}",
            conversion("early", "1", "a", 4),
            click("1", "a"),
            click("1", "b"),
            shown("2", "a", 1),
            conversion("unclicked", "2", "a", 1000),
            shown("3", "a", 1),
            shown("4", "a", 1),
            conversion("late", "1", "a", 7),
            conversion("late", "1", "a", 7),
            conversion("other", "1", "b", 100));
    assertThat(report.learners().get(0).estimate().value()).isEqualTo((1 + 4 + 7) / 4.0);
    assertThat(report.logged().value()).isEqualTo((1 + 4 + 7 + 1 + 100) / 5.0);
  }

  @Test
  void aLearnerHearsOfAConversionWhenItCameAndNoSooner() throws Player.RefusedException {
    // Both items are clicked alike, for nothing, and the logs differ only in which sells after
    // visit 60.
    List<List<String>> choices = new ArrayList<>();
    for (String sold : List.of("a", "b")) {
      List<String> lines = new ArrayList<>(List.of("{'configure':{'size':1,'items':['a','b']}}"));
      for (int visit = 0; visit < 160; visit++) {
        lines.add("{'id':'" + visit + "','impression':{'items':['a','b']}}");
        for (String item : List.of("a", "b")) {
          lines.add(click("" + visit, item).replace("}}", ",'value':0}}"));
        }
        if (visit >= 60) {
          lines.add(conversion("order" + visit, "" + (visit - 60), sold, 10));
        }
      }
      List<String> shelves = new ArrayList<>();
      History history = History.of("t", lines.stream().map(Json::event).toList(), SETTINGS);
      new LogReplay(
              "t",
              history,
              new EvaluationPlan(List.of(), 1, SETTINGS),
              Contender.of("auto"),
              0,
              false)
          .run((visit, matches, shelf) -> shelves.addAll(shelf));
      assertThat(Collections.frequency(shelves.subList(120, 160), sold)).isGreaterThan(30);
      choices.add(shelves.subList(0, 61));
    }
    assertThat(choices.get(0)).isEqualTo(choices.get(1));
  }

  @Test
  void aShelfWithADroppedItemDoesNotBringItBack() {
    LogReport report =
        report(
            "{'catalogue':{'drop':['a']}}",
            shown("1", "a", 1),
            shown("2", "a", 1),
            "{'catalogue':{'put':[{'item':'a'}]}}",
            shown("3", "a", 1));
    assertThat(report.learners().get(0).estimate().matched()).isEqualTo(1);
  }

  private static String conversion(String id, String impression, String item, double value) {
    return "{'id':'%s','conversion':{'impression':'%s','item':'%s','value':%s}}"
        .formatted(id, impression, item, value);
  }

  private static String shown(String id, String item, double chance) {
    return "{'id':'%s','impression':{'items':['%s'],'probabilities':[%s]}}"
        .formatted(id, item, chance);
  }

  private static String click(String impression, String item) {
    return "{'click':{'impression':'%s','item':'%s'}}".formatted(impression, item);
  }

  private static LogReport report(String... lines) {
    return report(Arrays.stream(lines).map(Json::event).toList(), "auto");
  }

  private static LogReport report(List<Event> events, String... learners) {
    EvaluationPlan plan =
        new EvaluationPlan(Arrays.stream(learners).map(Contender::of).toList(), 2, SETTINGS);
    return Objects.requireNonNull(
        Evaluation.run("t", events, plan, Evaluation.Progress.NONE).log());
  }
}
