package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.scenario.CacheNetwork;
import dev.shortlist.cli.scenario.Coverage;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Influence;
import dev.shortlist.cli.scenario.NearQueries;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Projects;
import dev.shortlist.cli.scenario.Requests;
import dev.shortlist.cli.scenario.Scenario;
import dev.shortlist.cli.scenario.Tastes;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import java.util.List;
import java.util.Locale;

/** Where a Top-N is just as good: the scenarios of {@code generate}, at its default sizes. */
final class Overlap {
  private Overlap() {}

  static void measure() {
    Sheet.heading("overlap: reward / F* of the whole run, ten learner seeds on generate's seed 0");
    Dimensions shelf = new Dimensions(200, 8, true);
    Dimensions network = new Dimensions(100, 5, false);
    Dimensions cache = new Dimensions(1_000, 50, true);
    row("tastes", new Tastes(shelf, new Phases(3_000, 2), 12), 3_000);
    row("tastes --shifts 0", new Tastes(shelf, Phases.STEADY, 12), 3_000);
    row("influence", new Influence(network, Influence.Model.IC, 0.1), 300);
    row("influence --model lt", new Influence(network, Influence.Model.LT, 0.7), 300);
    row("teams", new Projects(new Dimensions(30, 4, false), 5), 100);
    row("requests", new Requests(cache, Phases.STEADY, 0.9), 10_000);
    row("requests --shifts 1", new Requests(cache, new Phases(10_000, 1), 0.9), 10_000);
    row("cache-network", new CacheNetwork(new Dimensions(50, 3, false), 4, 0.9), 2_000);
    row("similarity", new NearQueries(new Dimensions(100, 10, false), 2, 0.9), 1_000);
    for (Coverage.Form form : Coverage.Form.values()) {
      row(
          "coverage --form " + form.name().toLowerCase(Locale.ROOT),
          Coverage.ofPaper(form, 50, null),
          50);
    }
  }

  private static void row(String label, Scenario scenario, int rounds) {
    List<LearnerSettings> learners =
        List.of(
            LearnerSettings.newBuilder().setType("auto").build(), topN(1), topN(0.99), topN(0.999));
    List<Reward> rewards = scenario.rewards(0).limit(rounds).toList();
    Configure base = scenario.configure();
    double optimum = TenantRun.optimum(base, rewards);
    List<Sample> shares =
        Sample.overSeeds(
            seed ->
                learners.stream()
                    .mapToDouble(
                        learner ->
                            new TenantRun(TenantRun.with(base, learner, seed).build())
                                    .earn(rewards.stream())
                                / optimum)
                    .toArray());
    Sheet.row(
        label,
        "auto %s  topN %.4f  decay=0.99 %.4f  decay=0.999 %.4f",
        shares.get(0),
        shares.get(1).mean(),
        shares.get(2).mean(),
        shares.get(3).mean());
  }

  private static LearnerSettings topN(double decay) {
    return LearnerSettings.newBuilder().setType("topN").setDecay(decay).build();
  }
}
