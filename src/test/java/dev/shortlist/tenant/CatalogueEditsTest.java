package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.testing.Json;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The model test holds small edits to the manual. These are the large and the long ones. */
class CatalogueEditsTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();

  @Test
  void aConfigureBringsNoDroppedItemBack() {
    Tenant tenant = tenant("{}");
    decide(tenant, "{'availability':{'include':['a','b','c']}}");
    decide(tenant, "{'catalogue':{'drop':['a','b'],'put':[{'item':'b'}]}}");

    assertThat(decide(tenant, "{'configure':{}}").getItems()).containsExactly("c", "b");
  }

  @Test
  void aFullCatalogueForgetsExcludedItemsBeforeAnyOther() {
    Tenant tenant = tenant("{'size':5,'maxItems':100}");
    decide(tenant, "{'availability':{'include':" + Json.numbered(60) + "}}");
    int forgotten = 0;
    for (int i = 0; i < 400; i++) {
      decide(tenant, "{'id':%d,'impression':{'items':[%d]}}".formatted(i, i));
      decide(tenant, "{'click':{'impression':%d,'item':%d}}".formatted(i, i));
      String turn = "{'availability':{'include':[%d],'exclude':[%d]}}".formatted(60 + i, i);
      forgotten += accept(tenant, event(turn)).losses().getOrDefault(Loss.FORGOTTEN_ITEM, 0);
    }
    assertThat(forgotten).isEqualTo(460 - Tenant.describe(tenant.save(), SETTINGS).knownItems());
    assertThat(decide(tenant, "{'configure':{'size':100}}").getItems())
        .isEqualTo(IntStream.range(400, 460).mapToObj(Integer::toString).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ",'items':[]"})
  void stateStaysBoundedAndAttributesStayTrueUnderEndlessTurnover(String items) {
    Tenant tenant = tenant("{'size':3" + items + "}");
    long[] largest = new long[3];
    for (int turn = 0; turn < 300; turn++) {
      int first = 100 * turn;
      decide(
          tenant,
          "{'catalogue':{'drop':%s,'put':%s}}"
              .formatted(
                  list(100, i -> first - 100 + i),
                  list(100, i -> "{'item':%d,'attributes':{'n':%<d}}".formatted(first + i))));
      decide(tenant, "{'reward':{'linear':{'" + first + "':1}}}");
      largest[turn / 100] = Math.max(largest[turn / 100], tenant.save().length);
    }
    // By the second third, the ids that were dropped last have filled their room.
    assertThat(largest[2]).isLessThan(largest[1] + largest[1] / 50);
    assertThat(Tenant.describe(tenant.save(), SETTINGS).attributes())
        .hasSize(100)
        .allSatisfy((item, own) -> assertThat(own).isEqualTo(Map.of("n", List.of(item))));
  }

  @Test
  void droppedItemsLeaveTheirRoomInADecision() {
    // A decision of 32 KiB has room for 50 ids of this length, and not for 100.
    Tenant tenant = new Tenant("t", new TenantSettings(SETTINGS.defaultConfigure(), 32 << 10));
    IntFunction<String> put =
        from -> "'put':" + list(50, i -> "{'item':'%0100d'}".formatted(from + i));
    IntFunction<String> drop = from -> "'drop':" + list(50, i -> "'%0100d'".formatted(from + i));
    decide(tenant, "{'configure':{'size':100}}");
    decide(tenant, "{'catalogue':{" + put.apply(0) + "}}");
    assertRefused(tenant, put.apply(50), "would allow a decision of");

    decide(tenant, "{'catalogue':{" + drop.apply(0) + "," + put.apply(50) + "}}");
    decide(tenant, "{'catalogue':{" + drop.apply(50) + "}}");
    assertThat(decide(tenant, "{'catalogue':{" + put.apply(100) + "}}").getItems()).hasSize(50);
  }

  @Test
  void attributesTakeNoMoreRoomThanInTheirEvent() {
    Tenant tenant = tenant("{}");
    String put =
        "{'catalogue':{'put':[{'item':'a','attributes':{'%s':%s}}]}}"
            .formatted("n".repeat(1_000), Json.numbered(64));
    int before = tenant.save().length;
    decide(tenant, put);

    assertThat(tenant.save().length - before).isLessThan(2 * put.length());
    assertRefused(
        tenant,
        "'put':[{'item':'a','attributes':{'n':" + Json.numbered(65) + "}}]",
        "has 65 labels; give at most 64");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'put':[{'item':'x'}]                 | put[0].group is missing
          'put':[{'item':'x','group':'k'}]     | put[0].group is "k"; name one of the configuration's groups
          'put':[{'item':'x','group':'h'}]     | prefixes put the item elsewhere
          'put':[{'item':'h/x','group':'g'}]   | prefixes put the item elsewhere
          'put':[{'item':'a','group':'f'}]     | to move it, drop it in the same event
          """)
  void anItemNeedsAGroupThatItCanBeIn(String edit, String message) {
    assertRefused(
        tenant(
            "{'groups':[{'name':'f','size':1,'items':[]},{'name':'g','size':1,'items':['a']},{'name':'h','size':1,'prefix':'h/'}]}"),
        edit,
        message);
  }

  @Test
  void aPutIsHeldToWhatTheLearnerCanHold() {
    assertRefused(
        tenant("{'size':2000,'learner':{'type':'fsf'}}"),
        "'put':" + list(2_001, i -> "{'item':" + i + "}"),
        "catalogue.put names more than the 2000 items that fsf can hold");
  }

  private static void assertRefused(Tenant tenant, String edit, String message) {
    byte[] before = tenant.save();
    assertThat(tenant.apply(event("{'catalogue':{" + edit + "}}")))
        .isInstanceOfSatisfying(
            Result.Rejected.class, rejected -> assertThat(rejected.message()).contains(message));
    assertThat(tenant.save()).isEqualTo(before);
  }

  private static String list(int count, IntFunction<?> element) {
    return IntStream.range(0, count).mapToObj(element).toList().toString();
  }
}
