package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A guess at a column must be borne out by its values. */
final class GuessesTest {
  @TempDir Path folder;

  @Test
  void timesAreNoItemsAndIdsAreNoRatings() throws IOException {
    assertThat(sample("ratings", "visits.dat", "").failure()).contains("--item-column");
    assertThat(
            sample("ratings", "visits.dat", "--item-column 3 --time-column 2 --rating-column none")
                .rewards(reward -> reward.getBestOf().get(0)))
        .containsExactly(
            Map.of("300100305", 1.0),
            Map.of("300100201", 1.0, "300100305", 1.0),
            Map.of("300100201", 1.0, "300100777", 1.0));
    assertThat(run("ratings", "1,7,300100201\n2,7,300100305\n").failure())
        .contains("--rating-column");
    assertThat(run("ratings", "1,1399370409,5\n1,1399370531,6\n2,1399375800,5\n").failure())
        .contains("--item-column");
    assertThat(run("clicks", "item,click\n2024-05-01 10:00,1\n").failure())
        .contains("did not take \"item\"", "--item-column");
    assertThat(run("edges", "1,2024-05-01,2\n2,2024-05-02,3\n").failure()).contains("--to-column");
  }

  @Test
  void writesAreNoRequests() throws IOException {
    ImportResult run = sample("requests", "gets-and-sets.csv", "");
    assertThat(items(run)).containsExactly("9001", "9002", "9002", "9002");
    assertThat(run.notes()).contains("no GET: 3@2");
    assertThat(items(run("requests", "key,type\na,Read\nb,Write\n"))).containsExactly("a");
    assertThat(items(run("requests", "key,type\na,post\nb,post\nc,page\n"))).hasSize(3);
  }

  @Test
  void aStatusCountsHoweverItIsSpelt() throws IOException {
    assertThat(items(sample("requests", "status-in-exponent-form.csv", "")))
        .containsExactly("/img/tea.png", "/img/jam.png", "/img/tea.png", "/index.html");
    assertThat(items(run("requests", "url;status\n/a;200,00\n/b;404,00\n/c;4,04E+02\n")))
        .containsExactly("/a");
    assertThat(run("requests", "url,status\n/a,200\n/b,200\n/c,lost\n").notes())
        .contains("none of HTTP's, read as successes: 1@4");
    assertThat(run("requests", "url,status\n/a,ok\n").err()).contains("did not take \"status\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1.79012e+18", "1.8e+18", "1.23457e+06", "1.790123456789012E18", "\"1,79E+18\""})
  void idsThatHaveLostDigitsAreNotMerged(String id) throws IOException {
    assertThat(run("clicks", "request_id,item,click\n" + id + ",tea,0\n").failure())
        .contains(":2: request \"" + id.replace("\"", ""), "digits are lost");
  }

  @Test
  void idsThatMayHaveLostDigitsGetANote() throws IOException {
    assertThat(sample("clicks", "rounded-request-ids.csv", "").failure()).contains("1.79012e+18");
    String log = "request_id,item,click\n%s,tea,0\n";
    assertThat(run("clicks", log.formatted("1790223344556670000")).err())
        .contains("after 15 digits");
    assertThat(run("clicks", log.formatted("1790223344556677889")).err()).doesNotContain("digits");
    assertThat(items(run("requests", "key\n12e45\n1.5e+07\n"))).containsExactly("12e45", "1.5e+07");
  }

  @Test
  void ofTwoColumnsThatCouldBeMeantTheOneTakenIsNamed() throws IOException {
    assertThat(run("ratings", "user,product,item_id,stars\nu,Tea,7,5\n").err())
        .contains("took \"item_id\" for the item, not \"product\"; see --item-column");
    assertThat(sample("clicks", "slates.csv", "").err())
        .contains("\"pscore_item_position\"", "not \"pscore\"");
  }

  @Test
  void idsThatLookAlikeStayApartWithANote() throws IOException {
    ImportResult run =
        run("requests", "key\ntea\nTea\ncaf\u00e9\ncafe\u0301\njam\njam.\nTea\nTEA\nrye\n");
    assertThat(Set.copyOf(items(run))).hasSize(8);
    assertThat(run.err())
        .contains(
            "\"tea\" and \"Tea\" (line 3)",
            "\"caf\u00e9\" and",
            "\"jam\" and \"jam.\" (line 7), and 1 more");
    assertThat(run("ratings", "user,item\ntea,Tea\n").err()).doesNotContain("stay apart");
  }

  @Test
  void everyImporterReadsJsonLines() throws IOException {
    assertThat(
            run(
                    "ratings",
                    "{\"user\":{\"id\":1},\"items\":[{\"id\":7,\"stars\":4.125},{\"id\":8,\"stars\":2}]}\n")
                .rewards(reward -> reward.getBestOf().get(0)))
        .containsExactly(Map.of("7", 4.125, "8", 2.0));
    assertThat(run("edges", "{\"from\":1,\"to\":2}\n{\"to\":3,\"from\":1}\n").err())
        .contains("read 2 edges");
  }

  private ImportResult sample(String kind, String name, String options) throws IOException {
    return ImportResult.ofSample(kind, folder, name, options);
  }

  private ImportResult run(String kind, String text) throws IOException {
    return ImportResult.of(kind, folder, text, "");
  }

  private static List<String> items(ImportResult run) {
    return run.rewards(reward -> reward.getLinear().keySet().iterator().next());
  }
}
