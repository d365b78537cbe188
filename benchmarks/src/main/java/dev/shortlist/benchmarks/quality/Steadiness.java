package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Tastes;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import java.util.List;

/** Sticky against swap rounding, under the same OGA. */
final class Steadiness {
  private static final int ROUNDS = 3_000;
  private static final double ETA = 0.01;

  private Steadiness() {}

  static void measure() {
    Sheet.heading("sticky: oga at eta 0.01 on 3,000 rounds of steady tastes, ten seeds");
    List<Sample> figures = Sample.overSeeds(Steadiness::run);
    Sheet.row("swap", "reward / F* %s  changes a round %s", figures.get(0), figures.get(1));
    Sheet.row("sticky", "reward / F* %s  changes a round %s", figures.get(2), figures.get(3));
    double fewer = figures.get(1).mean() / figures.get(3).mean();
    Sheet.row("times fewer changes", "%.1f", fewer);
    Sheet.row("reward, sticky less swap", "%s", figures.get(4));
  }

  private static double[] run(int seed) {
    Tastes tastes = new Tastes(new Dimensions(200, 8, true), Phases.STEADY, 12);
    List<Reward> rewards = tastes.rewards(seed).limit(ROUNDS).toList();
    double optimum = TenantRun.optimum(tastes.configure(), rewards);
    LearnerSettings oga = LearnerSettings.newBuilder().setType("oga").setEta(ETA).build();
    TenantRun swap =
        new TenantRun(TenantRun.with(tastes.configure(), oga, seed).setRounding("swap").build());
    TenantRun sticky =
        new TenantRun(TenantRun.with(tastes.configure(), oga, seed).setRounding("sticky").build());
    double bySwap = swap.earn(rewards.stream()) / optimum;
    double bySticky = sticky.earn(rewards.stream()) / optimum;
    return new double[] {
      bySwap,
      (double) swap.changes() / ROUNDS,
      bySticky,
      (double) sticky.changes() / ROUNDS,
      bySticky - bySwap
    };
  }
}
