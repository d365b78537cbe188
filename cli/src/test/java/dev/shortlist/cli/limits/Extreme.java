package dev.shortlist.cli.limits;

import dev.shortlist.codec.EventCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * One tenant's events, and what must become of the last. Those before it must be accepted.
 *
 * @param refusal a part of the reason, or empty if the event is to be accepted
 * @param events JSON with ' for ", made only when its turn comes
 */
record Extreme(String name, String refusal, int count, IntFunction<String> events) {
  private static final int MILLION = 1_000_000;
  private static final int LARGEST_MAP = 262_144;
  private static final String ACCEPTED = "";

  static List<Extreme> all() {
    List<Extreme> all = new ArrayList<>(sizes());
    all.addAll(rewards());
    all.addAll(edits());
    all.addAll(constraints());
    all.addAll(learners());
    return all;
  }

  private static List<Extreme> sizes() {
    return List.of(
        one("8 MiB", ACCEPTED, () -> padded(EventCodec.MAX_EVENT_BYTES)),
        one("8 MiB and a byte", "8,388,608 bytes", () -> padded(EventCodec.MAX_EVENT_BYTES + 1)),
        new Extreme(
            "a million listed, twice",
            ACCEPTED,
            2,
            e -> configure("'fractional':true,'items':" + ids(MILLION))),
        one(
            "a million and one listed",
            "a million items",
            () -> configure("'items':" + ids(MILLION + 1))),
        new Extreme(
            "the largest maps, until it forgets",
            ACCEPTED,
            4,
            e -> linear(e * LARGEST_MAP, LARGEST_MAP)),
        new Extreme(
            "UUIDs, until it forgets",
            ACCEPTED,
            5,
            e -> reward("'linear':" + map(200_000, i -> new UUID(e, i).toString(), i -> 1))),
        new Extreme(
            "both limits of a catalogue at once",
            ACCEPTED,
            6,
            e ->
                reward(
                    "'linear':"
                        + map(250_000, i -> "x".repeat(18) + (MILLION + 250_000 * e + i), i -> 1))),
        one("a map of 900,000", "1,048,576 entries", () -> linear(0, 900_000)),
        new Extreme(
            "long ids, until it forgets",
            ACCEPTED,
            4,
            e ->
                reward(
                    "'linear':"
                        + map(8_000, i -> "x".repeat(1_018) + (100_000 + 8_000 * e + i), i -> 1))),
        one(
            "too long an id",
            "the limit is 1024",
            () -> reward("'linear':{'" + "x".repeat(8_000_000) + "':1}")));
  }

  private static List<Extreme> rewards() {
    return List.of(
        one(
            "tiny terms",
            ACCEPTED,
            () -> reward("'terms':" + list(400_000, i -> "{'items':[" + i + "]}"))),
        one(
            "tiny maps",
            ACCEPTED,
            () -> reward("'bestOf':" + list(209_715, i -> "{'" + id(i) + "':1}"))),
        one(
            "empty maps",
            "1,048,576 entries",
            () -> reward("'bestOf':" + list(2 * MILLION, i -> "{}"))),
        one(
            "a long bestOf",
            ACCEPTED,
            () -> reward("'bestOf':[" + map(250_000, Extreme::id, i -> i) + "]")),
        one("a path of 1,900", ACCEPTED, () -> cascade(1_900, i -> edge(i, i + 1))),
        one("a long path", "expand", () -> cascade(300_000, i -> edge(i, i + 1))),
        one("a large cycle", ACCEPTED, () -> cascade(300_000, i -> edge(i, (i + 1) % 300_000))),
        one(
            "a dense DAG",
            "expand",
            () -> cascade(360_000, i -> edge(i / 600, i / 600 + 1 + i % 600))),
        one("long paths", ACCEPTED, () -> reward("'paths':[{'item':'i','hops':" + hops() + "}]")),
        one(
            "paths of a long item",
            "16 MiB",
            () -> reward("'paths':[{'item':'" + "x".repeat(1_000) + "','hops':" + hops() + "}]")),
        one(
            "a long similar",
            ACCEPTED,
            () ->
                reward(
                    "'similar':[{'k':100000,'fetchCost':50000.5,'costs':"
                        + map(250_000, Extreme::id, i -> i)
                        + "}]")),
        one(
            "a long concave",
            ACCEPTED,
            () ->
                reward(
                    "'concave':[{'items':"
                        + ids(250_000)
                        + ",'values':"
                        + list(250_000, i -> Long.toString((i + 1L) * (600_000 - i)))
                        + "}]")),
        one(
            "a large team",
            ACCEPTED,
            () ->
                reward(
                    "'teams':[{'strengths':"
                        + map(140_000, Integer::toString, i -> 2)
                        + ",'overlaps':"
                        + list(139_999, i -> "{'items':[" + i + "," + (i + 1) + "],'loss':1}")
                        + "}]")));
  }

