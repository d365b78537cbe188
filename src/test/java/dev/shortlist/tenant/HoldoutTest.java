package dev.shortlist.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.ledger.HoldoutLift;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoldoutTest {
  private static final String SHELF = "'size':2,'items':['a','b','c','d']";
  private static final String HALF = SHELF + ",'holdout':{'share':0.5,'items':['old','a','b']}";
  private static final String CLICK = "{'click':{'impression':'%s','item':'%s'}}";

  @Test
  void aVisitorKeepsTheirArmInTheJobAndOnTheServerAndIsNotStored() {
    var shop = new Watched("{" + SHELF + ",'holdout':{'share':0.2,'items':['old']}}");
    int heldOut = 0;
    for (int i = 0; i < 2_000; i++) {
      String visitor = "'visitor':'person-" + i + "'";
      String arm = shop.rank("first" + i, visitor).getArm();
      var peek = (Step.Rank) EventReader.read(Json.event("{'rank':{'peek':true," + visitor + "}}"));
      assertThat(shop.rank("again" + i, visitor).getArm()).isEqualTo(arm);
      assertThat(shop.snapshot().rank(peek).getArm()).isEqualTo(arm);
      assertThat(shop.rank("look" + i, "'peek':true").getArm()).isEqualTo("shortlist");
      heldOut += arm.equals("holdout") ? 1 : 0;
      assertThat(i % 50 == 0 ? shop.checkpoint() : "").doesNotContain("person-");
    }
    // Three standard deviations of the binomial.
    assertThat(heldOut).isBetween(400 - 54, 400 + 54);
    assertThat(shop.status().lift().holdout().visits()).isEqualTo(2L * heldOut);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'peek':false                       | old b
          'exclude':['old']                  | b c
          'only':['c','d']                   | c
          'size':1                           | old
          'pin':[{'item':'b','place':1}]     | b old
          """)
  void theHoldOutsShelfKeepsToTheRequestAndToWhatIsInStock(String request, String shelf) {
    var shop =
        new Watched("{" + SHELF + ",'holdout':{'share':1,'items':['gone','old','a','b','c']}}");
    shop.snapshot();
    shop.accept("{'availability':{'exclude':['a','gone']}}");
    var asked = (Step.Rank) EventReader.read(Json.event("{'id':'v','rank':{" + request + "}}"));

    assertThat(shop.snapshot().rank(asked).getItems()).containsExactly(shelf.split(" "));
    assertThat(shop.rank("v", request).getItems()).containsExactly(shelf.split(" "));
  }

  @Test
  void clicksAndLateConversionsCountForTheirImpressionsArmAcrossRestarts() {
    var shop = new Watched("{" + HALF + ",'awaitClicks':5}");
    Map<String, Double> earned = new HashMap<>();
    Map<String, Integer> visits = new HashMap<>();
    List<Ranking> shelves = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      Ranking shelf = shop.rank("v" + i, "'visitor':'p" + i % 90 + "'");
      shelves.add(shelf);
      shop.accept(CLICK, "v" + i, shelf.getItems().get(0));
      visits.merge(shelf.getArm(), 1, Integer::sum);
      earned.merge(shelf.getArm(), 1.0, Double::sum);
      if (i >= 100) {
        Ranking old = shelves.get(i - 100);
        shop.accept(
            "{'id':'o%d','conversion':{'impression':'v%d','item':'%s','value':%d}}",
            i, i - 100, old.getItems().get(0), i);
        earned.merge(old.getArm(), (double) i, Double::sum);
      }
      if (i % 7 == 0) {
        shop.restart();
      }
    }

    HoldoutLift lift = shop.status().lift();
    assertThat(lift.holdout().earned()).isEqualTo(earned.get("holdout"));
    assertThat(lift.shortlist().earned()).isEqualTo(earned.get("shortlist"));
    assertThat(lift.estimate())
        .isCloseTo(
            earned.get("shortlist")
                    / visits.get("shortlist")
                    / (earned.get("holdout") / visits.get("holdout"))
                - 1,
            within(1e-12));
    assertThat(lift.shortlist().cohorts() + lift.holdout().cohorts()).isBetween(70, 90);
  }

  @Test
  void theCallersOwnShelfIsOneVisitOfItsVisitorWhicheverComesFirst() {
    var shop = new Watched("{" + SHELF + ",'holdout':{'share':1}}");
    String shown = "{'id':'%s','impression':{'items':['old'],'arm':'holdout'}}";
    for (int i = 0; i < 50; i++) {
      assertThat(shop.rank("v" + i, "'visitor':'ann'").getItems()).isEmpty();
      assertThat(shop.apply("{'id':'v%d','rank':{}}", i)).isEqualTo(new Result.Duplicate());
      shop.restart();
      shop.accept(shown, "v" + i);
      shop.accept(CLICK, "v" + i, "old");

      shop.accept(shown, "w" + i);
      shop.accept(
          "{'id':'w%d','impression':{'items':[],'arm':'holdout','cohort':7,'announced':true}}", i);
    }
    shop.rank("never reported", "'visitor':'bob'");

    assertThat(shop.status().round()).isEqualTo(101);
    HoldoutLift.Arm arm = shop.status().lift().holdout();
    assertThat(List.<Object>of(arm.visits(), arm.earned(), arm.cohorts()))
        .containsExactly(100L, 50.0, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'size':1,'holdout':{'share':0.5,'items':['old','a','b']}          | 1 | 1
          'size':2,'holdout':{'share':0.4,'items':['old','a','b']}          | 2 | 0
          'size':2,'holdout':{'share':0.5,'items':['a','b']}                | 2 | 0
          'size':2,'holdout':{'share':0.5,'items':['old','a','b']},'seed':1 | 2 | 0
          """)
  void onlyAnotherHoldoutOrSeedStartsAfresh(String configure, long since, double earned) {
    var shop = new Watched("{" + HALF + "}");
    shop.accept("{'id':'v','impression':{'items':['a'],'arm':'shortlist'}}");
    shop.accept("{'configure':{" + configure + "}}");
    shop.accept(CLICK, "v", "a");

    assertThat(shop.status().lift().sinceRound()).isEqualTo(since);
    assertThat(shop.status().lift().shortlist().earned()).isEqualTo(earned);
    shop.accept("{'configure':{}}");
    assertThat(shop.status().lift()).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'configure':{'holdout':{'share':10}}                          | configure.holdout.share is 10
          'configure':{'holdout':{'share':0.1,'items':[]}}              | configure.holdout.items has 0
          'configure':{'holdout':{'share':0.1,'items':['a','a']}}       | configure.holdout.items[1] repeats
          'impression':{'items':[],'arm':'holdot'}                      | impression.arm is "holdot"; did you mean
          'impression':{'items':[],'cohort':1}                          | impression.arm is missing
          'impression':{'items':['a'],'arm':'holdout','announced':true} | impression.items must be empty
          'reward':{},'remember':200001                                 | remember is 200001
          """)
  void badInputIsNamed(String event, String message) {
    var refused = (Result.Rejected) new Watched("{}").apply("{'id':'e'," + event + "}");

    assertThat(refused.message()).startsWith(message);
  }
}
