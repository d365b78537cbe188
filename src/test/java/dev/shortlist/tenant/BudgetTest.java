package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BudgetTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'budget':100             | trifle:1:2 large:100:50             | large
          'budget':100             | a:50:30 b:50:30 large:100:50        | a b
          'budget':0.3             | a:0.1:1 b:0.2:1 c:0.31:9            | a b
          'budget':0               | free:0:1 cheap:1e-200:9             | free
          'budget':100,'size':1    | a:1:5 b:2:6 c:90:7                  | c
          'budget':10,'size':3     | a:1:5 b:1:4 c:1:3 d:1:2 e:9:6       | a b c
          'groups':[{'name':'x','prefix':'x','budget':5},{'name':'y','prefix':'y','size':1}] | x1:3:3 x2:3:2 x3:2:1 y1:99:2 y2:1:1 | x1 x3 y1
          """)
  void findsTheBestSetOfASmallCase(String limits, String items, String best) {
    for (String learner : List.of("auto", "topN")) {
      Tenant tenant = tenant("{" + limits + ",'learner':{'type':'" + learner + "'}}");
      List<String[]> rows = Stream.of(items.split(" ")).map(row -> row.split(":")).toList();
      String event =
          "{'costs':" + column(rows, 1) + ",'reward':{'linear':" + column(rows, 2) + "}}";
      IntStream.range(0, 200).forEach(round -> decide(tenant, event));

      assertThat(decide(tenant, event).getItems())
          .as(learner)
          .containsExactlyInAnyOrder(best.split(" "));
    }
  }

  @Test
  void earnsNearlyWhatTheBestFixedSetDoesByBruteForce() {
    double shares = 0;
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      int[] costs = random.ints(10, 1, 12).toArray();
      int[] users =
          random
              .ints(8, 1, 1 << 10)
              .map(all -> all & random.nextInt() & random.nextInt())
              .filter(likes -> likes != 0)
              .toArray();
      int[] stream = random.ints(1_000, 0, users.length).map(user -> users[user]).toArray();

      double share = shareOfBestSet(costs, 12, stream, seed);
      assertThat(share).as("seed " + seed).isGreaterThan(0.7);
      shares += share;
    }
    assertThat(shares / 30).isGreaterThan(0.93);
  }

  @Test
  void aTrapThatLeavesTopNWithNothingCannotHoldItUnderItsGuarantee() {
    // Only one of the two fits, and each round pays for the one that is behind.
    double earned = 0;
    double topN = 0;
    for (int seed = 0; seed < 5; seed++) {
      earned += inTrap("auto", seed) / 5;
      topN += inTrap("topN", seed) / 5;
    }

    // A fixed item earns half of the rounds. The guarantee is half of that, less a term of order
    // √T.
    assertThat(topN).isLessThan(0.01);
    assertThat(earned).isGreaterThan(0.25);
  }

  @Test
  void learnsFromClicksWhichItemsAreWorthTheirCost() {
    Tenant tenant = new Tenant("t", SETTINGS);
    decide(
        tenant,
        "{'costs':{'big':10,'a':5,'b':5,'c':5,'d':5},'configure':{'budget':10,'items':['big','c','d','a','b']}}");
    Map<String, Double> rates = Map.of("big", 0.3, "a", 0.25, "b", 0.25, "c", 0.02, "d", 0.02);
    Random random = new Random(1);
    int best = 0;
    for (int visit = 0; visit < 4_000; visit++) {
      List<String> shelf =
          decide(tenant, "{'id':'v" + visit + "','rank':{}}").getRanking().getItems();
      best += visit >= 3_000 && Set.copyOf(shelf).equals(Set.of("a", "b")) ? 1 : 0;
      for (String item : shelf) {
        if (random.nextDouble() < rates.get(item)) {
          accept(tenant, event("{'click':{'impression':'v" + visit + "','item':'" + item + "'}}"));
        }
      }
    }

    assertThat(best).isGreaterThan(850);
  }

  @Test
  void aRisingCostAndAPinPushOthersOutAtOnceAndRoomIsFilledAgain() {
    Tenant tenant = new Tenant("t", SETTINGS);
    decide(
        tenant,
        "{'costs':{'a':4,'b':4,'c':4,'ad':7},'configure':{'budget':10,'batch':9,'start':['a','b'],'items':['a','b','c','ad']}}");

    assertThat(
            decide(tenant, "{'rank':{'peek':true,'pin':[{'item':'ad','place':1}]}}")
                .getRanking()
                .getItems())
        .containsExactly("ad");
    assertThat(decide(tenant, "{'rank':{'peek':true,'exclude':['a']}}").getRanking().getItems())
        .containsExactlyInAnyOrder("b", "c");
    Decision dearer = decide(tenant, "{'costs':{'b':11},'reward':{}}");
    assertThat(dearer.getItems()).containsExactly("a", "c");
    assertThat(dearer.getSpent()).isEqualTo(8);
    assertThat(decide(tenant, "{'availability':{'exclude':['a','c']}}").getItems())
        .containsExactly("ad");
  }

  @Test
  void aPriceListBringsItsItemsIntoAnOpenCatalogueAndIsCountedBesideAListedOne() {
    String prices = "{'costs':{'a':2,'b':3},'catalogue':{}}";

    assertThat(decide(tenant("{'budget':5}"), prices).getItems()).containsExactly("a", "b");
    Decision listed = decide(tenant("{'budget':5,'items':['b']}"), prices);
    assertThat(listed.getItems()).containsExactly("b");
    assertThat(listed.getUnknownItems()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "topN"})
  void whatWasLearnedOutlastsABudgetThatComesShrinksAndGoes(String type) {
    String learner = "'learner':{'type':'" + type + "'}}}";
    Tenant tenant = new Tenant("t", SETTINGS);
    decide(tenant, "{'costs':{'a':1,'b':1,'c':1,'d':1},'configure':{'size':1," + learner);
    IntStream.range(0, 50)
        .forEach(i -> decide(tenant, "{'reward':{'linear':{'d':4,'c':3,'b':2}}}"));

    assertThat(decide(tenant, "{'configure':{'budget':2," + learner).getItems())
        .containsExactly("c", "d");
    assertThat(decide(tenant, "{'configure':{'budget':1," + learner).getItems())
        .containsExactly("d");
    Decision without = decide(tenant, "{'configure':{'size':2," + learner);
    assertThat(without.getItems()).containsExactly("c", "d");
    assertThat(new String(new DecisionCodec().encode(without, Format.JSON), UTF_8))
        .doesNotContain("spent");
  }

  @Test
  void anItemWithNoCostIsCountedAndTheTableSaysWhyOthersAreOut() {
    var shop = new Watched("{'budget':10}");
    String event =
        "{'costs':{'a':5,'b':5,'dear':9,'huge':11,'poor':5},'reward':{'linear':{'dear':5,'a':4,'b':3,'huge':2,'bare':1.5,'poor':1}}}";
    IntStream.range(0, 100).forEach(i -> shop.accept(event));

    assertThat(shop.accept(event).unknownItems()).isOne();
    assertThat(shop.status().spent()).isEqualTo(10);
    assertThat(shop.items())
        .map(row -> row.item() + " " + row.state())
        .containsExactly(
            "dear tooCostly", "a shown", "b shown", "huge tooCostly", "bare noCost", "poor behind");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'costs':{'a':-1},'reward':{}                              | costs["a"] is -1.0; give a number from 0
          'costs':{'a':1e101},'catalogue':{}                        | costs["a"] is 1.0E101
          'costs':{'a':1},'remove':{}                               | costs belongs beside a configure
          'configure':{'budget':-5}                                 | configure.budget is -5.0
          'configure':{'groups':[{'name':'g','prefix':'g'}]}        | configure.groups[0].size is missing
          'configure':{'budget':5,'learner':{'type':'oga'}}         | configure.learner.type is oga, which cannot keep to a budget; use auto or topN
          'configure':{'budget':5,'rounding':'swap'}                | configure.rounding is swap
          'configure':{'budget':5,'slots':[]}                       | configure.budget cannot stand beside slots
          'configure':{'budget':5,'start':['a','b']}                | configure.start costs more than the budget
          'id':'v','rank':{'pin':[{'item':'promo','place':1}]}      | rank.pin[0].item is "promo", which has no cost
          'id':'v','rank':{'pin':[{'item':'a','place':1},{'item':'b','place':2}]} | rank.pin[1].item is "b", which the budget
          """)
  void badInputIsNamedAndChangesNothing(String fields, String message) {
    Tenant tenant = new Tenant("t", SETTINGS);
    decide(tenant, "{'costs':{'a':3,'b':3},'configure':{'budget':5}}");
    byte[] before = tenant.save();

    assertThat(((Result.Rejected) tenant.apply(event("{" + fields + "}"))).message())
        .startsWith(message);
    assertThat(tenant.save()).isEqualTo(before);
  }

  private static String column(List<String[]> rows, int column) {
    return rows.stream()
        .map(row -> "'" + row[0] + "':" + row[column])
        .collect(joining(",", "{", "}"));
  }

  private static double inTrap(String learner, int seed) {
    Tenant tenant = new Tenant("t", SETTINGS);
    decide(
        tenant,
        "{'costs':{'a':6,'b':6},'configure':{'budget':10,'seed':%d,'learner':{'type':'%s'}}}"
            .formatted(seed, learner));
    decide(tenant, "{'reward':{'linear':{'a':0.5}}}");
    Event[] turns = {
      event("{'reward':{'linear':{'b':1}}}"), event("{'reward':{'linear':{'a':1}}}")
    };
    return IntStream.range(0, 10_000).mapToDouble(t -> accept(tenant, turns[t % 2]).earned()).sum()
        / 10_000;
  }

  /** Each user is the bits of the items that they like, and earns 1 from a set with any of them. */
  private static double shareOfBestSet(int[] costs, int budget, int[] users, int seed) {
    Tenant tenant = new Tenant("t", SETTINGS);
    Event configure = event("{'configure':{'budget':" + budget + ",'seed':" + seed + "}}");
    configure.setCosts(
        IntStream.range(0, costs.length)
            .boxed()
            .collect(Collectors.toMap(String::valueOf, i -> (double) costs[i])));
    decide(tenant, configure);
    double earned = 0;
    for (int likes : users) {
      earned +=
          decide(tenant, "{'reward':{'terms':[{'items':" + bits(likes).boxed().toList() + "}]}}")
              .getEarned();
    }
    long best =
        IntStream.range(0, 1 << costs.length)
            .filter(set -> bits(set).map(item -> costs[item]).sum() <= budget)
            .mapToLong(set -> Arrays.stream(users).filter(likes -> (likes & set) != 0).count())
            .max()
            .orElseThrow();
    return earned / best;
  }

  private static IntStream bits(int set) {
    return BitSet.valueOf(new long[] {set}).stream();
  }
}