  private static List<Extreme> edits() {
    String labels = "{'" + "n".repeat(1_000) + "':" + ids(64) + "}";
    return List.of(
        new Extreme(
            "attributes, until they are refused",
            "past 32 MiB",
            5,
            e -> put(6_000 * e, 6_000, labels)),
        new Extreme(
            "the most puts, and a drop of them all",
            ACCEPTED,
            6,
            e ->
                e < 5
                    ? put(170_000 * e, 170_000, "{'kind':1}")
                    : "{'catalogue':{'drop':" + ids(MILLION) + "}}"),
        new Extreme(
            "more changes than a lag holds",
            ACCEPTED,
            5,
            e ->
                e == 0
                    ? configure(
                        "'size':100000,'emit':'changes','lag':100000,"
                            + learner("topN", ",'decay':0"))
                    : linear(100_000 * e, 100_000)),
        one(
            "a long outcome",
            ACCEPTED,
            () ->
                "{'outcome':{'round':1,'items':%s,'values':%s}}"
                    .formatted(ids(200_000), map(200_000, Extreme::id, i -> 1))),
        new Extreme(
            "the longest ranks with the most labels",
            ACCEPTED,
            12,
            e ->
                e == 0
                    ? configure("'size':1000")
                    : "{'id':%d,'context':{'basket':%s},'rank':{'only':%s}}"
                        .formatted(e, list(64, i -> String.valueOf(64 * e + i)), ids(10_000))),
        one(
            "a rank from too many",
            "give at most 10000",
            () -> "{'id':1,'rank':{'only':" + ids(10_001) + "}}"),
        one(
            "too many labels",
            "give at most 64",
            () -> "{'id':1,'context':{'basket':" + ids(65) + "},'rank':{}}"),
        new Extreme(
            "the most shown items and waiting conversions",
            ACCEPTED,
            202_000,
            e ->
                e == 0
                    ? configure("'awaitClicks':200000,'awaitConversions':1000000")
                    : e <= 1_100
                        ? "{'id':" + e + ",'impression':{'items':" + ids(1_000) + "}}"
                        : "{'id':"
                            + e
                            + ",'conversion':{'impression':"
                            + e
                            + ",'item':0,'value':1}}"));
  }

  private static List<Extreme> constraints() {
    List<Extreme> all = new ArrayList<>();
    for (String rounding : List.of("swap", "pipage", "sticky")) {
      String rest = ",'rounding':'" + rounding + "'";
      all.add(
          new Extreme(
              "10,000 groups by " + rounding,
              ACCEPTED,
              3,
              e -> e == 0 ? configure(groups(10_000, 1) + rest) : grouped(10_000, e)));
      all.add(
          new Extreme(
              "a size over 10,000 groups by " + rounding,
              ACCEPTED,
              3,
              e ->
                  e == 0
                      ? configure("'size':12000," + groups(10_000, 2) + rest)
                      : grouped(10_000, e)));
    }
    all.add(one("10,001 groups", "1 to 10000", () -> configure(groups(10_001, 1))));
    all.add(
        one(
            "too large a size",
            "would allow a decision",
            () -> configure("'size':100000,'items':" + ids(200_000))));
    all.add(
        new Extreme(
            "a large prediction",
            ACCEPTED,
            2,
            e ->
                e == 0
                    ? configure("'size':15000")
                    : "{'prediction':{'bestOf':[" + map(250_000, Extreme::id, i -> i) + "]}}"));
    return all;
  }

