package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Group;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import dev.shortlist.testing.RandomRewards;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * No set passes a budget, as a consumer adds it up. {@code -Dshortlist.sequences} and {@code
 * -Dshortlist.changes} run more.
 */
@SuppressWarnings("deprecation") // The job's own way to a snapshot.
class HardBudgetTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();
  private static final double[] COSTS = {0, 1e-300, 0.1, 0.2, 0.3, 0.7, 1, 1, 2.5, 3, 4, 11, 1e99};
  private static final double[] BUDGETS = {0, 1e-200, 0.3, 1, 3, 3, 5, 5, 10, 1e100};

  private final Map<String, BigDecimal> costs = new HashMap<>();
  private final Set<String> set = new HashSet<>();
  private Configure configure = new Configure();

  @Test
  void underAnyEventsInTheTenantAfterARestoreAndOnTheServer() {
    int filled = 0;
    for (int seed = 0; seed < Integer.getInteger("shortlist.sequences", 25); seed++) {
      Random random = new Random(seed);
      RandomEvents events = new RandomEvents(random);
      Journal journal = new Journal("t", SETTINGS);
      Snapshot snapshot = null;
      set.clear();
      configure = new Configure();
      for (int step = 0; step < 200; step++) {
        Event event = priced(step == 0 ? event("{'configure':{}}") : events.next(), random);
        try {
          byte[] before = journal.tenant().save();
          Tenant restored = Tenant.restore(before, SETTINGS);
          Result result = journal.apply(event, new byte[0]);
          assertThat(restored.apply(event)).isEqualTo(result);
          assertThat(journal.tenant().save())
              .isEqualTo(result instanceof Result.Accepted ? restored.save() : before);
          if (result instanceof Result.Accepted accepted) {
            follow(event, accepted);
            filled += set.size() > 1 && configure.getBudget() != null ? 1 : 0;
          }
          Journal.Patch patch = journal.takePatch(false);
          if (patch != null) {
            if (patch.isWhole()) {
              snapshot = Snapshot.of(patch.bytes());
            } else {
              snapshot.apply(patch.bytes());
            }
            var peek = event("{'context':{'kind':1},'rank':{'peek':true,'visitor':" + step + "}}");
            assertWithinBudget(snapshot.rank((Step.Rank) EventReader.read(peek)).getItems());
          }
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError("seed " + seed + ", step " + step + ": " + event, e);
        }
      }
    }
    assertThat(filled).isGreaterThan(400);
  }

  @Test
  void theSumDoesNotDriftOverManyChanges() {
    int last = Integer.getInteger("shortlist.changes", 50_000);
    Tenant tenant = tenant("{'budget':1,'emit':'changes','learner':{'type':'topN','decay':0.5}}");
    configure.setBudget(1.0);
    var random = new SplittableRandom(1);
    Event event = new Event();
    event.setReward(new Reward());
    for (int i = 0; i < last; i++) {
      String item = "abcdefghijkl".substring(i % 12, i % 12 + 1);
      event.getReward().setLinear(Map.of(item, 1.0));
      event.setCosts(Map.of(item, i < last - 1_000 ? random.nextInt(1, 700) / 1_000.0 : 0.1));
      Result.Accepted accepted = accept(tenant, event);
      if (i == last - 2_000) {
        set.addAll(tenant.restate().get(0).getItems());
        costs.putAll(
            Tenant.describe(tenant.save(), SETTINGS).costs().entrySet().stream()
                .collect(
                    Collectors.toMap(
                        Map.Entry::getKey, entry -> BigDecimal.valueOf(entry.getValue()))));
      } else if (i > last - 2_000) {
        follow(event, accepted);
      }
    }

    assertThat(set).hasSize(10);
    assertThat(tenant.restate().get(0).getSpent()).isEqualTo(1);
  }

  @Test
  void aChangeInPartsTakesOutBeforeItPutsIn() {
    Tenant tenant = new Tenant("t", new TenantSettings(SETTINGS.defaultConfigure(), 32_768));
    int parts = 0;
    for (int from : new int[] {0, 3_000}) {
      Event event = event("{'configure':{'budget':2000}}");
      event
          .getConfigure()
          .setItems(IntStream.range(from, from + 3_000).mapToObj(i -> "item-" + i).toList());
      event.setCosts(
          event.getConfigure().getItems().stream().collect(Collectors.toMap(id -> id, id -> 1.0)));
      Result.Accepted accepted = accept(tenant, event);
      follow(event, accepted);
      parts += accepted.decisions().size();
      assertThat(accepted.decisions())
          .allMatch(part -> new DecisionCodec().encode(part, Format.JSON).length <= 32_768);
    }

    assertThat(parts).isGreaterThan(8);
    assertThat(set).hasSize(2_000);
    assertThat(tenant.restate()).hasSizeGreaterThan(1);
  }

  private static Event priced(Event event, Random random) {
    Configure given = event.getConfigure();
    if (given != null && random.nextInt(8) > 0) {
      given.setForest(null);
      given.setSlots(null);
      given.setRounding(null);
      given.setLearner(
          LearnerSettings.newBuilder().setType(random.nextInt(4) == 0 ? "topN" : "auto").build());
      given.setBudget(
          given.getGroups() != null && random.nextBoolean() ? null : pick(BUDGETS, random));
      for (Group group : Objects.requireNonNullElse(given.getGroups(), List.<Group>of())) {
        if (random.nextBoolean()) {
          group.setBudget(pick(BUDGETS, random));
          group.setSize(random.nextBoolean() ? -1 : group.getSize());
        }
      }
    }
    if (given != null || event.getReward() != null || event.getCatalogue() != null) {
      Map<String, Double> prices = new HashMap<>();
      for (String item : RandomRewards.ITEMS) {
        if (random.nextInt(given == null ? 8 : 2) == 0) {
          prices.put(
              random.nextInt(9) == 0 ? "new" + random.nextInt(20) : item, pick(COSTS, random));
        }
      }
      event.setCosts(prices);
    }
    return event;
  }

  private static double pick(double[] values, Random random) {
    return values[random.nextInt(values.length)];
  }

  private void follow(Event event, Result.Accepted accepted) {
    Objects.requireNonNullElse(event.getCosts(), Map.<String, Double>of())
        .forEach((item, cost) -> costs.put(item, BigDecimal.valueOf(cost)));
    configure =
        event.getConfigure() != null
            ? event.getConfigure()
            : event.getRemove() != null ? new Configure() : configure;
    for (Decision decision : accepted.decisions()) {
      decision.getRemoved().forEach(set::remove);
      set.addAll(decision.getAdded());
      if (!decision.getAdded().isEmpty()) {
        assertWithinBudget(set);
      }
      if (!decision.getChangesOnly()) {
        assertThat(decision.getItems()).containsExactlyInAnyOrderElementsOf(set);
      }
      if (decision.getRanking() != null) {
        assertWithinBudget(decision.getRanking().getItems());
      }
    }
    // Also where no decision came.
    assertWithinBudget(set);
    if (accepted.decision() != null && configure.getBudget() != null) {
      assertThat(accepted.decision().getSpent())
          .isLessThanOrEqualTo(configure.getBudget())
          .isCloseTo(sum(set).doubleValue(), within(1e-13 * allBudgets() * set.size()));
    }
  }

  private double allBudgets() {
    return configure.getBudget()
        + Objects.requireNonNullElse(configure.getGroups(), List.<Group>of()).stream()
            .mapToDouble(group -> Objects.requireNonNullElse(group.getBudget(), 0.0))
            .sum();
  }

  private void assertWithinBudget(Collection<String> items) {
    if (configure.getBudget() != null) {
      assertThat(sum(items)).isLessThanOrEqualTo(BigDecimal.valueOf(configure.getBudget()));
      assertThat(items)
          .hasSizeLessThanOrEqualTo(Objects.requireNonNullElse(configure.getSize(), items.size()));
    }
    for (Group group : Objects.requireNonNullElse(configure.getGroups(), List.<Group>of())) {
      if (group.getBudget() != null) {
        List<String> own =
            items.stream()
                .filter(
                    id ->
                        group.getPrefix() == null
                            ? group.getItems().contains(id)
                            : id.startsWith(group.getPrefix()))
                .toList();
        assertThat(sum(own)).isLessThanOrEqualTo(BigDecimal.valueOf(group.getBudget()));
      }
    }
  }

  private BigDecimal sum(Collection<String> items) {
    return items.stream().map(costs::get).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
