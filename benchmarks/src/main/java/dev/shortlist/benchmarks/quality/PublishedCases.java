package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.paper.Case;
import dev.shortlist.codec.Text;
import dev.shortlist.schema.Event;
import java.util.Collections;
import java.util.List;

/** The paper's cases, against the best figure of its Table 2. */
final class PublishedCases {
  private PublishedCases() {}

  static void measure(List<Case> cases) {
    Sheet.heading("cases: reward / F* on the paper's cases, ten seeds");
    List<Case> published = cases.stream().filter(one -> !one.published().isEmpty()).toList();
    if (published.isEmpty()) {
      Sheet.row("skipped", "give --cases FOLDER, with published figures");
      return;
    }
    double[] means = new double[3];
    for (Case one : published) {
      List<Sample> shares =
          Sample.overSeeds(
              seed -> new double[] {share(one, "auto", seed), share(one, "topN", seed)});
      double best = Collections.max(one.published().values());
      Sample auto = shares.get(0);
      Sheet.row(
          Text.escape(one.name()),
          "auto %s  topN %.4f  published %.3f",
          auto,
          shares.get(1).mean(),
          best);
      means[0] += auto.mean() / published.size();
      means[1] += shares.get(1).mean() / published.size();
      means[2] += best / published.size();
    }
    Sheet.row("mean", "auto %.4f  topN %.4f  published %.3f", means[0], means[1], means[2]);
  }

  private static double share(Case one, String type, int seed) {
    TenantRun run = new TenantRun(TenantRun.with(one.configure(), type, seed).build());
    return run.earn(one.rewards().stream().map(Event::getReward))
        / one.rewards().size()
        / one.optimum();
  }
}
