package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Tastes;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Tastes that shift, with each phase against its own optimum. */
final class Shifts {
  private static final Dimensions SHELF = new Dimensions(200, 8, true);
  private static final int PHASES = 3;
  private static final int PHASE = 1_000;
  private static final int STEADY = 100_000;
  private static final double[] SCALES = {1, 1e-6, 1e6};

  private Shifts() {}

  static void measure() {
    Sheet.heading("shifts: auto's reward / the phase's own F*, 200 items, size 8, ten seeds");
    for (int tastes : new int[] {12, 40}) {
      List<Sample> shares = Sample.overSeeds(seed -> phases(tastes, seed));
      for (int i = 0; i < shares.size(); i++) {
        row(
            String.format(
                Locale.ROOT,
                "%d tastes, x %.0e, phase %d",
                tastes,
                SCALES[i / PHASES],
                i % PHASES + 1),
            shares.get(i));
      }
    }
    row("12 tastes, after 100,000 rounds", Sample.overSeeds(Shifts::afterSteady).get(0));
  }

  private static void row(String label, Sample share) {
    Sheet.row(label, "%s", share);
  }

  private static double[] phases(int count, int seed) {
    Tastes tastes = new Tastes(SHELF, new Phases(PHASES * PHASE, PHASES - 1), count);
    Configure configure = TenantRun.with(tastes.configure(), "auto", seed).build();
    List<Reward> rewards = tastes.rewards(seed).limit(PHASES * PHASE).toList();
    List<TenantRun> runs =
        Stream.generate(() -> new TenantRun(configure)).limit(SCALES.length).toList();
    double[] shares = new double[SCALES.length * PHASES];
    for (int phase = 0; phase < PHASES; phase++) {
      List<Reward> own = rewards.subList(phase * PHASE, (phase + 1) * PHASE);
      double optimum = TenantRun.optimum(configure, own);
      for (int s = 0; s < SCALES.length; s++) {
        double scale = SCALES[s];
        shares[s * PHASES + phase] =
            runs.get(s).earn(own.stream().map(user -> scaled(user, scale))) / scale / optimum;
      }
    }
    return shares;
  }

  /** The tastes are those of the short run's first two phases, so the figures compare. */
  private static double[] afterSteady(int seed) {
    Tastes tastes = new Tastes(SHELF, new Phases(2 * STEADY, 1), 12);
    Configure configure = TenantRun.with(tastes.configure(), "auto", seed).build();
    TenantRun run = new TenantRun(configure);
    Iterator<Reward> rewards = tastes.rewards(seed).iterator();
    run.earn(Stream.generate(rewards::next).limit(STEADY));
    List<Reward> after = Stream.generate(rewards::next).limit(PHASE).toList();
    return new double[] {run.earn(after.stream()) / TenantRun.optimum(configure, after)};
  }

  private static Reward scaled(Reward user, double scale) {
    Map<String, Double> utilities = new LinkedHashMap<>(user.getBestOf().get(0));
    utilities.replaceAll((item, utility) -> utility * scale);
    return Reward.newBuilder().setBestOf(List.of(utilities)).build();
  }
}
