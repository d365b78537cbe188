package dev.shortlist.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class LateSetsTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();
  private static final Contender LRU = Contender.of("lru");

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 30, 500})
  void aLateLruHoldsTheItemsThatWereTheNewestALagAgo(int lag) {
    List<String> ids = new Random(2).ints(300, 0, 40).mapToObj(Integer::toString).toList();
    double hits = 0;
    double loads = 0;
    double unrequested = 0;
    for (int t = 0; t < ids.size(); t++) {
      List<String> before = newest(ids, t - lag);
      hits += before.contains(ids.get(t)) ? 1 : 0;
      for (String id : newest(ids, t + 1 - lag)) {
        if (!before.contains(id)) {
          loads++;
          unrequested += ids.subList(Math.max(0, t - 24), t + 1).contains(id) ? 0 : 1;
        }
      }
    }
    Traffic expected = new Traffic(hits / 300, loads / 300, unrequested / 300);
    assertThat(run(requests("'size':5,'lag':" + lag, ids), plan(LRU)).learners().get(0).traffic())
        .isEqualTo(expected);
    assertThat(
            run(requests("'size':5,'lag':3", ids), plan(LRU).withLag(lag))
                .learners()
                .get(0)
                .traffic())
        .isEqualTo(expected);
  }

  @Test
  void aLateLearnerEarnsWhatItsTenantDoesWhateverHappensMeanwhile() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      List<Event> events = new ArrayList<>();
      Tenant tenant = new Tenant("t", SETTINGS);
      double earned = 0;
      for (int i = 0; i < 200; i++) {
        int item = random.nextInt(4) + i / 20;
        String configure =
            "{'configure':{'size':2,'items':%s,'lag':%d,'batch':%d}}"
                .formatted(
                    IntStream.range(0, 14).mapToObj(id -> "'" + id + "'").toList(),
                    random.nextInt(6),
                    1 + random.nextInt(3));
        List<String> lines =
            switch (i == 0 ? 0 : random.nextInt(40)) {
              case 0 -> List.of("{'remove':{}}", configure);
              case 1, 2 -> List.of(configure);
              case 3, 4 -> List.of("{'availability':{'exclude':['%d']}}".formatted(item));
              case 5, 6 -> List.of("{'catalogue':{'drop':['%d']}}".formatted(item));
              default ->
                  List.of("{'reward':{'bestOf':[{'%d':2,'%d':1}]}}".formatted(item, item + 1));
            };
        for (String line : lines) {
          events.add(Json.event(line));
          earned += ((Result.Accepted) tenant.apply(Json.event(line))).earned();
        }
      }
      assertThat(run(events, plan(Contender.configured())).learners().get(0).rewardCurve())
          .last()
          .isEqualTo(earned);
    }
  }

  @Test
  void aBatchThatAFullCatalogueEndsEarlyIsARoundOfTheLag() {
    List<Event> events = requests("'size':3,'maxItems':8,'batch':25,'lag':2", bursts(1000));
    Tenant tenant = new Tenant("t", SETTINGS);
    double earned = events.stream().mapToDouble(event -> Json.accept(tenant, event).earned()).sum();

    assertThat(tenant.restate().get(0).getRound()).isGreaterThan(1 + 1000 / 25);
    assertThat(run(events, plan(Contender.configured())).learners().get(0).rewardCurve())
        .last()
        .isEqualTo(earned);
  }

  @Test
  void aLagThatIsGivenIsAsIfItWereConfiguredForEveryLearner() {
    EvaluationPlan plan =
        new EvaluationPlan(
            List.of(Contender.of("auto"), Contender.of("greedy")), 1, SETTINGS, true, true);
    TenantReport given = run(requests("'size':3", bursts(400)), plan.withLag(20));
    assertThat(given).isEqualTo(run(requests("'size':3,'lag':20", bursts(400)), plan));
    assertThat(given.lag().supposed()).isFalse();
  }

  @Test
  void aSupposedLagShowsWhatARunWithItWould() {
    EvaluationPlan plan =
        new EvaluationPlan(List.of(Contender.of("auto")), 1, SETTINGS, true, true);
    for (int rounds : new int[] {100, 1000}) {
      List<Event> events = requests("'size':3", bursts(rounds));
      TenantReport prompt = run(events, plan);
      TenantReport late = run(events, plan.withLag(rounds / 10));
      LearnerReport rival =
          late.rivals().stream()
              .max(Comparator.comparingDouble(one -> one.score(true)))
              .orElseThrow();
      LearnerReport lru = prompt.rivals().get(prompt.rivals().size() - 1);
      assertThat(prompt.lag())
          .isEqualTo(new LagReport(rounds / 10, true, List.of(late.learners().get(0), rival), lru));
      assertThat(late.lag().localLru()).isEqualTo(lru);
      assertThat(run(events, plan.withLag(0)).lag()).isNull();
    }
    assertThat(run(requests("'size':3", bursts(99)), plan).lag()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"catalogue", "best"})
  void aLateShelfMatchesALogOnlyOnceItHasArrived(String order) {
    // The first set is a, and b takes its place at once. The log shows only b.
    List<Event> events =
        Stream.concat(
                Stream.of(
                    "{'configure':{'size':1,'items':['a','b'],'start':['a'],'order':'"
                        + order
                        + "'}}",
                    "{'availability':{'exclude':['a']}}"),
                IntStream.range(0, 10)
                    .mapToObj(i -> "{'id':'" + i + "','impression':{'items':['b']}}"))
            .map(Json::event)
            .toList();
    assertThat(
            run(events, plan(Contender.of("auto")).withLag(3))
                .log()
                .learners()
                .get(0)
                .estimate()
                .matched())
        .isCloseTo(7, within(1e-12));
  }

  /** Returns the five items that were requested last among the first so many requests. */
  private static List<String> newest(List<String> ids, int requests) {
    return IntStream.range(0, requests)
        .mapToObj(i -> ids.get(requests - 1 - i))
        .distinct()
        .limit(5)
        .toList();
  }

  /** Half of the requests are for lasting favourites, and half for items that last ten rounds. */
  private static List<String> bursts(int rounds) {
    Random random = new Random(4);
    return IntStream.range(0, rounds)
        .mapToObj(t -> random.nextBoolean() ? "old" + random.nextInt(3) : "new" + t / 10)
        .toList();
  }

  private static List<Event> requests(String configure, List<String> ids) {
    return Stream.concat(
            Stream.of("{'configure':{" + configure + "}}"),
            ids.stream().map(id -> "{'reward':{'linear':{'" + id + "':1}}}"))
        .map(Json::event)
        .toList();
  }

  private static EvaluationPlan plan(Contender contender) {
    return new EvaluationPlan(List.of(contender), 1, SETTINGS);
  }

  private static TenantReport run(List<Event> events, EvaluationPlan plan) {
    return Evaluation.run("t", events, plan, Evaluation.Progress.NONE);
  }
}
