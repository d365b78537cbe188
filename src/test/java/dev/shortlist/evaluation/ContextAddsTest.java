package dev.shortlist.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ContextAddsTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();
  private static final String CONFIGURE = "{'configure':{'size':1,'items':['0','1','2'],'lag':%d}}";

  @ParameterizedTest
  @ValueSource(ints = {0, 20})
  void eachRewardScoresTheRankingOfATenantThatHasHeardOfTheRewardsALagBeforeIt(int lag) {
    int[] kinds = new Random(1).ints(300, 0, 3).toArray();
    List<Event> events = new ArrayList<>(List.of(Json.event(CONFIGURE.formatted(lag))));
    Tenant late = new Tenant("t", SETTINGS);
    Tenant common = new Tenant("t", SETTINGS);
    Json.accept(late, events.get(0));
    Json.accept(common, events.get(0));
    double personal = 0;
    double shared = 0;
    for (int t = 0; t < kinds.length; t++) {
      String context = "'context':{'kind':'%d'}".formatted(kinds[t]);
      Decision peek = Json.decide(late, "{" + context + ",'rank':{'peek':true}}");
      personal += peek.getRanking().getItems().contains("" + kinds[t]) ? 1 : 0;
      events.add(Json.event("{%s,'reward':{'linear':{'%d':1}}}".formatted(context, kinds[t])));
      shared += Json.accept(common, events.get(t + 1)).earned();
      if (t >= lag) {
        Json.accept(late, events.get(t + 1 - lag));
      }
    }

    assertThat(personal).isGreaterThan(1.5 * shared);
    for (String learner : List.of("auto", "random")) {
      assertThat(run(events, learner).context())
          .isEqualTo(new ContextReport<>(personal / kinds.length, shared / kinds.length));
    }
  }

  /** A visitor clicks their own item at 0.6 and the others at 0.1, so one shelf earns 0.8 / 3. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRandomLogShowsWhatContextAdds(boolean asOutcomes) {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>(List.of(Json.event(CONFIGURE.formatted(0))));
    for (int visit = 0; visit < 2000; visit++) {
      int kind = random.nextInt(3);
      int item = random.nextInt(3);
      boolean clicks = random.nextDouble() < (item == kind ? 0.6 : 0.1);
      String head = "{'id':'%d','context':{'kind':'%d'},".formatted(visit, kind);
      String shown = "'items':['%d'],'probabilities':[%s]".formatted(item, 1.0 / 3);
      events.add(
          Json.event(
              asOutcomes
                  ? head
                      + "'outcome':{'round':1,%s,'values':{'%d':%d}}}"
                          .formatted(shown, item, clicks ? 1 : 0)
                  : head + "'impression':{" + shown + "}}"));
      if (clicks && !asOutcomes) {
        events.add(Json.event("{'click':{'impression':'%d','item':'%d'}}".formatted(visit, item)));
      }
    }

    LogReport log = run(events, "random").log();
    Estimate shared = log.context().shared().estimate();

    assertThat(0.8 / 3).isBetween(shared.low(), shared.high());
    assertThat(log.context().personal().estimate().value()).isBetween(0.5, 0.65);
    assertThat(log.context().personal().judged()).isTrue();
    assertThat(log.context().shared()).isEqualTo(run(events, "auto").log().learners().get(0));
  }

  @Test
  void aNewItemIsJudgedByItsAttributes() {
    // Each item is shown once, and a visitor clicks the one of their genre.
    String put = "{'item':'%s%d','attributes':{'genre':'%1$s'}}";
    List<Event> events = new ArrayList<>(List.of(Json.event("{'configure':{'size':1}}")));
    Random random = new Random(1);
    for (int t = 0; t < 300; t++) {
      String genre = random.nextBoolean() ? "a" : "b";
      Stream.of(
              "{'catalogue':{'put':[%s,%s],'drop':['a%d','b%3$d']}}"
                  .formatted(put.formatted("a", t), put.formatted("b", t), t - 1),
              "{'id':'%d','context':{'likes':'%s'},'impression':{'items':['a%1$d','b%1$d']}}"
                  .formatted(t, genre),
              "{'click':{'impression':'%d','item':'%s%1$d'}}".formatted(t, genre))
          .forEach(line -> events.add(Json.event(line)));
    }

    assertThat(run(events, "auto").log().context().personal().estimate().value())
        .isGreaterThan(0.7);
  }

  @Test
  void aRankIsAVisitToTheShelfThatItGotAndAPeekIsNone() {
    List<Event> events =
        Stream.of(
                CONFIGURE.formatted(0),
                "{'id':'look','context':{'kind':'0'},'rank':{'peek':true}}",
                "{'id':'v','context':{'kind':'1'},'rank':{'only':['2']}}",
                "{'click':{'impression':'v','item':'2'}}")
            .map(Json::event)
            .toList();

    History history = History.of("t", events, SETTINGS);

    assertThat(history.events()).hasSize(1);
    assertThat(history.visits()).hasSize(1);
    assertThat(history.visits().get(0).items()).containsExactly("2");
    assertThat(history.visits().get(0).values()).containsExactly(1);
    assertThat(history.visits().get(0).ordered()).as("matched by place").isTrue();
    assertThat(history.contextOf(0)).isEqualTo(Map.of("kind", List.of("1")));
  }

  private static TenantReport run(List<Event> events, String learner) {
    EvaluationPlan plan =
        new EvaluationPlan(List.of(Contender.of(learner)), 1, SETTINGS, true, true);
    return Evaluation.run("t", events, plan, Evaluation.Progress.NONE);
  }
}
