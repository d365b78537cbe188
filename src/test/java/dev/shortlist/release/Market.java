package dev.shortlist.release;

import static java.util.stream.Collectors.joining;

import dev.shortlist.schema.Decision;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Visitors whose tastes never shift. Each has one taste, and is worth 1 if the set has any item of
 * it. Recorded figures rest on these very draws, so add a market rather than change one.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists and the array never change.
enum Market {
  /** Tastes of three items, which overlap. */
  SHELF(3, 40),
  /** Requests for one item each. */
  CACHE(1, 60),
  /** As {@link #CACHE}, but only the shown items' clicks are told. */
  CLICKS(1, 300),
  /** As {@link #SHELF}, but only what the whole shown set earned is told. */
  TOTALS(3, 300),
  /** As {@link #CLICKS}, but told as an impression, which its click has overtaken. */
  IMPRESSIONS(1, 300);

  private static final int CATALOGUE = 60;
  private static final int TASTES = 30;

  static final List<String> ITEMS = IntStream.range(0, CATALOGUE).mapToObj(Market::id).toList();

  /** How many visits a saved tenant is judged on: too few for a new one to catch up. */
  final int trial;

  private final List<List<String>> tastes;

  // A visitor draws one ticket. Taste t has about 1 / (t + 2) of them.
  private final int[] tickets =
      IntStream.range(0, TASTES)
          .flatMap(taste -> IntStream.range(0, 120 / (taste + 2)).map(ticket -> taste))
          .toArray();

  Market(int breadth, int trial) {
    this.trial = trial;
    Random random = new Random(breadth);
    tastes =
        IntStream.range(0, TASTES)
            .mapToObj(
                taste ->
                    IntStream.generate(() -> random.nextInt(CATALOGUE))
                        .distinct()
                        .limit(breadth)
                        .mapToObj(Market::id)
                        .toList())
            .toList();
  }

  /** Returns the items that would please a visitor. */
  List<String> taste(int visit) {
    // Neighbouring seeds give like first draws, unless they are spread out.
    return tastes.get(tickets[new Random(visit * 0x9E3779B97F4A7C15L).nextInt(tickets.length)]);
  }

  /** Returns what a set earns from one visitor. */
  double earned(int visit, Collection<String> set) {
    return Collections.disjoint(taste(visit), set) ? 0 : 1;
  }

  /** Returns what a set earns from the average visitor, which is free of the visitors' luck. */
  double worth(Collection<String> set) {
    return IntStream.of(tickets).filter(t -> !Collections.disjoint(tastes.get(t), set)).count()
        / (double) tickets.length;
  }

  String reward(int visit) {
    return "{'terms':[{'items':" + quoted(taste(visit)) + "}]}";
  }

  /** Returns the events of a visit, as JSON with single quotes. The last one is the round. */
  List<String> feedback(int visit, Decision shown) {
    double earned = earned(visit, shown.getItems());
    String wanted = taste(visit).get(0);
    String id = "'id':'v" + visit + "',";
    String someId = visit % 50 == 0 ? id : "";
    String echo =
        someId
            + "'outcome':{'round':%s,'items':%s,'probabilities':%s,"
                .formatted(shown.getRound(), quoted(shown.getItems()), shown.getProbabilities());
    String impression = id + impression(shown.getItems());
    return switch (this) {
      case SHELF, CACHE -> List.of(someId + "'reward':" + reward(visit));
      case CLICKS -> List.of(echo + "'values':{" + (earned > 0 ? "'" + wanted + "':1" : "") + "}}");
      case TOTALS -> List.of(echo + "'total':" + earned + "}");
      case IMPRESSIONS ->
          earned > 0 ? List.of(click("v" + visit, wanted, 1), impression) : List.of(impression);
    };
  }

  static String impression(List<String> items) {
    return "'impression':{'items':" + quoted(items) + "}";
  }

  static String click(String impression, String item, double value) {
    return "'click':{'impression':'%s','item':'%s','value':%s}".formatted(impression, item, value);
  }

  private static String id(int item) {
    return (item % 2 == 0 ? "even/" : "odd/") + item;
  }

  static String quoted(List<String> items) {
    return items.stream().map(item -> "'" + item + "'").collect(joining(",", "[", "]"));
  }
}
