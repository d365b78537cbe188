package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Click;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class ClickFormatsTest {
  private static final String GA4 =
      "event_timestamp,event_name,user_pseudo_id,item_id,price,quantity,transaction_id\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "flat-clicks.jsonl; tea@1 jam@2 / click jam / jam@1 tea@2",
        "ga4-events.csv; tea@1 jam@2 / click jam / jam@1 tea@2",
        "typed-events.jsonl; d1@1 d2@2 / click d2",
        "mind-behaviors.tsv; N12 N14 N11 / click N11 / N11 N12 N13 / click N12 / N13 N14 / click N14",
        "vw-cb.txt; 2~0.25 {features=[a]} / 1~0.5 {features=[b]} / click 1 / 3~0.25 {features=[a]} / 1~0.5 {features=[c]}",
        "slates.csv; 3@1~0.2 1@2~0.2 / click 1 / 4@1~0.2 3@2~0.2 / click 4 / 0@1~0.2 2@2~0.2"
      })
  void theUsualLogsNeedNoOption(String file, String events) throws IOException {
    assertThat(told(ImportResult.ofSample("clicks", folder, file, ""))).isEqualTo(events);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "items,clicked_item\ntea|jam,jam\njam|tea,\n",
        "shelf;click\ntea, jam;jam\njam, tea;\n",
        "item,click\n\"['tea', 'jam']\",\"[0, 1]\"\n\"['jam', 'tea']\",\"[0, 0]\"\n",
        "{'results':['tea','j\\u0061m'],'item':'jam'}\n{'results':['jam','tea']}\n",
        """
        {'id':7,'items':[{'id':'tea','rank':1,'click':false},{'id':'jam','rank':2,'click':true}]}
        {'id':8,'items':[{'id':'tea','rank':2,'click':false},{'id':'jam','rank':1,'click':false}]}
        """,
        """
        {'event':'Product List Viewed','anonymousId':'u','properties':{'products':[{'product_id':'tea','position':1},{'product_id':'jam','position':2}]}}
        {'event':'Product Clicked','anonymousId':'u','properties':{'product_id':'jam'}}
        {'event':'Product List Viewed','anonymousId':'u','properties':{'products':[{'product_id':'jam','position':1},{'product_id':'tea','position':2}]}}
        """,
        """
        event,ecommerce_action_type,page_view_id,domain_userid,product_id,product_list_position
        unstruct,list_click,p1,u,jam,
        unstruct,list_view,p1,u,tea,1
        unstruct,list_view,p1,u,jam,2
        page_ping,,p1,u,,
        unstruct,list_view,p2,u,jam,1
        unstruct,list_view,p2,u,tea,2
        """
      })
  void oneLogReadsTheSameInEveryShape(String log) throws IOException {
    assertThat(told(run(log.startsWith("{") ? log.replace('\'', '"') : log, "")))
        .isEqualTo("tea@1 jam@2 / click jam / jam@1 tea@2");
  }

  @Test
  void aPurchaseConvertsItsUsersLatestClickAndComesAsLateAsItWas() throws IOException {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "10,view_item_list,ann,tea,4,,",
                "11,select_item,ann,tea,4,,",
                "20,view_item_list,ann,tea,4,,",
                "20,select_item,ann,tea,4,,",
                "25,view_item_list,ann,tea,4,,",
                "30,view_item_list,bob,jam,3,,",
                "31,select_item,bob,tea,4,,",
                "40,purchase,ann,tea,4.5,2,T1",
                "40,purchase,ann,tea,4.5,2,T1",
                "41,purchase,bob,jam,3,1,T2",
                "42,add_to_cart,bob,jam,3,1,",
                "50,view_item_list,bob,rye,2,,"));
    Random random = new Random(1);
    for (int shuffle = 0; shuffle < 10; shuffle++) {
      ImportResult run = run(GA4 + String.join("\n", rows), "--click-value 0");
      assertThat(told(run))
          .isEqualTo("tea / click tea 0.0 / tea / click tea 0.0 / tea / jam / buy tea 9.0 / rye");
      List<Event> events = run.events();
      assertThat(events.get(7).getConversion().getImpression()).isEqualTo(events.get(3).getId());
      assertThat(events.get(7).getId()).isEqualTo("T1/tea");
      assertThat(run.notes())
          .contains(
              "repeat an item of their order: 1@",
              "no click on their item before: 1@",
              "was not shown before: 1@",
              "kind \"add_to_cart\" (see --view-kind, --click-kind and --purchase-kind): 1@");
      Collections.shuffle(rows, random);
    }
  }

  @Test
  void aLaterExportRepeatsItsVisitsIdsAndCanLeaveTheTenantAsItIs() throws IOException {
    String later = "20,view_item_list,ann,jam,,,\n";
    String whole = run(GA4 + "10,view_item_list,ann,tea,,,\n" + later, "").out();
    assertThat(run(GA4 + later, "--no-configure").out())
        .hasLineCount(1)
        .isSubstringOf(whole)
        .doesNotContain("ann");
  }

  @Test
  void ofSeveralListsOneCanBePicked() throws IOException {
    String log =
        """
        time,event,user,item,item_list_name,Position in list
        1,view,u,tea,home,1
        1,view,u,jam,search,1
        2,click,u,tea,search,
        3,click,u,jam,,
        """;
    assertThat(run(log, "").err())
        .contains(
            "\"home\", \"search\", which are read as one shelf", "\"Position in list\" holds");
    assertThat(told(run(log, "--list home"))).isEqualTo("tea");
    assertThat(told(run(log, "--list search"))).isEqualTo("jam / click jam");
    assertThat(run(log, "--list Home").failure()).contains("\"home\"");
  }

  @Test
  void aPurchasesFieldsMayFirstOccurFarDown() throws IOException {
    String log =
        "{'type':'view','user':'u','item':'tea'}\n".repeat(300)
            + "{'type':'click','user':'u','item':'tea'}\n"
            + "{'type':'purchase','user':'u','item':'tea','revenue':1.234,'position':1}\n";
    ImportResult run = run(log.replace('\'', '"'), "");
    assertThat(told(run)).endsWith("tea / tea / click tea / buy tea 1.234");
    assertThat(run.err()).contains(":302: \"position\" is not read");
  }

  @Test
  void aNamedColumnBesideTheClickIsAPurchase() throws IOException {
    String log = "item,click,revenue\ntea,1,$12.50\njam,1,0\nrye,0,3\n";
    ImportResult run = run(log, "--value-column revenue");
    assertThat(told(run)).isEqualTo("tea / click tea / buy tea 12.5 / jam / click jam / rye");
    assertThat(run.notes()).contains("a purchase and no click, read without the purchase: 1@4");
    assertThat(told(run(log, ""))).doesNotContain("buy");
    assertThat(run(log, "--value-column revenue --context revenue").failure())
        .contains("give away");
    assertThat(run("items,click,revenue\na|b,a,3\n", "--value-column revenue").failure())
        .contains("--value-column");
  }

  @Test
  void unknownKindsOfRowAreNamedWithTheirOptions() throws IOException {
    String log = "user,what,item\nu,gesehen,tea\nu,geklickt,tea\n";
    assertThat(run(log, "").failure()).contains("--kind-column", "--view-kind", "--click-kind");
    assertThat(run(log, "--kind-column what").failure()).contains("\"gesehen\"", "--view-kind");
    assertThat(told(run(log, "--kind-column what --view-kind gesehen --click-kind geklickt")))
        .isEqualTo("tea / click tea");
    assertThat(run("event,item\nview,tea\n", "").failure()).contains("--user-column");
  }

  @Test
  void aTableWithAColumnOfClicksHasNoKindsOfRow() throws IOException {
    assertThat(told(run("type,item,click\nview,tea,1\nsearch,jam,0\nad,rye,0\n", "")))
        .isEqualTo("tea / click tea / jam / rye");
  }

  @Test
  void vowpalWabbitsLinesForEachActionAndItsLossesAreRead() throws IOException {
    String log =
        """
        shared |User land=DE
        |Action article=tea
        0:1:0.8 |Action article=jam

        shared |User land=FR
        0:0:0.2 |Action article=tea
        |Action article=jam
        """;
    assertThat(told(run(log, "")))
        .isEqualTo(
            "Action article=jam~0.8 {User=[land=DE]} / Action article=tea~0.2 {User=[land=FR]} / click Action article=tea");
    assertThat(told(run("1:-2.5:0.5 |u age:30 new\n", "--context u.age=18/35")))
        .isEqualTo("1~0.5 {u.age=[18..35]} / click 1 2.5");
    assertThat(run("ccb shared | a\nccb action | b\nccb slot 0:0:1 | c\n", "").failure())
        .contains("Vowpal Wabbit");
    assertThat(told(run("at|item|click\n10:30:01|tea|0\n10:30:02|jam|0\n", "")))
        .isEqualTo("tea / jam");
  }

  @Test
  void theChanceOfAWholeShelfIsNotTakenInSilence() throws IOException {
    assertThat(run("items,clicked_item,pscore\na|b,a,0.05\n", "").failure())
        .contains("--propensity-column none");
    String row = "a,0,%1$s\nb,1,%1$s\n".repeat(10);
    assertThat(run("item,click,pscore\n" + row.formatted("0.05"), "").err())
        .contains("whole shelves");
    assertThat(run("item,click,pscore\n" + row.formatted("0.5"), "").err())
        .doesNotContain("whole shelves");
  }

  private ImportResult run(String text, String options) throws IOException {
    return ImportResult.of("clicks", folder, text, options);
  }

  private static String told(ImportResult run) {
    return run.events().stream()
        .skip(1)
        .map(ClickFormatsTest::told)
        .collect(Collectors.joining(" / "));
  }

  /** A shown item is ITEM@POSITION~CHANCE. */
  private static String told(Event event) {
    Click click = event.getClick();
    if (click != null) {
      return "click " + click.getItem() + (click.getValue() == 1 ? "" : " " + click.getValue());
    } else if (event.getConversion() != null) {
      return "buy " + event.getConversion().getItem() + " " + event.getConversion().getValue();
    }
    Impression shown = event.getImpression();
    return IntStream.range(0, shown.getItems().size())
            .mapToObj(
                i ->
                    shown.getItems().get(i)
                        + (shown.getPositions() == null ? "" : "@" + shown.getPositions().get(i))
                        + (shown.getProbabilities() == null
                            ? ""
                            : "~" + shown.getProbabilities().get(i)))
            .collect(Collectors.joining(" "))
        + (event.getContext() == null ? "" : " " + event.getContext());
  }
}
