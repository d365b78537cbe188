package dev.shortlist.benchmarks.quality;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.schema.CatalogueItem;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.jspecify.annotations.Nullable;

/**
 * A simulated shop in which things go wrong. Its visitors see a new shelf after every 50 visits.
 */
final class Storefront {
  static final int NEW_ITEMS = 20;
  private static final int BATCH = 50;

  /**
   * A shelf of so many from a catalogue, with click rates from a Beta law.
   *
   * @param attention each place's chance of being seen; none for a shelf without order
   */
  record Layout(int items, int size, double alpha, double beta, List<Double> attention) {}

  private record Delayed(long due, long number, Event event) {}

  double clickValue = 1;

  /** What the next click is worth on top of that. */
  double freak;

  /** The share of the visits that are a robot's, which clicks the worst item and nothing else. */
  double robots;

  /** The mean of a click's delay in visits, which is exponential. */
  int clickDelay;

  /**
   * So many visits after a click, it may lead to a purchase. At 0 there are none, and clicks count.
   */
  int purchaseDelay;

  /** The most places that new items have had at once. */
  long mostNew;

  private final Layout layout;
  private final int seed;
  private final Coins coins;
  private final List<String> ids;
  private final double[] rates;
  private final double[] buying;
  private final double[] prices;
  private final Queue<Delayed> underway =
      new PriorityQueue<>(
          Comparator.comparingLong(Delayed::due).thenComparingLong(Delayed::number));
  private @Nullable TenantRun run;
  private int items;
  private long visit;
  private long sent;

  Storefront(Layout layout, int seed) {
    this.layout = layout;
    this.seed = seed;
    coins = new Coins(seed).fork("shop");
    items = layout.items;
    ids = IntStream.range(0, items + NEW_ITEMS).mapToObj(String::valueOf).toList();
    rates = draw(new BetaDistribution(layout.alpha, layout.beta)::inverseCumulativeProbability);
    buying = draw(new BetaDistribution(3, 12)::inverseCumulativeProbability);
    prices = draw(unused -> Math.exp(3 + 0.7 * coins.nextGaussian()));
  }

  /** Starts from the items that truly stand at this rank, from 0, and after it. */
  void startFrom(int rank) {
    open(ranking().subList(rank, rank + layout.size));
  }

  void addNewItems() {
    Event event = new Event();
    event.setCatalogue(
        new CatalogueEdit(
            ids.stream().skip(items).map(id -> new CatalogueItem(id, null, null)).toList(), null));
    run().apply(event);
    items = ids.size();
  }

  /**
   * Lets so many visitors come, and returns the share of the best shelf's worth that they were
   * shown.
   */
  double serve(int visits) {
    List<String> ranking = ranking();
    double sum = 0;
    for (int served = 0; served < visits; served += BATCH) {
      List<String> shelf = run().shown().getItems();
      sum += worth(shelf) / worth(ranking);
      mostNew =
          Math.max(
              mostNew, shelf.stream().filter(id -> Integer.parseInt(id) >= layout.items).count());
      for (int i = 0; i < BATCH; i++) {
        visit(shelf, coins.nextDouble() < robots ? ranking.get(items - 1) : null);
      }
    }
    return sum * BATCH / visits;
  }

  private void visit(List<String> shelf, @Nullable String robotsItem) {
    List<String> shown = new ArrayList<>(shelf);
    if (robotsItem != null && !shown.contains(robotsItem)) {
      shown.set(seed % shown.size(), robotsItem);
    }
    String id = "visit-" + ++visit;
    send(0, id).setImpression(new Impression(shown, null, null));
    for (int place = 0; place < shown.size(); place++) {
      String item = shown.get(place);
      int number = Integer.parseInt(item);
      if (robotsItem == null
          ? coins.nextDouble() < attention(place) * rates[number]
          : robotsItem.equals(item)) {
        send((long) (-clickDelay * Math.log(1 - coins.nextDouble())), null)
            .setClick(new Click(id, item, clickValue + freak));
        freak = 0;
        if (purchaseDelay > 0 && coins.nextDouble() < buying[number]) {
          send(purchaseDelay, id + "/" + item)
              .setConversion(new Conversion(id, item, prices[number]));
        }
      }
    }
    while (!underway.isEmpty() && underway.element().due <= visit) {
      run().apply(underway.remove().event);
    }
  }

  /** Returns an event to fill in, which arrives so many visits from now. */
  private Event send(long delay, @Nullable String id) {
    Event event = new Event();
    event.setId(id);
    underway.add(new Delayed(visit + delay, sent++, event));
    return event;
  }

  private TenantRun run() {
    return run == null ? open(null) : run;
  }

  private TenantRun open(@Nullable List<String> start) {
    run =
        new TenantRun(
            Configure.newBuilder()
                .setSize(layout.size)
                .setItems(ids.subList(0, items))
                .setOrder(layout.attention.isEmpty() ? null : "best")
                .setStart(start)
                .setSeed(seed)
                .build());
    return run;
  }

  private List<String> ranking() {
    return ids.stream().limit(items).sorted(Comparator.comparingDouble(id -> -worth(id))).toList();
  }

  private double worth(List<String> shelf) {
    return IntStream.range(0, layout.size)
        .mapToDouble(place -> attention(place) * worth(shelf.get(place)))
        .sum();
  }

  private double worth(String id) {
    int item = Integer.parseInt(id);
    return rates[item] * (purchaseDelay > 0 ? buying[item] * prices[item] : 1);
  }

  private double attention(int place) {
    return layout.attention.isEmpty() ? 1 : layout.attention.get(place);
  }

  private double[] draw(DoubleUnaryOperator quantile) {
    return ids.stream().mapToDouble(id -> quantile.applyAsDouble(coins.nextDouble())).toArray();
  }
}
