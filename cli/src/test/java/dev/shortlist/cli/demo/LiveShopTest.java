package dev.shortlist.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiveShopTest {
  private final LiveShop shop = new LiveShop(0);

  @Test
  void shortlistBeatsTheOldShelfWithinTheFirstSeason() {
    var tenant = new Tenant("shop", TenantSettings.standard());
    apply(tenant, shop.configure());
    Map<String, IntSummaryStatistics> clicks = new HashMap<>();
    while (!shop.turnSeason()) {
      for (Decision answer : shop.arrivals().stream().map(rank -> apply(tenant, rank)).toList()) {
        List<Event> visit = shop.visit(answer);
        visit.forEach(event -> apply(tenant, event));
        clicks
            .computeIfAbsent(
                visit.get(0).getImpression().getArm(), arm -> new IntSummaryStatistics())
            .accept(visit.size() - 1);
      }
    }
    assertThat(clicks.get("shortlist").getAverage())
        .isGreaterThan(1.3 * clicks.get("holdout").getAverage());
  }

  @Test
  void theOldShelfSellsLessOnceTastesHaveChanged() {
    List<String> shelf = shop.configure().getConfigure().getHoldout().getItems();
    List<Long> changes = new ArrayList<>();
    var clicks = List.of(new IntSummaryStatistics(), new IntSummaryStatistics());
    while (changes.size() < clicks.size()) {
      for (Event rank : shop.arrivals()) {
        var answer = new Decision();
        answer.setCause(rank.getId());
        answer.setRanking(new Ranking(shelf, List.of(), "holdout"));
        clicks.get(changes.size()).accept(shop.visit(answer).size() - 1);
      }
      if (shop.turnSeason()) {
        changes.add(shop.visits());
      }
    }
    assertThat(changes).containsExactly(10_000L, 30_000L);
    assertThat(clicks.get(1).getAverage()).isLessThan(0.9 * clicks.get(0).getAverage());
  }

  private static Decision apply(Tenant tenant, Event event) {
    event.setTenant("shop");
    return ((Result.Accepted) tenant.apply(event)).decisions().get(0);
  }
}
