package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.testing.Json;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClicksTest {
  private static final String SHELF = "{'size':2,'items':['a','b','c','d']";

  @ParameterizedTest
  @ValueSource(strings = {"auto", "thompson", "topN"})
  void eachClickCountsOnceIfItsImpressionIsNearEnough(String learner) {
    int awaited = 5;
    Random random = new Random(1);
    Tenant tenant =
        tenant(SHELF + ",'awaitClicks':" + awaited + ",'learner':{'type':'" + learner + "'}}");
    Set<String> inTime = new HashSet<>();
    Set<String> tooLate = new HashSet<>();
    long unmatched = 0;
    for (int next = 1; next <= 600; next++) {
      tenant =
          random.nextInt(4) == 0
              ? Tenant.restore(tenant.save(), TenantSettings.standard())
              : tenant;
      // From seven impressions late to two early, so that no more than five clicks ever wait.
      int named = next + 1 - random.nextInt(9);
      String click =
          "{'click':{'impression':'v%d','item':'%s'}}"
              .formatted(named, random.nextBoolean() ? "a" : "b");
      boolean late = named < Math.max(1, next - awaited);
      if (next % 2 == 0 && !(late && tooLate.contains(click))) {
        (late ? tooLate : inTime).add(click);
        Result.Accepted result = accept(tenant, event(click));
        assertThat(result.decision().getRound()).as("a click is no round").isEqualTo(next);
        unmatched += result.unmatchedClicks();
      }
      Result.Accepted result =
          accept(tenant, event("{'id':'v" + next + "','impression':{'items':['b','a']}}"));
      unmatched += result.unmatchedClicks();
    }
    Decision last = decide(tenant, "{'id':'v601','impression':{'items':['b','a']}}");
    assertThat(last.getTotalEarned()).isEqualTo(inTime.size());
    assertThat(tooLate).isNotEmpty();
    assertThat(unmatched + tenant.waitingClicks())
        .isBetween(tooLate.size() - 1L, (long) tooLate.size());
  }

  @Test
  void aClickFindsItsItemAfterTheCatalogueWasRenumbered() {
    Tenant tenant = tenant("{'size':1,'items':['a','b','c'],'learner':{'type':'topN'}}");
    decide(tenant, "{'id':'v','impression':{'items':['c']}}");
    decide(tenant, "{'configure':{'size':1,'items':['b','c','a'],'learner':{'type':'topN'}}}");
    assertThat(decide(tenant, "{'click':{'impression':'v','item':'c','value':2.5}}").getEarned())
        .isEqualTo(2.5);
    assertThat(decide(tenant, "{'reward':{}}").getItems()).containsExactly("c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'impression':{'items':['a']}                                 | id
      'id':'w','impression':{'items':['a','a']}                    | impression.items
      'id':'w','impression':{'items':['a','b'],'positions':[1]}    | impression.positions
      'id':'w','impression':{'items':['a','b'],'positions':[2,2]}  | impression.positions
      'id':'w','impression':{'items':['a'],'positions':[0]}        | impression.positions
      'id':'w','impression':{'items':['a'],'probabilities':[0]}    | impression.probabilities
      'click':{'impression':'v','item':'c'}                        | click.item
      'click':{'impression':'','item':'a'}                         | click.impression
      'click':{'impression':'v','item':'a','value':-1}             | click.value
      'configure':{'order':'worst'}                                | configure.order
      'configure':{'awaitClicks':0}                                | configure.awaitClicks
      """)
  void aBadEventNamesItsFieldAndChangesNothing(String body, String field) {
    Tenant tenant = tenant(SHELF + "}");
    decide(tenant, "{'id':'v','impression':{'items':['a','b']}}");
    byte[] before = tenant.save();
    assertThat(tenant.apply(event("{" + body + "}")))
        .isInstanceOfSatisfying(
            Result.Rejected.class, rejected -> assertThat(rejected.field()).startsWith(field));
    assertThat(tenant.save()).isEqualTo(before);
  }

  @Test
  void aNewOrderIsAChange() {
    Tenant tenant = tenant("{'size':2,'items':['a','b'],'order':'best','emit':'onChange'}");
    accept(tenant, event("{'reward':{'linear':{'a':1}}}"));
    Decision decision = decide(tenant, "{'reward':{'linear':{'b':5}}}");
    assertThat(decision.getItems()).containsExactly("b", "a");
    assertThat(decision.getAdded()).isEmpty();
    assertThat(accept(tenant, event("{'reward':{'linear':{'b':5}}}")).decision()).isNull();
  }

  @Test
  void theChancesAtEachPlaceAreTrue() {
    Tenant tenant = tenant("{'size':3,'order':'best','items':" + Json.numbered(6) + "}");
    double[] repeats = new double[3];
    double[] stated = new double[3];
    Decision before = null;
    for (int visit = 0; visit < 6_000; visit++) {
      Decision decision = decide(tenant, "{'id':'%d','impression':{'items':[]}}".formatted(visit));
      for (int place = 0; place < 3 && before != null; place++) {
        // While y stands still, a draw repeats the one before with that one's chance.
        repeats[place] +=
            decision.getItems().get(place).equals(before.getItems().get(place)) ? 1 : 0;
        stated[place] += before.getPlaceProbabilities().get(place);
      }
      before = decision;
    }
    for (int place = 0; place < 3; place++) {
      assertThat(repeats[place])
          .isCloseTo(stated[place], within(4 * Math.sqrt(stated[place]) + 6_000 / 48.0 / 6));
    }
  }

  @Test
  void oneOutcomeDoesNotMakeATenantOfRewardsRandom() {
    Tenant tenant = tenant("{'size':2,'items':" + Json.numbered(50) + "}");
    Decision last = decide(tenant, "{'outcome':{'round':1,'items':['1','2'],'values':{}}}");
    for (int round = 0; round < 200; round++) {
      last = decide(tenant, "{'reward':{'linear':{'7':1,'8':1}}}");
    }
    assertThat(last.getTotalEarned()).isGreaterThan(390);
  }

  @Test
  void oneClickAtASmallChanceOutweighsNothing() {
    Tenant tenant = tenant("{'size':1,'items':['a','b','c','d','e']}");
    Decision last =
        decide(
            tenant,
            "{'outcome':{'round':1,'items':['a'],'probabilities':[0.0001],'values':{'a':1}}}");
    for (int round = 0; round < 2_000; round++) {
      char item = (char) ('a' + round % 5);
      int click = round / 5 % (item == 'e' ? 5 : 40) == 0 ? 1 : 0;
      last =
          decide(
              tenant,
              "{'outcome':{'round':1,'items':['%s'],'probabilities':[0.2],'values':{'%s':%d}}}"
                  .formatted(item, item, click));
    }
    assertThat(last.getItems()).containsExactly("e");
    assertThat(last.getProbabilities()).containsExactly(1.0);
  }

  @Test
  void anOrderedShelfStartsInTheOrderOfItsStartAndKeepsItForTheFirstVisits() {
    Tenant tenant = tenant("{'size':3,'items':" + Json.numbered(50) + "}");
    Decision first =
        decide(
            tenant,
            "{'configure':{'size':3,'order':'best','start':['7','3','5'],'items':"
                + Json.numbered(50)
                + "}}");
    assertThat(first.getItems()).containsExactly("7", "3", "5");

    for (int visit = 0; visit < 10; visit++) {
      Decision next =
          decide(tenant, "{'id':'%d','impression':{'items':['7','3','5']}}".formatted(visit));
      assertThat(next.getItems()).filteredOn(first.getItems()::contains).hasSizeGreaterThan(1);
    }
  }

  @Test
  void aNewItemGetsATrialAndCanWin() {
    Random random = new Random(2);
    Tenant tenant = tenant("{'size':2}");
    Decision shown = decide(tenant, "{'availability':{'include':" + Json.numbered(30) + "}}");
    for (int visit = 0; visit < 8_000; visit++) {
      if (visit == 5_000) {
        decide(tenant, "{'availability':{'include':['new']}}");
      }
      Map<String, Double> clicks = new HashMap<>();
      for (String item : shown.getItems()) {
        clicks.put(
            item,
            random.nextDouble() < (item.equals("new") ? 0.4 : item.length() == 1 ? 0.2 : 0.02)
                ? 1.0
                : 0);
      }
      Event event = new Event();
      event.setOutcome(
          new dev.shortlist.schema.Outcome(
              shown.getRound(), shown.getItems(), List.of(), null, clicks));
      shown = decide(tenant, event);
    }
    assertThat(shown.getItems()).contains("new");
  }
}
