package dev.shortlist.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tenants that a release saved go on in this build, and keep what they had learned. */
class SavedTenantsTest {
  // Room for another learner's draws. Losing what was learned costs far more.
  private static final double SHARE_OF_RELEASED = 0.95;
  private static final double TIMES_UNTRAINED = 1.15;

  private static final Set<String> HOLD_BACK = Set.of("onChange", "changes");

  static List<SavedTenant> all() throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<SavedTenant> all = new ArrayList<>();
    for (Path release : Pins.releases()) {
      for (String line : Pins.lines(release.resolve("tenants.jsonl.gz"))) {
        all.add(json.readValue(line, SavedTenant.class));
      }
    }
    return all;
  }

  static Stream<SavedTenant> auto() throws IOException {
    return all().stream().filter(saved -> saved.decisions().isEmpty());
  }

  static Stream<SavedTenant> others() throws IOException {
    return all().stream().filter(saved -> !saved.decisions().isEmpty());
  }

  static Stream<SavedTenant> awaiting() throws IOException {
    return all().stream().filter(saved -> !saved.awaited().isEmpty());
  }

  @ParameterizedTest
  @MethodSource("all")
  void goesOnWithoutAGap(SavedTenant saved) {
    Configure configure = Tenant.describe(saved.state(), Pins.SETTINGS).configure();
    MarketTenant shop = MarketTenant.restore(saved);
    double total = saved.totalEarned();
    for (int visit = saved.visits(); visit < saved.visits() + saved.market().trial; visit++) {
      Decision before = shop.shown();
      Result.Accepted result = shop.visit(visit);
      assertThat(result.earned()).isEqualTo(saved.market().earned(visit, before.getItems()));
      total += result.earned();
      Decision decision = result.decision();
      if ((visit + 1) % configure.getBatch() != 0) {
        assertThat(decision).as("a decision within a batch").isNull();
      } else if (decision != null || !HOLD_BACK.contains(String.valueOf(configure.getEmit()))) {
        assertThat(decision).as("the decision after %s", before).isNotNull();
        assertThat(decision.getRound()).isEqualTo(1 + (visit + 1) / configure.getBatch());
        assertThat(decision.getTotalEarned()).isEqualTo(total);
        assertThat(shop.shown().getItems()).noneMatch(saved.excluded()::contains);
      }
    }
    // A change that is never held back.
    String exclude = Market.quoted(shop.shown().getItems());
    Decision last = shop.send("'availability':{'exclude':" + exclude + "}").decision();
    assertThat(last.getTotalEarned()).isEqualTo(total);
    for (int i = 1; i < shop.told.size(); i++) {
      assertFollows(shop.told.get(i - 1), shop.told.get(i));
    }
  }

  @ParameterizedTest
  @MethodSource("awaiting")
  void stillJoinsItsClicksAndImpressions(SavedTenant saved) {
    MarketTenant shop = MarketTenant.restore(saved);
    for (SavedTenant.Awaited awaited : saved.awaited()) {
      assertThat(shop.accept(awaited.event()).earned())
          .as(awaited.event())
          .isEqualTo(awaited.earned());
    }
  }

  @ParameterizedTest
  @MethodSource("awaiting")
  void itsClicksCanConvert(SavedTenant saved) {
    MarketTenant shop = MarketTenant.restore(saved);
    // An awaited click earns nothing where the release had counted it already.
    List<String> clicks =
        saved.awaited().stream().filter(a -> a.earned() == 0).map(a -> a.event()).toList();
    assertThat(clicks).isNotEmpty();
    for (String click : clicks) {
      String purchase =
          click.replace("\"click\"", "\"id\":" + clicks.indexOf(click) + ",\"conversion\"");
      assertThat(shop.accept(purchase).earned()).as(purchase).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void stillKnowsItsRetries(SavedTenant saved) {
    assertThat(saved.retries().stream().map(MarketTenant.restore(saved)::apply))
        .isNotEmpty()
        .hasOnlyElementsOfType(Result.Duplicate.class);
  }

  @ParameterizedTest
  @MethodSource("all")
  void losesNothingWhenThisBuildSavesItAgain(SavedTenant saved) {
    MarketTenant direct = MarketTenant.restore(saved);
    MarketTenant resaved =
        new MarketTenant(saved, Tenant.restore(saved.restore().save(), Pins.SETTINGS));
    assertThat(resaved.trial(saved.visits())).isEqualTo(direct.trial(saved.visits()));
    assertThat(resaved.decisions).isEqualTo(direct.decisions);
  }

  @ParameterizedTest
  @MethodSource("others")
  void otherLearnersDecideAsTheReleaseDid(SavedTenant saved) {
    MarketTenant shop = MarketTenant.restore(saved);
    shop.trial(saved.visits());
    assertThat(shop.decisions)
        .hasSameSizeAs(saved.decisions())
        .zipSatisfy(saved.decisions(), (made, released) -> assertThat(made).isEqualTo(released));
  }

  @ParameterizedTest
  @MethodSource("auto")
  void autoEarnsAsMuchAsTheReleaseDid(SavedTenant saved) {
    assertThat(MarketTenant.restore(saved).trial(saved.visits()))
        .as("%s, which earned %s, and %s untrained", saved, saved.worth(), saved.untrainedWorth())
        .isGreaterThan(SHARE_OF_RELEASED * saved.worth())
        .isGreaterThan(TIMES_UNTRAINED * saved.untrainedWorth());
  }

  private static void assertFollows(Decision before, Decision next) {
    assertThat(next.getSequence()).isEqualTo(before.getSequence() + 1);
    assertThat(next.getAdded()).containsExactlyInAnyOrderElementsOf(newIn(next, before));
    assertThat(next.getRemoved()).containsExactlyInAnyOrderElementsOf(newIn(before, next));
  }

  private static Set<String> newIn(Decision one, Decision other) {
    Set<String> items = new HashSet<>(one.getItems());
    items.removeAll(other.getItems());
    return items;
  }
}
