package dev.shortlist.cli.demo;

import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Shoppers;
import dev.shortlist.cli.scenario.Shoppers.Taste;
import dev.shortlist.cli.trial.ClosedLoop;
import dev.shortlist.cli.trial.IndependentClicks;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Rank;
import dev.shortlist.schema.Ranking;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The demo's shop that sees only clicks: 4 of 20 products, in order, for four kinds of shopper. */
final class Shop {
  static final String DESCRIPTION =
      """
      Clicks: show those shoppers 4 products in order, and hear only of clicks, 100 visits at a time.
      Under "context", auto is told what each shopper came for, and ranks for them.
      The reward is the clicks of a visit.""";
  static final int BATCH = 100;
  static final String VISIT = "visit-";

  // How much of its click rate a product keeps with a shopper who came for something else.
  private static final double STRAY = 0.1;

  private final IndependentClicks visitors;
  private final Coins coins;

  /** Opens a shop whose products' click rates are dealt by the seed. */
  Shop(long seed) {
    visitors =
        new IndependentClicks(
            new Shoppers().configure().getItems(),
            4,
            4,
            8,
            List.of(1.0, 0.7, 0.5, 0.4),
            Phases.STEADY,
            seed);
    coins = new Coins(seed);
  }

  Configure configure() {
    return visitors.configure();
  }

  /** Returns the request for a visit's shelf. */
  Event peek(long visit, boolean withContext) {
    return peek(VISIT + visit, withContext ? taste(visit) : null);
  }

  /** Returns the request for the shelf of a kind of shopper, or of an unknown one. */
  static Event peek(String id, @Nullable Taste taste) {
    Event event = event(id, taste);
    event.setRank(Rank.newBuilder().setPeek(true).build());
    return event;
  }

  /** Returns the impression and the clicks of a visit, given the answer to its request. */
  List<Event> visit(Decision answer, boolean withContext) {
    return visit(answer, taste(visitOf(answer)), withContext);
  }

  /** Does the same for a shopper whose taste is known. */
  List<Event> visit(Decision answer, Taste taste, boolean withContext) {
    String id = answer.getCause();
    long visit = visitOf(answer);
    Ranking shelf = answer.getRanking();
    Event shown = event(id, withContext ? taste : null);
    shown.setImpression(new Impression(shelf.getItems(), null, shelf.getProbabilities()));
    List<Event> events = new ArrayList<>(List.of(shown));
    Coins luck = coins.fork(visit);
    for (String item : visitors.draw(visit, luck).clicks().apply(shelf.getItems())) {
      if (taste.products().contains(item) || luck.nextDouble() < STRAY) {
        events.add(ClosedLoop.click(id, item));
      }
    }
    return events;
  }

  /** Returns the one shelf that gets the most clicks from all shoppers together. */
  List<String> bestSellers() {
    List<String> products = configure().getItems();
    Map<String, Double> rates = new HashMap<>();
    for (Taste taste : Shoppers.TASTES) {
      double reach = STRAY + (1 - STRAY) * taste.percent() / 100;
      for (String product : taste.products()) {
        rates.put(product, reach * visitors.rates(0)[products.indexOf(product)]);
      }
    }
    return rates.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(configure().getSize())
        .map(Map.Entry::getKey)
        .toList();
  }

  Taste taste(long shopper) {
    return Shoppers.taste(coins.fork("tastes").fork(shopper).nextInt(100));
  }

  static long visitOf(Decision answer) {
    return Long.parseLong(answer.getCause().substring(VISIT.length()));
  }

  private static Event event(String id, @Nullable Taste taste) {
    Event event = new Event();
    event.setId(id);
    event.setContext(taste == null ? null : Map.of("cameFor", List.of(taste.name())));
    return event;
  }
}
