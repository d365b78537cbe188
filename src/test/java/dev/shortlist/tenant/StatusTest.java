package dev.shortlist.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.schema.Decision;
import dev.shortlist.tenant.internal.ledger.RewardHistory;
import dev.shortlist.tenant.internal.ranking.ItemTable;
import dev.shortlist.tenant.internal.ranking.Status;
import dev.shortlist.testing.Json;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatusTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void eachPointOfTheHistoryIsWhatItsRoundsEarned(int batch) {
    var shop = new Watched("{'size':2,'items':" + Json.numbered(300) + ",'batch':" + batch + "}");
    var luck = new SplittableRandom(batch);
    double[] byRound = new double[2_001];
    for (int i = 0; i < 2_000; i++) {
      byRound[1 + i / batch] +=
          shop.accept("{'reward':{'linear':{'%d':%d}}}", luck.nextInt(4), luck.nextInt(9)).earned();
      if (luck.nextInt(400) == 0) {
        shop.restart();
      }
      if (luck.nextInt(i < 600 ? 2 : 100) == 0) {
        List<RewardHistory.Point> points = shop.status().history();
        assertThat(points).hasSizeBetween(Math.min(i / batch + 1, 65), 128);
        int round = 0;
        for (RewardHistory.Point point : points) {
          double sum = Arrays.stream(byRound, round + 1, (int) point.round() + 1).sum();
          assertThat(point.reward()).isCloseTo(sum / (point.round() - round), within(1e-9));
          round = (int) point.round();
        }
        assertThat(round).isEqualTo(1 + i / batch);
      }
    }
  }

  @Test
  void countsEventsByTheirFateAndEarningsThatNoDecisionToldOf() {
    var shop = new Watched("{'size':2,'items':['a','b'],'awaitClicks':2,'emit':'onChange'}");
    Stream.of("u", "v", "w").forEach(id -> shop.rank(id, ""));
    shop.rank("x", "'peek':true");
    for (String id : List.of("w", "w", "u", "unheard of")) {
      shop.accept("{'click':{'impression':'%s','item':'a','value':50}}", id);
    }
    shop.accept("{'id':'o','conversion':{'impression':'w','item':'a','value':3}}");
    shop.restart();

    Status status = shop.status();
    status.counts().values().removeIf(count -> count == 0);
    assertThat(status.counts())
        .isEqualTo(
            Map.of(
                "accepted", 9L,
                "impression", 3L,
                "click", 4L,
                "conversion", 1L,
                "repeatedClick", 1L,
                "lateClick", 1L,
                "waiting", 1L));
    assertThat(status.totalEarned()).isEqualTo(53);
    assertThat(status.history()).map(RewardHistory.Point::reward).containsExactly(0.0, 0.0, 53.0);
  }

  @Test
  void anItemsEvidenceFollowsItThroughAConfigureAndEndsWithADrop() {
    var shop = new Watched("{'size':1,'items':['a','b','c']}");
    shop.accept("{'id':'v','impression':{'items':['b','c']}}");
    shop.accept("{'outcome':{'round':1,'items':['b'],'values':{'b':2}}}");
    shop.accept("{'configure':{'size':1,'items':['c','new','b']}}");
    shop.snapshot();
    shop.accept("{'click':{'impression':'v','item':'b'}}");
    shop.accept("{'id':'o','conversion':{'impression':'v','item':'b','value':10}}");
    shop.accept("{'catalogue':{'drop':['c'],'put':[{'item':'c'}]}}");

    for (int pass = 0; pass < 2; pass++, shop.restart()) {
      assertThat(shop.items())
          .map(row -> "%s %d %d %s".formatted(row.item(), row.views(), row.clicks(), row.earned()))
          .containsExactlyInAnyOrder("b 2 2 13.0", "c 0 0 0.0", "new 0 0 0.0");
    }
  }

  @Test
  void saysWhyEachItemIsNotShownAndSharesARewardAmongThoseThatAre() {
    var shop =
        new Watched(
            "{'groups':[{'name':'x','size':1,'items':['x1','x2','x3','x4']},"
                + "{'name':'y','size':1,'items':['y1','y2','y3']}],'start':['x1','y1']}");
    shop.accept("{'availability':{'exclude':['x4']}}");
    for (int i = 0; i < 100; i++) {
      shop.accept("{'reward':{'linear':{'x1':9,'x2':7,'y1':5,'x3':3,'y2':2,'x4':1}}}");
      shop.snapshot();
    }

    assertThat(shop.items())
        .map(row -> row.item() + " " + row.state() + " " + Math.round(row.earned()))
        .containsExactly(
            "x1 shown 900",
            "x2 groupFull 0",
            "y1 shown 500",
            "x3 behind 0",
            "y2 behind 0",
            "x4 excluded 0",
            "y3 untried 0");
    ItemTable.Page page = shop.snapshot().items(id -> true, ItemTable.State.BEHIND, 1, 5);
    assertThat(page.rows()).map(ItemTable.Row::item).containsExactly("y2");
    assertThat(page.total()).isEqualTo(2);
  }

  @Test
  void theItemsThatAreShownAreTheSetHoweverLarge() {
    var shop = new Watched("{'size':1500,'emit':'changes'}");
    Set<String> set = new HashSet<>();
    var luck = new SplittableRandom(1);
    for (int i = 1; i <= 5_000; i++) {
      for (Decision change :
          shop.accept("{'reward':{'linear':{'%d':1}}}", luck.nextInt(3_000)).decisions()) {
        change.getRemoved().forEach(set::remove);
        set.addAll(change.getAdded());
      }
      if (i % 250 == 0) {
        assertThat(
                shop.snapshot().items(id -> true, ItemTable.State.SHOWN, 0, 2_000).rows().stream()
                    .map(ItemTable.Row::item)
                    .collect(Collectors.toSet()))
            .isEqualTo(set);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0,101,100", "80,101,", "0,3,", "500,21,20"})
  void tellsTheLagWhereItDiffersMuch(int configured, int roundsPerCheckpoint, Long told) {
    var shop = new Watched("{'lag':" + configured + "}");
    for (int round = 1; round <= 6 * roundsPerCheckpoint; round++) {
      shop.accept("{'reward':{}}");
      if (round % roundsPerCheckpoint == 0) {
        shop.snapshot();
      }
    }

    assertThat(shop.status().observedLag()).isEqualTo(told);
  }
}
