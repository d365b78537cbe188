package dev.shortlist.evaluation.internal.log;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A shop whose click rates are known. The logger draws the top item by its weights, and puts the
 * next in the catalogue second, so that every chance is known exactly.
 *
 * @param rate the best item's click rate at the top; item i has (i + 1) / 6 of it
 * @param skew how many times as often the logger draws an item as the next better one
 * @param hold for how many visits the logger keeps a draw
 * @param priced whether a click's value is drawn from an exponential law of mean 20, or is 1
 */
record SimulatedLog(
    int visits, double rate, double skew, int hold, boolean ordered, boolean priced) {
  private static final int ITEMS = 6;

  List<Event> events(long seed) {
    Coins coins = new Coins(seed);
    double[] weights = IntStream.range(0, ITEMS).mapToDouble(i -> Math.pow(skew, -i)).toArray();
    double sum = Arrays.stream(weights).sum();
    List<Event> events = new ArrayList<>();
    events.add(
        Json.event(
            "{'configure':{'size':2,'items':['0','1','2','3','4','5'],'seed':%d,'order':'%s'}}"
                .formatted(seed, ordered ? "best" : "catalogue")));
    int top = 0;
    for (int visit = 0; visit < visits; visit++) {
      top = visit % hold == 0 ? coins.nextIndex(weights) : top;
      List<String> items = List.of("" + top, "" + (top + 1) % ITEMS);
      double own = weights[top] / sum;
      List<Double> chances =
          ordered
              ? List.of(own, own)
              : List.of(
                  own + weights[(top + ITEMS - 1) % ITEMS] / sum,
                  own + weights[(top + 1) % ITEMS] / sum);
      Event shown = new Event();
      shown.setId("v" + visit);
      shown.setImpression(new Impression(items, null, chances));
      events.add(shown);
      for (int place = 0; place < 2; place++) {
        if (coins.nextDouble() < chance(items.get(place), place)) {
          Event click = new Event();
          click.setClick(
              new Click(
                  "v" + visit,
                  items.get(place),
                  priced ? -20 * Math.log(1 - coins.nextDouble()) : 1));
          events.add(click);
        }
      }
    }
    return events;
  }

  /** Returns what a shelf truly earns for each of its items. */
  double worth(Collection<String> shelf) {
    double sum = 0;
    int place = 0;
    for (String item : shelf) {
      sum += chance(item, place++);
    }
    return sum / shelf.size() * (priced ? 20 : 1);
  }

  private double chance(String item, int place) {
    return rate * (Integer.parseInt(item) + 1) / ITEMS * (ordered && place > 0 ? 0.5 : 1);
  }
}
