package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ClicksImporterTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"propensity_score", "action_prob"})
  void withoutRequestIdsEachRowIsAnImpression(String propensity) throws IOException {
    String twice = "0,2019-11-24 00:01:03.97+00:00,14,3,0,0.25\n";
    ImportResult run =
        run(
            ",timestamp,item_id,position,click,"
                + propensity
                + "\n"
                + twice
                + twice
                + "2,2019-11-24 00:00:09+00:00,9,1,1,0.5\n",
            "");
    assertThat(told(run))
        .containsExactly("[9] [1] [0.5]", "9 1.0", "[14] [3] [0.25]", "[14] [3] [0.25]");
    assertThat(run.events().get(0).getConfigure().getSize()).isEqualTo(3);
    assertThat(run.events().get(0).getConfigure().getOrder()).isEqualTo("best");
  }

  @Test
  void rowsOfOneRequestAreOneImpressionWhereverTheyStand() throws IOException {
    ImportResult run =
        run(
            "Request ID;SKU;Rank;Clicked;Propensity\nr1;b;1;no;12,5%\nr2;c;0;2,5;1\nr1;a;0;TRUE;0,125\n",
            "--size 5");
    assertThat(told(run))
        .containsExactly("[a, b] [1, 2] [0.125, 0.125]", "a 1.0", "[c] [1] [1.0]", "c 2.5");
    assertThat(run.events().get(1).getId()).isEqualTo("r1");
    assertThat(run.events().get(0).getConfigure().getSize()).isEqualTo(5);
    assertThat(run.err()).contains("counting from 0");
  }

  @Test
  void thousandsOfLongIdsAreToldApart() throws IOException {
    List<String> ids = IntStream.range(0, 3000).mapToObj(i -> "é".repeat(i % 90) + i).toList();
    String rows = ids.stream().map(id -> id + ",%1$s,0\n").collect(Collectors.joining());
    List<Event> events =
        run("request,item,click\n,c,0\n" + rows.formatted("a") + rows.formatted("b"), "").events();
    assertThat(events.subList(2, events.size()))
        .allMatch(event -> event.getImpression().getItems().equals(List.of("a", "b")))
        .extracting(Event::getId)
        .isEqualTo(ids);
  }

  @Test
  void itemAndClickAreEnoughAndTwoFilesShareNoId() throws IOException {
    ImportResult run = run("item,click\na,0\nb,1\n", "");
    assertThat(told(run)).containsExactly("[a] null null", "[b] null null", "b 1.0");
    assertThat(run.events().get(0).getConfigure().getOrder()).isNull();
    assertThat(run("item,click\na,0\nc,1\n", "").events().get(1).getId())
        .isNotEqualTo(run.events().get(1).getId());
  }

  @Test
  void aSecondTableGivesTheClicks() throws IOException {
    Path clicks =
        Files.writeString(
            folder.resolve("clicks"), "impression_id,item\n1,b\n1,b\n2,\n1,\n3,a\n2,a\n");
    ImportResult run = run("impression_id,item\n1,a\n1,b\n2,c\n", "--clicks " + clicks);
    assertThat(told(run)).containsExactly("[a, b] null null", "b 1.0", "[c] null null", "c 1.0");
    assertThat(run.err())
        .contains(
            "repeat an earlier one: 1, the first at " + clicks + ":3",
            "(see --clicks-item-column): 1, the first at " + clicks + ":5",
            "not among the impressions: 1, the first at " + clicks + ":6",
            "did not show: 1, the first at " + clicks + ":7");
  }

  @Test
  void whatIsLeftOutIsCountedByCause() throws IOException {
    ImportResult run =
        run(
            """
        request,item,position,click,propensity,time
        r,a,1,0,0.5,1
        r,,2,0,0.5,1
        r,,2,0,0.5,1
        r,a,1,1,0.5,1
        r,b,1,0,0.5,1
        r,b,2.5,0,0.5,1
        r,b,2,maybe,0.5,1
        r,b,2,0,0,1
        r,b,2,0,0.5,soon
        NULL,c,1,,,2
        """,
            "");
    assertThat(told(run)).containsExactly("[a] [1] [0.5]", "a 1.0", "[c] [1] null");
    assertThat(run.err().replace(", the first at " + folder.resolve("data"), ""))
        .contains(
            "no item: 2:3",
            "counts once): 1:5",
            "position of their request: 1:6",
            "--position-column): 1:7",
            "from 0: 1:8",
            "at most 1: 1:9",
            "--time-column): 1:10",
            "get none: 1:11",
            "as an impression: 1:11",
            "not clicked: 1:11",
            "read 10 rows");
  }

  @Test
  void whatCannotBeReadForCertainStopsTheImport() throws IOException {
    assertThat(run("item,position\na,1\n", "").failure()).contains("--click-column", "--clicks");
    assertThat(run("item,impressions,clicks\na,90,3\n", "").failure()).contains("totals");
    assertThat(run("item,click\na,-1\n", "").failure()).contains(":2:", "--click-column");
    assertThat(run("item,click\n,1\n", "").failure()).contains("no row is left");
    assertThat(run("item,click\na,1.234\n", "").failure()).contains(":2:", "--decimal");
    assertThat(run("item,click,date\na,1,01/02/2024\n", "").failure()).contains("--date-order");
  }

  private ImportResult run(String text, String options) throws IOException {
    return ImportResult.of("clicks", folder, text, options);
  }

  private static List<String> told(ImportResult run) {
    return run.events().stream().skip(1).map(ClicksImporterTest::told).toList();
  }

  private static String told(Event event) {
    Impression shown = event.getImpression();
    return shown == null
        ? event.getClick().getItem() + " " + event.getClick().getValue()
        : shown.getItems() + " " + shown.getPositions() + " " + shown.getProbabilities();
  }
}
