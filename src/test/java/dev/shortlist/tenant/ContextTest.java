package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.numbered;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Visitors of three kinds, of which kind k likes the items 10k and 10k + 1, and everybody a little
 * the items 38 and 39.
 */
class ContextTest {
  private static final String SHOP = "{'size':2,'items':" + numbered(40) + "}";

  private final Random random = new Random(1);
  private final List<String> log = new ArrayList<>();
  private int visits;
  private long likedPlaces;

  @ParameterizedTest
  @ValueSource(strings = {"click", "outcome", "reward", "conversion"})
  void eachKindGetsItsOwnShelfAndAStrangerThatForEverybody(String feedback) {
    Tenant tenant = tenant(SHOP);
    serve(tenant, feedback, 0, feedback.equals("reward") ? 600 : 6_000);
    tenant = Tenant.restore(tenant.save(), TenantSettings.standard());

    assertEachKindHasItsOwn(tenant, 0);
    assertThat(peek(tenant, "{'kind':'never seen'}", 0)).isEqualTo(peek(tenant, "{}", 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"click", "reward"})
  void shelvesFollowWhenTheKindsSwapTheirTastes(String feedback) {
    Tenant tenant = tenant(SHOP);
    serve(tenant, feedback, 0, 3_000);
    serve(tenant, feedback, 1, 6_000);
    assertEachKindHasItsOwn(tenant, 1);
  }

  @Test
  void whatWasLearnedOutlastsANewCatalogueAndAMillionLabels() {
    Tenant tenant = tenant(SHOP);
    serve(tenant, "click", 0, 6_000);
    decide(
        tenant,
        "{'configure':{'size':2,'awaitClicks':10,'items':['new',"
            + numbered(40).substring(1)
            + "}}");
    Event event = event("{'impression':{'items':['new']}}");
    for (int first = 0; first < 1_000_000; first += 50) {
      event.setId("flood-" + first);
      event.setContext(
          Map.of("basket", IntStream.range(first, first + 50).mapToObj(String::valueOf).toList()));
      accept(tenant, event);
    }

    assertThat(tenant.heapBytes()).isLessThan(9 << 20);
    assertThat(tenant.save().length).isLessThan(3 << 20);
    assertEachKindHasItsOwn(tenant, 0);
  }

  @Test
  void clicksThatComeInBurstsDoNotWipeWhatWasLearned() {
    Tenant tenant = tenant(SHOP);
    serve(tenant, "burst", 0, 4_000);
    likedPlaces = 0;
    serve(tenant, "burst", 0, 4_000);
    assertThat(likedPlaces).as("of 8,000 places").isGreaterThan(6_800);
  }

  @Test
  void contextLeavesTheSetForEverybodyAsItIsUnderRewards() {
    Tenant with = tenant(SHOP);
    Tenant without = tenant(SHOP);
    for (int i = 0; i < 300; i++) {
      String reward = "'reward':{'linear':{'" + (10 * (i % 3) + random.nextInt(3)) + "':1}}}";
      assertThat(decide(with, "{'context':{'kind':" + i % 3 + "}," + reward))
          .isEqualTo(decide(without, "{" + reward));
    }
  }

  @Test
  void anItemThatFewLikeStandsBeforeOneThatNobodyDoes() {
    Tenant tenant = tenant(SHOP);
    for (int i = 0; i < 600; i++) {
      decide(
          tenant,
          "{'context':{'kind':"
              + i % 3
              + "},'reward':{'linear':{'"
              + (i % 50 == 0 ? 39 : 10 * (i % 3))
              + "':1}}}");
    }
    assertThat(winners(tenant, "{'kind':1}", "'5','39'")).containsOnly("39");
  }

  @Test
  void aNewItemStartsFromItemsLikeItForEverybodyAndForEachKind() {
    Tenant tenant = tenant("{'size':2}");
    List<String> colours = List.of("red", "blue", "grey");
    IntStream.range(0, 30).forEach(item -> put(tenant, "" + item, colours.get(item % 3)));
    for (int visit = 0; visit < 6_000; visit++) {
      int item = random.nextInt(30);
      int kind = visit % 2;
      decide(
          tenant,
          "{'id':"
              + visit
              + ",'context':{'kind':"
              + kind
              + "},'impression':{'items':["
              + item
              + "]}}");
      if (random.nextDouble() < (item % 3 == kind ? 0.3 : 0.03)) {
        decide(tenant, "{'click':{'impression':" + visit + ",'item':" + item + "}}");
      }
    }
    colours.forEach(colour -> put(tenant, colour, colour));

    assertThat(winners(tenant, "{}", "'red','grey'").filter("red"::equals)).hasSizeGreaterThan(45);
    assertThat(winners(tenant, "{'kind':0}", "'red','blue'").filter("red"::equals))
        .hasSizeGreaterThan(45);
    assertThat(winners(tenant, "{'kind':1}", "'red','blue'").filter("blue"::equals))
        .hasSizeGreaterThan(45);
  }

  private static Stream<String> winners(Tenant tenant, String context, String only) {
    return IntStream.range(0, 50)
        .mapToObj(
            i ->
                decide(
                        tenant,
                        "{'context':"
                            + context
                            + ",'rank':{'peek':true,'size':1,'only':["
                            + only
                            + "]}}")
                    .getRanking()
                    .getItems()
                    .get(0));
  }

  private static void put(Tenant tenant, String item, String colour) {
    decide(
        tenant,
        "{'catalogue':{'put':[{'item':'" + item + "','attributes':{'colour':'" + colour + "'}}]}}");
  }

  private static void assertEachKindHasItsOwn(Tenant tenant, int shift) {
    for (int kind = 0; kind < 3; kind++) {
      String context = "{'kind':" + kind + ",'noise':3}";
      int taste = (kind + shift) % 3;
      assertThat(
              IntStream.range(0, 50)
                  .boxed()
                  .flatMap(i -> peek(tenant, context, i).stream())
                  .filter(item -> likes(taste, item))
                  .count())
          .as("of 100 places for the kind " + kind)
          .isGreaterThan(85);
    }
  }

  private static List<String> peek(Tenant tenant, String context, int id) {
    return decide(tenant, "{'id':" + id + ",'context':" + context + ",'rank':{'peek':true}}")
        .getRanking()
        .getItems();
  }

  private static boolean likes(int taste, String item) {
    return Integer.parseInt(item) / 2 == 5 * taste;
  }

  private void serve(Tenant tenant, String feedback, int shift, int count) {
    for (int end = visits + count; visits < end; visits++) {
      int kind = random.nextInt(3);
      String context = "{'kind':" + kind + ",'noise':" + random.nextInt(10) + "}";
      List<String> seen =
          switch (feedback) {
            case "reward" -> IntStream.range(0, 40).mapToObj(String::valueOf).toList();
            case "outcome" -> peek(tenant, context, visits);
            default ->
                decide(tenant, "{'id':" + visits + ",'context':" + context + ",'rank':{}}")
                    .getRanking()
                    .getItems();
          };
      likedPlaces += seen.stream().filter(item -> likes((kind + shift) % 3, item)).count();
      List<String> wanted =
          seen.stream()
              .filter(
                  item ->
                      random.nextDouble()
                          < (likes((kind + shift) % 3, item)
                              ? 0.4
                              : Integer.parseInt(item) >= 38 ? 0.15 : 0.03))
              .toList();
      String values =
          wanted.stream()
              .map(item -> "'" + item + "':1")
              .collect(Collectors.joining(",", "{", "}"));
      switch (feedback) {
        case "reward" ->
            decide(tenant, "{'context':" + context + ",'reward':{'linear':" + values + "}}");
        case "outcome" ->
            decide(
                tenant,
                "{'context':"
                    + context
                    + ",'outcome':{'round':1,'items':"
                    + seen
                    + ",'values':"
                    + values
                    + "}}");
        case "click" -> wanted.forEach(item -> respond(tenant, "click", item, 1));
        case "burst" -> {
          wanted.forEach(
              item -> log.add("{'click':{'impression':" + visits + ",'item':" + item + "}}"));
          if (visits % 100 == 99) {
            log.forEach(click -> decide(tenant, click));
            log.clear();
          }
        }
        default -> {
          // All click alike, and only their purchases differ.
          seen.forEach(item -> respond(tenant, "click", item, 0));
          wanted.forEach(item -> respond(tenant, "conversion", item, 20));
        }
      }
    }
  }

  private void respond(Tenant tenant, String kind, String item, int value) {
    decide(
        tenant,
        "{'id':'%d/%s','%s':{'impression':%d,'item':%s,'value':%d}}"
            .formatted(visits, item, kind, visits, item, value));
  }
}
