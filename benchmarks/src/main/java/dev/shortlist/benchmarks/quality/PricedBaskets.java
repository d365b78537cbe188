package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Rivals;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Products with prices, of which a set earns 1 for each basket that holds any. */
final class PricedBaskets {
  private PricedBaskets() {}

  static void measure(Path folder) {
    Sheet.heading(
        "baskets: reward a round, and in brackets the items that leave a round; three seeds");
    Map<String, Double> prices = new LinkedHashMap<>();
    RealStreams.pairs(folder.resolve("priced-costs.txt.gz"))
        .forEach(pair -> prices.put(pair.getKey(), pair.getValue()));
    List<Event> baskets =
        RealStreams.lines(folder.resolve("priced-baskets.txt.gz")).stream()
            .map(PricedBaskets::basket)
            .toList();
    for (int budget : new int[] {10, 50, 200}) {
      Configure configure = Configure.newBuilder().setBudget((double) budget).build();
      Event first = Event.newBuilder().setConfigure(configure).setCosts(prices).build();
      Field field = Field.of(first, baskets);
      LearnerReport auto = field.run(Contender.configured(), RealStreams.SEEDS);
      LearnerReport topN = field.best(Rivals.forShelves());
      LearnerReport greedy = field.run(Contender.of(Contender.GREEDY), 1);
      Sheet.row(
          "budget " + budget,
          "auto %.4f (%.3f, or %.4f of its set)  %s %.4f (%.3f)  greedy %.4f (%.3f)  over the better %.3f",
          auto.mean(),
          auto.changes(),
          auto.changes() / meanSize(first, baskets),
          topN.label(),
          topN.mean(),
          topN.changes(),
          greedy.mean(),
          greedy.changes(),
          auto.mean() / Math.max(topN.mean(), greedy.mean()));
    }
  }

  private static Event basket(String line) {
    Map<String, Double> items = new LinkedHashMap<>();
    Arrays.stream(line.strip().split("\\s+")).forEach(id -> items.put(id, 1.0));
    return TenantRun.event(Reward.newBuilder().setBestOf(List.of(items)).build());
  }

  private static double meanSize(Event configure, List<Event> baskets) {
    TenantRun run = new TenantRun(configure);
    double sizes = 0;
    for (Event basket : baskets) {
      sizes += run.shown().getItems().size();
      run.apply(basket);
    }
    return sizes / baskets.size();
  }
}
