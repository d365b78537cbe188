package dev.shortlist.benchmarks.quality;

import static dev.shortlist.reward.Reward.alpha;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import dev.shortlist.schema.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sequences that trap a follow-the-leader learner. The first round ranks blocks of items, and each
 * later one pays for covering the block that has earned least so far.
 */
final class Traps {
  private Traps() {}

  static void measure() {
    Sheet.heading(
        "traps: reward / F*, ten seeds; the guarantee is alpha, less a term that vanishes");
    measure("alternating", 2, 1, 1);
    measure("round robin", 10, 1, 3);
    measure("coverage", 4, 3, 3);
  }

  private static void measure(String name, int blocks, int width, int size) {
    List<String> items = IntStream.range(0, blocks * width).mapToObj(Integer::toString).toList();
    Configure base = Configure.newBuilder().setSize(size).setItems(items).build();
    Map<String, Double> ranking = new LinkedHashMap<>();
    for (int item = 0; item < items.size(); item++) {
      ranking.put(items.get(item), (double) Math.floorDiv(item, width) / blocks);
    }
    List<Reward> rewards = new ArrayList<>();
    rewards.add(Reward.newBuilder().setLinear(ranking).build());
    for (int rounds : new int[] {100, 1_000, 10_000}) {
      while (rewards.size() < rounds) {
        int from = ((rewards.size() - 1) % blocks) * width;
        Term block = Term.newBuilder().setItems(items.subList(from, from + width)).build();
        rewards.add(Reward.newBuilder().setTerms(List.of(block)).build());
      }
      double optimum = TenantRun.optimum(base, rewards);
      List<Sample> shares =
          Sample.overSeeds(
              seed ->
                  Stream.of("auto", "topN")
                      .mapToDouble(
                          type ->
                              new TenantRun(TenantRun.with(base, type, seed).build())
                                      .earn(rewards.stream())
                                  / optimum)
                      .toArray());
      Sheet.row(
          name + ", " + rounds + " rounds",
          "auto %s  topN %.4f  alpha %.3f  short by %.3f",
          shares.get(0),
          shares.get(1).mean(),
          alpha(width),
          Math.max(0, alpha(width) - shares.get(0).mean()));
    }
  }
}
