package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.paper.Case;
import dev.shortlist.evaluation.Hindsight;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Outcome;
import dev.shortlist.tenant.History;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** MovieLens users drawn at random, of whom the tenant hears only what the shown set earned. */
final class LateOutcomes {
  private static final String CASE = "movielens-uniform";
  private static final int USERS = 50_000;
  private static final int DELAY = 500;

  private LateOutcomes() {}

  static void measure(List<Case> cases) {
    Sheet.heading(
        "outcomes: auto's reward / F* on 50,000 MovieLens users, 500 rounds late, ten seeds");
    cases.stream()
        .filter(one -> one.name().equals(CASE))
        .findFirst()
        .ifPresentOrElse(
            LateOutcomes::measure,
            () -> Sheet.row("skipped", "give --cases FOLDER, with the case %s", CASE));
  }

  private static void measure(Case films) {
    List<Sample> shares = Sample.overSeeds(seed -> shares(films, seed));
    String size = ", size " + films.configure().getSize();
    Sheet.row("values" + size, "%s", shares.get(0));
    Sheet.row("total" + size, "%s", shares.get(1));
  }

  private static double[] shares(Case films, int seed) {
    Coins coins = new Coins(seed).fork("users");
    int[] drawn =
        IntStream.generate(() -> coins.nextInt(films.rewards().size())).limit(USERS).toArray();
    var users = films.rewards().stream().map(Event::getReward).toList();
    History.Stretch all = TenantRun.stretch(films.configure(), users);
    var rewards = List.copyOf(all.rewards());
    double optimum =
        Hindsight.of(all.matroid(), Arrays.stream(drawn).mapToObj(rewards::get).toList())
            .total()
            .value();
    List<Map<String, Double>> visits =
        Arrays.stream(drawn).mapToObj(user -> users.get(user).getBestOf().get(0)).toList();
    Configure configure = TenantRun.with(films.configure(), "auto", seed).build();
    return new double[] {
      earned(configure, visits, true) / optimum, earned(configure, visits, false) / optimum
    };
  }

  private static double earned(
      Configure configure, List<Map<String, Double>> visits, boolean perItem) {
    TenantRun run = new TenantRun(configure);
    Deque<Event> underway = new ArrayDeque<>();
    double total = 0;
    for (Map<String, Double> utilities : visits) {
      Decision shown = run.shown();
      String best =
          Collections.max(
              shown.getItems(),
              Comparator.comparingDouble(film -> utilities.getOrDefault(film, 0.0)));
      double utility = utilities.getOrDefault(best, 0.0);
      total += utility;
      Outcome outcome = new Outcome();
      outcome.setRound(shown.getRound());
      outcome.setItems(shown.getItems());
      outcome.setProbabilities(shown.getProbabilities());
      if (perItem) {
        outcome.setValues(Map.of(best, utility));
      } else {
        outcome.setTotal(utility);
      }
      Event event = new Event();
      event.setOutcome(outcome);
      underway.add(event);
      if (underway.size() > DELAY) {
        run.apply(underway.remove());
      }
    }
    return total;
  }
}
