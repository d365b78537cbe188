package dev.shortlist.cli.demo;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Holdout;
import java.util.ArrayList;
import java.util.List;

/**
 * A {@link Shop} with customers who return, tastes that change, and a hold-out. The hold-out is a
 * fair rival: no fixed shelf earns more in the first season.
 */
final class LiveShop {
  static final String DESCRIPTION =
      """
      Shortlist picks 4 of 20 products for each shopper, and knows what they came for.
      A hold-out of 3 shoppers in 10 gets the old shelf: the first season's best sellers.""";

  private static final double HELD_OUT = 0.3;
  private static final int CUSTOMERS = 5_000;
  private static final int BATCH = 200;
  // Each season is twice as long as the last, so that a chart of the shop's life stays readable.
  private static final int FIRST_SEASON = 10_000;

  private final long seed;
  private final Coins coins;
  private final Shop opening;
  private Shop season;
  private long seasonEnd = FIRST_SEASON;
  private long visits;

  LiveShop(long seed) {
    this.seed = seed;
    coins = new Coins(seed).fork("live");
    opening = new Shop(seed);
    season = opening;
  }

  Event configure() {
    Configure configure = opening.configure();
    configure.setSeed(seed);
    configure.setHoldout(
        Holdout.newBuilder().setShare(HELD_OUT).setItems(opening.bestSellers()).build());
    return Event.newBuilder().setConfigure(configure).build();
  }

  long visits() {
    return visits;
  }

  /** Deals the products' click rates anew if the season is over, and returns whether it was. */
  boolean turnSeason() {
    if (visits < seasonEnd) {
      return false;
    }
    season = new Shop(coins.nextLong());
    seasonEnd = 2 * seasonEnd + FIRST_SEASON;
    return true;
  }

  /** Returns the next visits' requests for a shelf. */
  List<Event> arrivals() {
    List<Event> ranks = new ArrayList<>();
    for (; ranks.size() < BATCH; visits++) {
      int customer = customer(visits);
      Event event = Shop.peek(Shop.VISIT + visits, opening.taste(customer));
      event.getRank().setVisitor("customer-" + customer);
      ranks.add(event);
    }
    return ranks;
  }

  /** Returns the impression and the clicks that follow the answer to one of the arrivals. */
  List<Event> visit(Decision answer) {
    int customer = customer(Shop.visitOf(answer));
    List<Event> events = season.visit(answer, opening.taste(customer), true);
    events.get(0).getImpression().setArm(answer.getRanking().getArm());
    events.get(0).getImpression().setCohort(customer);
    return events;
  }

  private int customer(long visit) {
    return coins.fork(visit).nextInt(CUSTOMERS);
  }
}
