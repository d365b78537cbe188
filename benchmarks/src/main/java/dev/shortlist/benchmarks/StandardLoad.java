package dev.shortlist.benchmarks;

import dev.shortlist.cli.scenario.Zipf;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The load that speed is measured on: a listed catalogue, size 10, and best-of rewards over ten
 * items, each drawn from the whole catalogue by Zipf's law.
 */
public final class StandardLoad {
  /** The standard number of tenants, and of items for each. */
  public static final int TENANTS = 1_000;

  public static final int ITEMS = 10_000;

  private static final int SIZE = 10;
  private static final int ITEMS_PER_EVENT = 10;

  private final List<String> catalogue;
  private final List<String> byPopularity;
  private final Zipf popularity;
  private final Coins coins = new Coins(1);

  /** Creates the load; an exponent of 0 makes all items equally popular. */
  public StandardLoad(int items, double exponent) {
    catalogue = IntStream.range(0, items).mapToObj(item -> "i" + item).toList();
    byPopularity = new ArrayList<>(catalogue);
    Collections.shuffle(byPopularity, new Random(1));
    popularity = new Zipf(items, exponent);
  }

  /** Creates the load with the usual exponent. */
  public StandardLoad(int items) {
    this(items, 0.9);
  }

  /** Returns a new configure event, without a tenant. */
  public Event configure(String learner) {
    Event event = new Event();
    event.setConfigure(
        Configure.newBuilder()
            .setSize(SIZE)
            .setItems(catalogue)
            .setLearner(LearnerSettings.newBuilder().setType(learner).build())
            .build());
    return event;
  }

  /** Returns the next reward event, without a tenant. */
  public Event next() {
    Map<String, Double> utilities = new LinkedHashMap<>();
    for (int i = 0; i < ITEMS_PER_EVENT; i++) {
      utilities.put(byPopularity.get(popularity.rank(coins)), (1 + coins.nextInt(1000)) / 1000.0);
    }
    Event event = new Event();
    event.setReward(new Reward());
    event.getReward().setBestOf(List.of(utilities));
    return event;
  }

  /** Makes other items the popular ones. */
  public void shift() {
    Collections.shuffle(byPopularity, new Random(coins.nextInt(Integer.MAX_VALUE)));
  }

  /** Returns the bytes of all ids together. */
  public long idBytes() {
    return catalogue.stream().mapToLong(String::length).sum();
  }
}