  private static List<Extreme> learners() {
    List<Extreme> all = new ArrayList<>();
    for (String type : List.of("oga", "oma", "ftrl", "topN", "random")) {
      all.add(
          new Extreme(
              type + " past a million",
              ACCEPTED,
              3,
              e ->
                  e == 0
                      ? configure("'fractional':true," + learner(type, ""))
                      : e == 1
                          ? "{'availability':{'include':" + ids(MILLION) + "}}"
                          : linear(MILLION, LARGEST_MAP)));
    }
    String meta = learner("meta", ",'etas':" + list(16, i -> "1e-" + i));
    all.add(
        new Extreme(
            "meta until it forgets",
            ACCEPTED,
            3,
            e -> e == 0 ? configure(meta) : linear(60_000 * e, 60_000)));
    for (String large :
        List.of(
            meta,
            learner("liraoco", ""),
            learner("fsf", ""),
            learner("tabularGreedy", ",'colors':64"))) {
      all.add(
          one(
              large + " on a million",
              "use auto",
              () -> configure(large + ",'items':" + ids(MILLION))));
    }
    all.add(
        new Extreme(
            "the largest liraoco",
            ACCEPTED,
            3,
            e ->
                e == 0
                    ? configure(
                        learner("liraoco", ",'window':1,'barrier':true")
                            + ",'size':1,'items':"
                            + ids(100_000))
                    : linear(0, 100_000)));
    all.add(
        new Extreme(
            "fsf until it forgets",
            ACCEPTED,
            3,
            e -> e == 0 ? configure(learner("fsf", "")) : linear(LARGEST_MAP * e, LARGEST_MAP)));
    all.add(
        new Extreme(
            "a large reward for many experts",
            "use auto",
            2,
            e ->
                e == 0
                    ? configure(learner("fsf", "") + ",'size':2000,'items':" + ids(2_000))
                    : linear(0, LARGEST_MAP)));
    return all;
  }

  private static Extreme one(String name, String refusal, Supplier<String> event) {
    return new Extreme(name, refusal, 1, e -> event.get());
  }

  private static String padded(int bytes) {
    String event = reward("");
    return " ".repeat(bytes - event.length()) + event;
  }

  private static String configure(String fields) {
    return "{'configure':{" + fields + "}}";
  }

  private static String put(int first, int count, String attributes) {
    return "{'catalogue':{'put':"
        + list(count, i -> "{'item':'" + id(first + i) + "','attributes':" + attributes + "}")
        + "}}";
  }

  private static String learner(String type, String parameters) {
    return "'learner':{'type':'" + type + "'" + parameters + "}";
  }

  private static String groups(int count, int size) {
    return "'groups':"
        + list(count, i -> "{'name':%d,'size':%d,'prefix':'%d/'}".formatted(i, size, i));
  }

  private static String grouped(int groups, int salt) {
    return reward(
        "'linear':"
            + map(
                10 * groups,
                i -> i % groups + "/" + i / groups,
                i -> 1_000 + i * 7_919L * salt % 1_009));
  }

  private static String reward(String parts) {
    return "{'reward':{" + parts + "}}";
  }

  private static String linear(int first, int count) {
    return reward("'linear':" + map(count, i -> id(first + i), i -> 1 + i % 9));
  }

  private static String cascade(int edges, IntFunction<String> edge) {
    return reward("'cascades':[{'edges':" + list(edges, edge) + "}]");
  }

  private static String edge(int from, int to) {
    return "{'from':" + from + ",'to':" + to + "}";
  }

  private static String hops() {
    return list(320_000, i -> "{'node':" + i + ",'cost':1}");
  }

  private static String id(int number) {
    return Integer.toString(number, Character.MAX_RADIX);
  }

  private static String ids(int count) {
    return list(count, i -> "'" + id(i) + "'");
  }

  private static String list(int count, IntFunction<String> element) {
    return "[" + joined(count, element) + "]";
  }

  private static String map(int count, IntFunction<String> key, IntFunction<Number> value) {
    return "{" + joined(count, i -> "'" + key.apply(i) + "':" + value.apply(i)) + "}";
  }

  private static String joined(int count, IntFunction<String> element) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append(i == 0 ? "" : ",").append(element.apply(i));
    }
    return text.toString();
  }
}
