package dev.shortlist.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A tenant for each learner, constraint and rounding that go together, fed every kind of event. */
final class EverySetting {
  private static final int ITEMS = 12;
  private static final List<String> LEARNERS =
      List.of(
          "'auto'",
          "'oga'",
          "'oma'",
          "'ftrl'",
          "'meta'",
          "'liraoco','window':2",
          "'liraoco','barrier':true,'window':2",
          "'topN','decay':0.9",
          "'fsf'",
          "'tabularGreedy','colors':2",
          "'thompson'",
          "'random'");
  private static final List<String> ROUNDINGS = List.of("swap", "pipage", "sticky");
  private static final List<String> EXTRAS =
      List.of(
          "",
          ",'lag':3",
          ",'holdout':{'share':0.5,'items':['old']}",
          ",'order':'best'",
          ",'awaitClicks':2,'awaitConversions':2");
  private static final List<String> CONSTRAINTS =
      List.of(
          "'size':3",
          "'budget':6",
          "'size':3,'items':" + list(i -> "'" + id(i) + "'"),
          "'items':" + list(i -> "'" + id(i) + "'") + ",'groups':" + groups(),
          "'size':3,'groups':" + groups(),
          "'forest':"
              + list(
                  i ->
                      "{'item':'%s','from':'%d','to':'%d'}"
                          .formatted(id(i), i % 5, (i + 1 + i / 5) % 5)),
          "'slots':"
              + IntStream.range(0, 4)
                  .mapToObj(
                      s ->
                          "{'name':'s%d','items':['%s','%s','%s','%s']}"
                              .formatted(
                                  s,
                                  id(3 * s),
                                  id(3 * s + 1),
                                  id(3 * s + 2),
                                  id((3 * s + 3) % ITEMS)))
                  .toList());

  private static final String COSTS =
      IntStream.range(0, ITEMS)
          .mapToObj(i -> "'" + id(i) + "':" + (0.5 + i % 4))
          .collect(joining(",", "'costs':{", "},"));

  private EverySetting() {}

  static List<Deque<Event>> streams(String prefix, int events) {
    var random = new Random(1);
    var streams = new ArrayList<Deque<Event>>();
    for (String learner : LEARNERS) {
      for (String constraint : CONSTRAINTS) {
        for (String rounding : ROUNDINGS) {
          Event configure =
              parse(
                  "{%s'configure':{%s,'learner':{'type':%s},'rounding':'%s','batch':%d,'fractional':true%s}}"
                      .formatted(
                          constraint.contains("budget") ? COSTS : "",
                          constraint,
                          learner,
                          rounding,
                          1 + random.nextInt(3),
                          EXTRAS.get(random.nextInt(EXTRAS.size()))));
          if (new Tenant(prefix, TenantSettings.standard()).apply(configure)
              instanceof Result.Accepted) {
            var stream = new ArrayDeque<>(List.of(configure));
            boolean isEditable = constraint.contains("'size'") && !learner.contains("liraoco");
            for (int i = 1; i <= events; i++) {
              stream.add(parse("{'id':'e%d',%s}".formatted(i, body(random, i, isEditable))));
            }
            String tenant = prefix + "-" + streams.size();
            stream.forEach(event -> event.setTenant(tenant));
            streams.add(stream);
          }
        }
      }
    }
    return streams;
  }

  private static String body(Random random, int number, boolean isEditable) {
    int first = random.nextInt(ITEMS);
    String one = id(first);
    String other = id((first + 1 + random.nextInt(ITEMS - 1)) % ITEMS);
    String reward = "{'bestOf':[{'%s':1,'%s':%s}]}".formatted(one, other, random.nextDouble());
    // A click or a conversion may be late, early, repeated, or for an event that is no impression.
    int seen = Math.max(1, number + 1 - random.nextInt(4));
    return switch (random.nextInt(16)) {
      case 5 ->
          "'context':{'taste':%d},'rank':{'exclude':['%s'],'pin':[{'item':'%s','place':1}]}"
              .formatted(first % 2, id((number + 1) % ITEMS), id(number % ITEMS));
      case 3, 4 ->
          "'impression':{'items':['%s','%s']}"
              .formatted(id((number + 5) % ITEMS), id(number % ITEMS));
      case 6, 7 -> "'click':{'impression':'e%d','item':'%s'}".formatted(seen, id(seen % ITEMS));
      case 8, 9 ->
          "'conversion':{'impression':'e%d','item':'%s','value':7}"
              .formatted(seen, id(seen % ITEMS));
      case 10 ->
          "'catalogue':{'drop':[%s],'put':[{'item':'%s','attributes':{'tags':['a',%d]}}]}"
              .formatted(isEditable ? "'" + one + "'" : "", other, number);
      case 0 -> "'prediction':" + reward;
      case 1 -> "'availability':{'exclude':['%s'],'include':['%s']}".formatted(one, other);
      case 2 ->
          "'outcome':{'round':%d,'items':['%s'],'probabilities':[0.5],'total':1}"
              .formatted(1 + number / 3, one);
      case 11, 12 -> "'context':{'taste':%d},'reward':%s".formatted(first % 2, reward);
      default -> "'reward':" + reward;
    };
  }

  private static String id(int item) {
    return (item % 2 == 0 ? "even/" : "odd/") + item;
  }

  private static String groups() {
    return "[{'name':'even','size':2,'prefix':'even/'},{'name':'odd','size':2,'prefix':'odd/'}]";
  }

  private static String list(IntFunction<String> element) {
    return IntStream.range(0, ITEMS).mapToObj(element).toList().toString();
  }

  private static Event parse(String json) {
    return new EventCodec().decode(json.replace('\'', '"').getBytes(UTF_8));
  }
}
