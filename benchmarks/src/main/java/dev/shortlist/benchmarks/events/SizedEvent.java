package dev.shortlist.benchmarks.events;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An event of some size n, as JSON with ' for ".
 *
 * @param limit about the largest n that docs/limits.md allows
 * @param before the events that lead up to it
 * @param timed the event, or a few alike where only one in several does the work
 */
record SizedEvent(
    String name, int limit, IntFunction<Stream<String>> before, IntFunction<Stream<String>> timed) {
  static final int USUAL = 10;

  private static final int MILLION = 1_000_000;
  private static final int MAP = 250_000;
  private static final int SET = 500_000;
  // The most short ids that one decision can list.
  private static final int LISTED_SET = 19_000;

  static List<SizedEvent> all() {
    return Stream.of(configures(), rewards(), responses(), catalogues(), sets())
        .flatMap(List::stream)
        .toList();
  }

  private static List<SizedEvent> configures() {
    return List.of(
        one("configure: items", MILLION, n -> listed(n), n -> listed(n)),
        first("configure: groups", 10_000, n -> groups(n)),
        first("configure: start", SET, n -> configure(changes(n) + ",'start':" + ids(0, n))),
        one("configure: forest", 1_000, n -> forest(n), n -> forest(n)),
        one("configure: slots", 200, n -> slots(n), n -> slots(n)),
        new SizedEvent(
            "configure: gives up n clicks",
            MILLION,
            n -> clicked(n),
            n -> Stream.of(configure("'awaitClicks':1,'awaitConversions':1"))));
  }

  private static List<SizedEvent> rewards() {
    return List.of(
        reward("terms", 400_000, n -> list(n, i -> "{'items':[" + i + "]}")),
        reward("linear", MAP, n -> map(n, i -> 1 + i % 9)),
        reward("bestOf", MAP, n -> "[" + map(n, i -> i) + "]"),
        reward(
            "cascades",
            300_000,
            n -> "[{'edges':" + list(n, i -> "{'from':" + i / 30 + ",'to':" + i + "}") + "}]"),
        reward(
            "teams",
            140_000,
            n ->
                "[{'strengths':%s,'overlaps':%s}]"
                    .formatted(
                        map(n, i -> 2),
                        list(n - 1, i -> "{'items':[" + i + "," + (i + 1) + "],'loss':1}"))),
        reward("chances", MAP, n -> "[{'probabilities':" + map(n, i -> (1 + i % 9) / 10.0) + "}]"),
        reward(
            "concave",
            MAP,
            n ->
                "[{'items':%s,'values':%s}]"
                    .formatted(ids(0, n), list(n, i -> (i + 1L) * (600_000 - i)))),
        reward(
            "paths",
            320_000,
            n -> "[{'item':'i','hops':" + list(n, i -> "{'node':" + i + ",'cost':1}") + "}]"),
        reward(
            "similar",
            MAP,
            n ->
                "[{'k':%d,'fetchCost':%d,'costs':%s}]".formatted(1 + n / 3, n / 5, map(n, i -> i))),
        first("prediction", MAP, n -> "{'prediction':{'bestOf':[" + map(n, i -> i) + "]}}"),
        one(
            "reward: in n groups",
            10_000,
            n -> groups(n),
            n -> linear(entries(10 * n, i -> "'" + i % n + "/" + i + "':" + (1 + i % 7)))),
        one("reward: in a forest", 1_000, n -> forest(n), n -> linear(map(n, i -> i))),
        one("reward: in slots", 200, n -> slots(n), n -> linear(map(5 * n, i -> i))),
        new SizedEvent(
            "reward: under a lag of n",
            100_000,
            n -> Stream.concat(Stream.of(configure("'lag':" + n)), times(n, SizedEvent::request)),
            n -> times(10, SizedEvent::request)));
  }

  private static List<SizedEvent> responses() {
    return List.of(
        first("impression", 1_000, n -> impression(0, n)),
        new SizedEvent(
            "impression: after its n clicks",
            1_000,
            n -> Stream.concat(Stream.of(configure("")), times(n, i -> click(0, i))),
            n -> Stream.of(impression(0, n))),
        new SizedEvent(
            "click: on n places",
            1_000,
            n -> Stream.of(configure(""), impression(0, n)),
            n -> Stream.of(click(0, n - 1))),
        new SizedEvent(
            "rank: 1,000 of only n, 64 labels",
            10_000,
            n -> Stream.of(configure("'size':1000"), rank(0, n)),
            n -> Stream.of(rank(1, n))),
        new SizedEvent(
            "conversion: among n clicks",
            MILLION,
            n -> clicked(n),
            n -> Stream.of("{'id':'o','conversion':{'impression':0,'item':0,'value':1}}")),
        first("outcome: values", 200_000, n -> outcome(n, "'values':" + map(n, i -> 1 + i % 9))),
        first(
            "outcome: total",
            SET,
            n -> outcome(n, "'total':1,'probabilities':" + list(n, i -> 0.5))));
  }

  private static List<SizedEvent> catalogues() {
    return List.of(
        first(
            "availability: include",
            MILLION,
            n -> "{'availability':{'include':" + ids(0, n) + "}}"),
        one("availability: exclude", MILLION, n -> listed(n), n -> exclude(n)),
        first("put", 160_000, n -> put(0, n)),
        one(
            "put: beside n groups",
            9_999,
            n -> groups(n).replace("[", "[{'name':'g','size':1,'items':[]},"),
            n -> edit("'put':" + list(10 * n, i -> "{'item':" + i + ",'group':'g'}"))),
        one("put: one among n", MILLION - 1, n -> listed(n), n -> put(n, 1)),
        one("drop", MILLION, n -> listed(n), n -> edit("'drop':" + ids(0, n))),
        one("drop: one among n", MILLION, n -> listed(n), n -> edit("'drop':[0]")),
        new SizedEvent(
            "forgetting among n",
            MILLION,
            n ->
                Stream.of(
                    configure("'size':5,'maxItems':" + n),
                    "{'availability':{'include':" + ids(0, n) + "}}"),
            n -> Stream.of(put(n, 1))));
  }

  private static List<SizedEvent> sets() {
    IntFunction<String> ordered =
        n -> configure("'order':'best','size':" + n + ",'items':" + ids(0, n));
    return List.of(
        one("set of n: first small reward", SET, n -> set(n), n -> request(6 * n - 1)),
        new SizedEvent(
            "set of n: later small rewards",
            SET,
            n -> Stream.concat(Stream.of(set(n)), times(20, SizedEvent::request)),
            n -> times(10, i -> request(6 * n - 1 - i))),
        new SizedEvent(
            "set of n: drop one, if explored",
            SET,
            n -> Stream.of(configure(changes(n) + ",'items':" + ids(0, n + 1)), impression(0, 10)),
            n -> Stream.of(edit("'drop':[0]"))),
        one("set of n: reward for n", MAP, n -> set(n), n -> linear(shifted(n))),
        one(
            "set of n: prediction",
            MAP,
            n -> set(n),
            n -> "{'prediction':{'linear':" + shifted(n) + "}}"),
        one("set of n: first impression", SET, n -> set(n), n -> impression(0, 10)),
        new SizedEvent(
            "set of n: later impressions",
            SET,
            n -> Stream.of(set(n), impression(0, 10)),
            n -> times(3, i -> impression(1 + i, 10))),
        one(
            "set of n: outcome",
            200_000,
            n -> set(n),
            n -> outcome(n, "'values':" + map(n, i -> 1))),
        one("set of n: exclude it", SET, n -> set(n), n -> exclude(n)),
        one("set of n: remove", SET, n -> set(n), n -> "{'remove':{}}"),
        new SizedEvent(
            "set of n: lag ends",
            MAP,
            n -> Stream.of(set(n).replace("'size'", "'lag':100000,'size'"), linear(shifted(n))),
            n -> Stream.of(set(n))),
        one(
            "order of n: halves swap",
            LISTED_SET,
            ordered,
            n -> linear(map(n, i -> i < n / 2 ? 1 : 9))),
        one("order of n: first impression", LISTED_SET, ordered, n -> impression(0, 10)));
  }

  private static SizedEvent one(
      String name, int limit, IntFunction<String> before, IntFunction<String> timed) {
    return new SizedEvent(
        name, limit, n -> Stream.of(before.apply(n)), n -> Stream.of(timed.apply(n)));
  }

  /** An event to a new tenant with the default configuration. */
  private static SizedEvent first(String name, int limit, IntFunction<String> timed) {
    return one(name, limit, n -> configure(""), timed);
  }

  /** A reward twice: with items that are new, and with items that are known. */
  private static SizedEvent reward(String family, int limit, IntFunction<String> part) {
    return new SizedEvent(
        "reward: " + family,
        limit,
        n -> Stream.of(configure("")),
        n -> times(2, i -> "{'reward':{'" + family + "':" + part.apply(n) + "}}"));
  }

  private static Stream<String> clicked(int clicks) {
    return Stream.concat(
        Stream.of(configure("'awaitClicks':200000,'awaitConversions':1000000")),
        IntStream.range(0, clicks / 10)
            .boxed()
            .flatMap(
                v -> Stream.concat(Stream.of(impression(v, 10)), times(10, i -> click(v, i)))));
  }

  private static String configure(String fields) {
    return "{'configure':{" + fields + "}}";
  }

  private static String listed(int items) {
    return configure("'items':" + ids(0, items));
  }

  private static String changes(int size) {
    return "'emit':'changes','size':" + size;
  }

  private static String set(int size) {
    return configure(changes(size) + ",'items':" + ids(0, 2 * size));
  }

  private static String groups(int count) {
    return configure(
        "'groups':" + list(count, i -> "{'name':%d,'size':1,'prefix':'%d/'}".formatted(i, i)));
  }

  private static String forest(int edges) {
    int nodes = edges / 2;
    return configure(
        "'forest':"
            + list(
                edges,
                i ->
                    "{'item':%d,'from':%d,'to':%d}"
                        .formatted(i, i % nodes, (i + 1 + i / nodes) % nodes)));
  }

  private static String slots(int count) {
    return configure(
        "'slots':"
            + list(
                count,
                s ->
                    "{'name':%d,'items':%s}"
                        .formatted(
                            s, list(Math.min(25, 5 * count), i -> (5 * s + i) % (5 * count)))));
  }

  private static String linear(String map) {
    return "{'reward':{'linear':" + map + "}}";
  }

  private static String request(int round) {
    return linear("{'" + round / 3 + "':1}");
  }

  private static String impression(int id, int items) {
    return "{'id':" + id + ",'impression':{'items':" + ids(0, items) + "}}";
  }

  private static String rank(int id, int items) {
    return "{'id':%d,'context':{'basket':%s},'rank':{'only':%s}}"
        .formatted(id, ids(0, 64), ids(0, items));
  }

  private static String click(int impression, int item) {
    return "{'click':{'impression':" + impression + ",'item':" + item + "}}";
  }

  private static String outcome(int items, String earned) {
    return "{'outcome':{'round':1,'items':" + ids(0, items) + "," + earned + "}}";
  }

  private static String exclude(int items) {
    return "{'availability':{'exclude':" + ids(0, items) + "}}";
  }

  private static String edit(String fields) {
    return "{'catalogue':{" + fields + "}}";
  }

  private static String put(int first, int count) {
    return edit(
        "'put':"
            + list(
                count, i -> "{'item':" + (first + i) + ",'attributes':{'kind':" + i % 50 + "}}"));
  }

  /** Weights for the items from n to 2n, which a set of the first n lacks. */
  private static String shifted(int n) {
    return entries(n, i -> "'" + (n + i) + "':" + (1 + i % 9));
  }

  private static String ids(int first, int count) {
    return list(count, i -> first + i);
  }

  private static String list(int count, IntFunction<?> element) {
    return times(count, i -> element.apply(i).toString()).collect(joining(",", "[", "]"));
  }

  private static String map(int count, IntFunction<Number> value) {
    return entries(count, i -> "'" + i + "':" + value.apply(i));
  }

  private static String entries(int count, IntFunction<String> entry) {
    return times(count, entry).collect(joining(",", "{", "}"));
  }

  private static Stream<String> times(int count, IntFunction<String> each) {
    return IntStream.range(0, count).mapToObj(each);
  }
}
