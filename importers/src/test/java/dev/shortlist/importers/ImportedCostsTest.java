package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sizes and prices under {@code --budget}. */
final class ImportedCostsTest {
  private static final String COMMON = "h - - [02/Mar/2026:08:00:01 +0000] \"GET /a HTTP/1.1\" 200";
  private static final String RATINGS = "user,item,rating\nu,tea,5\nu,jam,3\nv,rye,4\n";

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        COMMON + " 1500",
        COMMON + " 1500 \"-\" \"curl\" 7",
        "79a5 shop [02/Mar/2026:08:00:01 +0000] h - 3E REST.GET.OBJECT a \"GET /a HTTP/1.1\" 200 - 1500 1500 7",
        "2026-03-02T08:00:01Z lb h:1 h:2 0.0 0.1 0.0 200 200 34 1500 \"GET http://h:80/a HTTP/1.1\"",
        "#Fields: cs-uri-stem cs-bytes sc-bytes\n/a 34 1500",
        "{\"request\":{\"uri\":\"/a\"},\"bytes_read\":34,\"size\":1500}",
        "{\"uri\":\"/a\",\"bytes_sent\":1700,\"body_bytes_sent\":\"1500\"}",
        "/a 1500",
        "bytes;url\n1.500;/a",
        "url,size\n/a,1.5 kB"
      })
  void everyFormatGivesTheSize(String text) throws IOException {
    assertThat(costs(requests(text, "--budget 1MB"))).containsExactly(Map.of("/a", 1500.0));
  }

  @Test
  void aWordOfALogCanBeTheSize() throws IOException {
    assertThat(costs(requests(COMMON + " - 34 1500", "--budget 1MB --size-column 12")))
        .containsExactly(Map.of("/a", 1500.0));
  }

  @Test
  void onlyAWholeAnswerTellsASize() throws IOException {
    ImportResult run =
        requests(
            """
            method,url,status,bytes
            GET,/a,304,180
            GET,/a,200,500
            HEAD,/a,200,7
            GET,/a,206,100
            GET,/a,200,-
            GET,/a,200,0
            GET,/a,200,-5
            GET,/a,200,1e30
            GET,/a,200,6.000
            GET,/a,304,180
            """,
            "--budget 1MB --reward bytes");
    assertThat(run.rewards(Reward::getLinear))
        .isEqualTo(costs(run))
        .map(linear -> linear.get("/a"))
        .containsExactly(500.0, 500.0, 500.0, 500.0, 6000.0, 6000.0);
    assertThat(run.notes())
        .contains(
            "none yet: 1@2",
            "last: 4@5",
            "of bytes: 2@8",
            "object's size: 1@10",
            "whole bytes: 1@10");
  }

  @ParameterizedTest
  @CsvSource({"512MB, 512e6", "1.5GiB, 1610612736", "4096, 4096"})
  void aBudgetTakesThePlaceOfTheSize(String text, double bytes) throws IOException {
    List<Event> events = requests("a 5", "--budget " + text).events();
    Configure configure = events.get(0).getConfigure();
    assertThat(configure.getBudget()).isEqualTo(bytes);
    assertThat(configure.getSize()).isNull();
    assertThat(configure.getEmit()).isEqualTo("changes");
    assertThat(events.get(1).getReward().getLinear()).isEqualTo(Map.of("a", 1.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "requests | a 5 | --budget 512M | 512MB",
        "requests | a 5 | --budget 1,500MB | --budget is",
        "requests | a | --budget 1MB | --size-column",
        "requests | a -5 | --budget 1MB | data:1: size \"-5\"",
        "requests | a | --reward bytes | need a --budget",
        "ratings | u,a,5 | --budget 9 | --price-column",
        "ratings | u,a,5 | --budget 9 --price-column 3 | two things",
        "ratings | u,a,5 | --budget 1,000 | --budget is",
        "ratings | u,a,5 | --price-column 3 | needs a --budget",
        "ratings | user,item,price/u,a,-$5 | --budget 9 | data:2: price \"-$5\"",
        "ratings | user,item,price/u,a,1e101 | --budget 9 | data:2: price",
        "ratings | user,item,price/u,a,5k | --budget 9 | data:2: price",
        "ratings | user,item,price/u,a,$1.250 | --budget 9 | --decimal",
        "ratings | user,item,price/u,a,$5/u,b,5€ | --budget 9 | data:3: price"
      })
  void whatIsInDoubtStopsTheImport(String kind, String text, String options, String message)
      throws IOException {
    assertThat(ImportResult.of(kind, folder, text.replace('/', '\n'), options).failure())
        .contains(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1250.5", "$1,250.50", "1.250,50 €", "CHF 1'250.50", "1 250,5 kr"})
  void aPriceIsReadAsItIsWritten(String price) throws IOException {
    ImportResult run = ratings("user;item;price\nu;tea;7\nv;tea;" + price + "\nw;tea;\n", "");
    assertThat(costs(run)).hasSize(3).containsOnly(Map.of("tea", 1250.5));
    assertThat(run.notes()).contains("last counts: 1@3", "no price: 1@4");
  }

  @Test
  void pricesComeFromEitherFileOfItems() throws IOException {
    Path items =
        Files.writeString(
            folder.resolve("items"), "item;type;price\ntea;x;1.250\njam;x;2,5\nrye;x;\nfig;y;3\n");
    ImportResult open = ratings(RATINGS, "--items " + items);
    assertThat(costs(open)).containsExactly(Map.of("tea", 1250.0, "jam", 2.5));
    assertThat(open.notes()).contains("items with no price: 1@4");

    Event first = ratings(RATINGS, "--catalogue " + items).events().get(0);
    assertThat(first.getCosts()).isEqualTo(Map.of("tea", 1250.0, "jam", 2.5, "fig", 3.0));
    assertThat(first.getConfigure().getBudget()).isEqualTo(49.9);
    assertThat(first.getConfigure().getSize()).isNull();
    assertThat(first.getConfigure().getGroups()).isNull();
    assertThat(
            ratings(RATINGS, "--per-group 1 --catalogue " + items)
                .events()
                .get(0)
                .getConfigure()
                .getGroups())
        .hasSize(2);
  }

  private ImportResult requests(String text, String options) throws IOException {
    return ImportResult.of("requests", folder, text, options);
  }

  private ImportResult ratings(String text, String options) throws IOException {
    return ImportResult.of("ratings", folder, text, "--budget €49,90 " + options);
  }

  private static List<Map<String, Double>> costs(ImportResult run) {
    return run.events().stream().skip(1).map(Event::getCosts).toList();
  }
}
