package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.Traffic;
import dev.shortlist.schema.Event;

/** Sums a cache's hits and loads over its runs, by number and by bytes. */
final class TrafficCount {
  private final SingleRequests requests;
  private final Sums items = new Sums();
  private final Sums bytes = new Sums();
  private NewestCosts costs = new NewestCosts();

  private static final class Sums {
    double asked;
    double hits;
    double loads;
    double unrequested;

    void ask(double weight, boolean isHit) {
      asked += weight;
      hits += isHit ? weight : 0;
    }

    void load(double weight, boolean wasRequested) {
      loads += weight;
      unrequested += wasRequested ? 0 : weight;
    }
  }

  TrafficCount(SingleRequests requests) {
    this.requests = requests;
  }

  void beginRun() {
    costs = new NewestCosts();
  }

  /** Takes the move upon an event, by the end of which so many requests have come. */
  void add(Event event, Player.Move move, int served) {
    costs.follow(event);
    if (event.getReward() != null) {
      items.ask(1, move.earned() > 0);
      bytes.ask(costs.of(requests.ids().get(served - 1)), move.earned() > 0);
    }
    for (String item : move.added()) {
      boolean wasRequested = requests.wasRequested(item, served);
      items.load(1, wasRequested);
      bytes.load(costs.of(item), wasRequested);
    }
  }

  Traffic traffic() {
    return new Traffic(
        items.hits / items.asked,
        items.loads / items.asked,
        items.unrequested / items.asked,
        bytes.asked == 0
            ? null
            : new Traffic(
                bytes.hits / bytes.asked,
                bytes.loads / bytes.asked,
                bytes.unrequested / bytes.asked),
        requests.earnsBytes());
  }
}
