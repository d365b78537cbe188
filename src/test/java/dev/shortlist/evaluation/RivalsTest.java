package dev.shortlist.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class RivalsTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();
  private static final Contender LRU = Contender.of("lru");
  private static final Contender GREEDY = Contender.of("greedy");
  private static final String SLOTS =
      "'slots':[{'name':'x','items':['a','b','c']},{'name':'y','items':['c','d']},{'name':'z','items':['d','e','f']}]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'size':3,'items':['a','b','c','d','e','f']",
        "'size':3,'groups':[{'name':'x','size':1,'items':['a','b','c']},{'name':'y','size':3,'items':['d','e','f']}]",
        SLOTS
      })
  void greedyEarnsWhatItsDefinitionGives(String constraint) {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("{'configure':{" + constraint + "}}"));
    for (int round = 0; round < 300; round++) {
      String favourite = round < 150 ? "a" : "b";
      lines.add(
          Stream.of("a", "b", "c", "d", "e", "f")
              .map(
                  id ->
                      "'"
                          + id
                          + "':"
                          + (1 + random.nextInt(id.equals(favourite) ? 2 << 20 : 1 << 20)))
              .collect(Collectors.joining(",", "{'reward':{'bestOf':[{", "}]}}")));
    }
    History history = history(lines.stream());
    History.Stretch stretch = history.stretches().get(0);
    assertThat(measure(history, greedy(7)).mean()).isEqualTo(byDefinition(stretch, 7));
    assertThat(measure(history, GREEDY).mean())
        .isEqualTo(
            IntStream.of(300, 200, 50)
                .mapToDouble(w -> byDefinition(stretch, w))
                .max()
                .orElseThrow());
  }

  @Test
  void greedyStillFollowsAShiftOnceItsWorkIsRationed() {
    // b leads after 30,001 rounds. By then solves are rationed, so it is late by up to a fiftieth.
    List<Event> events = new ArrayList<>(List.of(Json.event("{'configure':{'size':1}}")));
    events.addAll(Collections.nCopies(15_000, Json.event(request("a"))));
    events.addAll(Collections.nCopies(20_000, Json.event(request("b"))));
    double earned = 35_000 * measure(History.of("t", events, SETTINGS), greedy(50_000)).mean();
    assertThat(earned).isBetween(19_999 - 30_000 / 50.0, 19_980.0);
  }

  @Test
  void lruHitsExactlyWhereFewerItemsThanItsSizeCameBetween() {
    Random random = new Random(2);
    List<String> ids = random.ints(500, 0, 12).mapToObj(Integer::toString).toList();
    double hits = 0;
    for (int t = 0; t < ids.size(); t++) {
      int last = ids.subList(0, t).lastIndexOf(ids.get(t));
      hits += last >= 0 && ids.subList(last + 1, t).stream().distinct().count() < 5 ? 1 : 0;
    }
    History history =
        history(
            Stream.concat(
                Stream.of("{'configure':{'size':5}}"), ids.stream().map(RivalsTest::request)));
    assertThat(measure(history, LRU).traffic())
        .isEqualTo(new Traffic(hits / 500, (500 - hits) / 500, 0));
  }

  @Test
  void onAVeryLargeCacheQuickerRivalsTakeThePlaceOfTopN() {
    Event configure = Json.event("{'configure':{'size':50000,'emit':'changes'}}");
    configure.getConfigure().setItems(IntStream.range(0, 50_000).mapToObj(i -> "" + i).toList());
    List<Event> events = new ArrayList<>(List.of(configure));
    events.addAll(Collections.nCopies(20_001, Json.event(request("0"))));
    EvaluationPlan plan =
        new EvaluationPlan(List.of(LRU, Contender.of("topN")), 1, SETTINGS, true, true).withLag(0);
    TenantReport report = Evaluation.run("t", events, plan, Evaluation.Progress.NONE);
    assertThat(report.skipped()).extracting(TenantReport.Skipped::label).containsExactly("topN");
    assertThat(report.rivals()).extracting(LearnerReport::label).containsExactly("gdsf", "s3fifo");
  }

  @Test
  void lruEvictsWithinAFullGroup() {
    String groups =
        "{'configure':{'groups':[{'name':'x','size':1,'prefix':'x'},{'name':'y','size':1,'prefix':'y'}]}}";
    assertThat(earnings(LRU, groups, "y1", "x1", "x2", "y1", "x1", "z", "x1"))
        .containsExactly(0, 0, 0, 1, 0, 0, 1);
  }

  @Test
  void rivalsObeyExclusionsAndKeepWhatTheyKnowUntilRemoved() {
    String[] lines = {
      "{'configure':{'size':1,'items':['a','b','c'],'start':['b']}}",
      "b",
      "{'configure':{'size':1,'items':['b','c','a']}}",
      "b",
      "{'configure':{'size':1,'items':['c','a','b']}}",
      "b",
      "{'availability':{'exclude':['b']}}",
      "b",
      "a",
      "a",
      "{'remove':{}}",
      "a",
      "a"
    };
    for (Contender rival : List.of(LRU, GREEDY)) {
      assertThat(earnings(rival, lines)).as(rival.label()).containsExactly(1, 1, 1, 0, 0, 1, 0, 1);
    }
  }

  @Test
  void rivalsFollowPutsAndDrops() {
    String putB = "{'catalogue':{'put':[{'item':'b'}]}}";
    String[] lines = {
      "{'configure':{'size':1,'items':['a'],'start':['a']}}",
      "b",
      putB,
      "a",
      "b",
      "b",
      "{'catalogue':{'drop':['b']}}",
      "b",
      "b",
      putB,
      "b",
      "b"
    };
    for (Contender rival : List.of(LRU, greedy(1))) {
      assertThat(earnings(rival, lines)).as(rival.label()).containsExactly(0, 1, 0, 1, 0, 0, 0, 1);
    }
  }

  @Test
  void greedyWaitsForTheEndOfABatch() {
    assertThat(earnings(greedy(1), "{'configure':{'size':1,'batch':2}}", "a", "a", "a", "a"))
        .containsExactly(0, 2);
  }

  @Test
  void aLoadIsFreeOnlyWithin25RequestsOfOneForIt() {
    for (int between : new int[] {24, 25}) {
      History history =
          history(
              Stream.of(
                      Stream.of("{'configure':{'size':1}}", request("a")),
                      Stream.generate(() -> request("b")).limit(between),
                      Stream.of("{'availability':{'exclude':['b']}}"))
                  .flatMap(lines -> lines));
      // It loads a, then b, and a again when b is excluded.
      Traffic traffic = measure(history, Contender.topN(0.5)).traffic();
      assertThat(traffic.loads()).isEqualTo(3.0 / (between + 1));
      assertThat(traffic.net())
          .isCloseTo((between - 1.0 - (between == 25 ? 1 : 0)) / (between + 1), within(1e-12));
    }
  }

  @Test
  void lruRefusesWhatIsNoCache() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> earnings(LRU, "{'reward':{'linear':{'a':1,'b':1}}}"))
        .withMessageContaining("single requests");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> earnings(LRU, "{'configure':{" + SLOTS + "}}", "a"))
        .withMessageContaining("size or groups");
  }

  @Test
  void requestsOfUnequalWorthMeetLruButAreRankedByReward() {
    EvaluationPlan plan =
        new EvaluationPlan(List.of(Contender.of("topN")), 3, SETTINGS, true, true);
    List<Event> events =
        Stream.of(
                "{'configure':{'size':2}}",
                request("a"),
                request("b"),
                "{'reward':{'linear':{'a':2}}}")
            .map(Json::event)
            .toList();
    TenantReport report = Evaluation.run("t", events, plan, Evaluation.Progress.NONE);
    assertThat(report.rankedByNetHits()).isFalse();
    assertThat(report.rivals())
        .extracting(LearnerReport::label)
        .containsExactly("topN:decay=0.98", "topN:decay=0.94", "topN:decay=0.7", "lru");
  }

  @Test
  void aQuickPlanSkipsWhatGrowsWithTheCatalogue() {
    List<Event> events =
        Stream.concat(
                Stream.of("{'configure':{'size':1,'items':" + Json.numbered(50_000) + "}}"),
                Stream.generate(() -> request("a")).limit(1_001))
            .map(Json::event)
            .toList();
    EvaluationPlan plan =
        new EvaluationPlan(List.of(Contender.of("oga"), LRU), 1, SETTINGS, false, true);
    TenantReport report = Evaluation.run("t", events, plan, Evaluation.Progress.NONE);
    assertThat(report.skipped()).extracting(TenantReport.Skipped::label).containsExactly("oga");
    assertThat(report.learners()).extracting(LearnerReport::label).containsExactly("lru");
  }

  private static double byDefinition(History.Stretch stretch, int window) {
    List<Reward> rewards = List.copyOf(stretch.rewards());
    int[] set = solved(stretch.matroid(), List.of());
    double total = 0;
    for (int round = 1; round <= rewards.size(); round++) {
      total += value(rewards.subList(round - 1, round), set);
      if (round <= 50 || round % 10 == 0) {
        set = solved(stretch.matroid(), rewards.subList(Math.max(0, round - window), round));
      }
    }
    return total / rewards.size();
  }

  private static int[] solved(Matroid matroid, List<Reward> rewards) {
    int[] set = {};
    while (set.length < matroid.rank()) {
      int[] before = set;
      int best =
          IntStream.range(0, matroid.items())
              .filter(
                  i -> Arrays.binarySearch(before, i) < 0 && matroid.isIndependent(with(before, i)))
              .boxed()
              .max(
                  Comparator.<Integer>comparingDouble(i -> value(rewards, with(before, i)))
                      .thenComparingDouble(i -> value(rewards, new int[] {i}))
                      .thenComparingInt(i -> -i))
              .orElseThrow();
      set = with(set, best);
    }
    return set;
  }

  private static int[] with(int[] set, int item) {
    return IntStream.concat(Arrays.stream(set), IntStream.of(item)).sorted().toArray();
  }

  private static double value(List<Reward> rewards, int[] set) {
    double total = 0;
    for (Reward reward : rewards) {
      total +=
          reward.value(
              Arrays.stream(reward.items())
                  .mapToDouble(i -> Arrays.binarySearch(set, i) < 0 ? 0 : 1)
                  .toArray());
    }
    return total;
  }

  /** Returns what each round earned. A line that is no event is a request for that id. */
  private static int[] earnings(Contender contender, String... lines) {
    History history =
        history(Stream.of(lines).map(line -> line.startsWith("{") ? line : request(line)));
    List<Double> totals = measure(history, contender).rewardCurve();
    return IntStream.range(0, totals.size())
        .map(i -> (int) (totals.get(i) - (i == 0 ? 0 : totals.get(i - 1))))
        .toArray();
  }

  private static Contender greedy(int window) {
    return new Contender(
        "greedy", LearnerSettings.newBuilder().setType("greedy").setWindow(window).build(), null);
  }

  private static String request(String id) {
    return "{'reward':{'linear':{'" + id + "':1}}}";
  }

  private static History history(Stream<String> lines) {
    return History.of("t", lines.map(Json::event).toList(), SETTINGS);
  }

  private static LearnerReport measure(History history, Contender contender) {
    return Evaluation.measure("t", history, contender, 1, SETTINGS);
  }
}
