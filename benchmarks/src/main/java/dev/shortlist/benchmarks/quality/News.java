package dev.shortlist.benchmarks.quality;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.schema.CatalogueItem;
import dev.shortlist.schema.Configure;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * 200 live stories in 12 sections, of which the oldest is replaced at every 50th visit. A shelf
 * holds five.
 */
final class News {
  private static final int LIVE = 200;
  private static final int SECTIONS = 12;
  private static final int SIZE = 5;
  private static final int VISITS = 40_000;

  private record Story(int section, double appeal) {}

  private final Coins coins;
  private final boolean withSections;
  private final double[][] tastes;
  private final Map<String, Story> live = new LinkedHashMap<>();
  private final Counter counter;
  private int written;

  /** Creates a world with so many kinds of reader, each with its own liking for the sections. */
  News(int kinds, boolean withSections, int seed) {
    coins = new Coins(seed).fork("news");
    this.withSections = withSections;
    tastes = new double[kinds][SECTIONS];
    for (double[] taste : tastes) {
      Arrays.setAll(taste, section -> Math.exp(0.7 * coins.nextGaussian()));
    }
    counter = new Counter(Configure.newBuilder().setSize(SIZE).setSeed(seed).build(), 50);
    while (live.size() < LIVE) {
      publish(List.of());
    }
  }

  /** Returns the share of the best live stories' clicks that the shelves get. */
  double share() {
    double got = 0;
    double best = 0;
    for (int visit = 0; visit < VISITS; visit++) {
      if (visit % 50 == 0) {
        publish(List.of(live.keySet().iterator().next()));
        for (double[] taste : tastes) {
          best +=
              50.0
                  / tastes.length
                  * live.values().stream()
                      .mapToDouble(story -> rate(taste, story))
                      .sorted()
                      .skip(LIVE - SIZE)
                      .sum();
        }
      }
      int kind = coins.nextInt(tastes.length);
      for (String id :
          counter.show(tastes.length == 1 ? null : Map.of("reader", List.of("kind-" + kind)))) {
        double rate = rate(tastes[kind], Objects.requireNonNull(live.get(id)));
        got += rate;
        if (coins.nextDouble() < rate) {
          counter.click(id, 0);
        }
      }
    }
    return got / best;
  }

  private static double rate(double[] taste, Story story) {
    return 0.02 * taste[story.section] * story.appeal;
  }

  private void publish(List<String> dropped) {
    String id = "story-" + written++;
    Story story = new Story(coins.nextInt(SECTIONS), Math.exp(0.35 * coins.nextGaussian()));
    dropped.forEach(live::remove);
    live.put(id, story);
    var attributes = withSections ? Map.of("section", List.of("section-" + story.section)) : null;
    counter
        .send(0)
        .setCatalogue(new CatalogueEdit(List.of(new CatalogueItem(id, attributes, null)), dropped));
  }
}
