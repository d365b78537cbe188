package dev.shortlist.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.scenario.Shoppers;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Program;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoITCase {
  @TempDir Path scratch;

  @Test
  void fromTheUnpackedArchiveShowsLearningWithoutLogsAndCleansUp(@TempDir Path unpacked)
      throws Exception {
    Program.unpackArchive(unpacked);
    Program.Result result;
    try (Program demo = demo(unpacked.resolve("bin/shortlist"), "demo")) {
      result = demo.finish();
    }

    assertThat(result.lines()).hasSizeLessThan(50).allMatch(line -> line.length() <= 100);
    assertThat(result.err()).isEmpty();
    assertThat(scratch).isEmptyDirectory();
    List<List<String>> lastRows =
        result.lines().stream()
            .filter(line -> line.contains("401-1000"))
            .map(line -> List.of(line.strip().split("[ ,]+")))
            .toList();
    assertThat(lastRows).hasSize(2);
    // The set is a random draw, but should hold one of the two around whom the club split.
    assertThat(lastRows.get(0)).containsAnyOf("1", "2");
    // The best shelf, the favourite of each taste, earns 0.85; any that misses a taste under 0.74.
    assertThat(Double.parseDouble(lastRows.get(1).get(1))).isBetween(0.75, 0.87);
    assertThat(result.lines())
        .filteredOn(line -> line.contains("801-2000"))
        .singleElement()
        .satisfies(
            line -> {
              String[] cells = line.strip().split(" +", -1);
              assertThat(Double.parseDouble(cells[1]))
                  .as("auto's clicks")
                  .isGreaterThan(Double.parseDouble(cells[3]));
              assertThat(Double.parseDouble(cells[4]))
                  .as("its clicks with context")
                  .isGreaterThan(1.5 * Double.parseDouble(cells[1]));
            });
    for (Shoppers.Taste taste : Shoppers.TASTES) {
      assertThat(result.out())
          .containsPattern(
              taste.name() + " +is shown (" + String.join("|", taste.products()) + "),");
    }
  }

  @Test
  void keepsServingShoppersAndCleansUpWhenInterrupted() throws Exception {
    try (Program demo = demo(Program.LAUNCHER, "demo", "--serve")) {
      MatchResult link = demo.awaitOutput("(http\\S+)#tenant=(\\w+)");
      URL status = URI.create(link.group(1) + "v1/status/" + link.group(2)).toURL();
      Cluster.await(
          "a click in the hold-out",
          () -> {
            try (InputStream in = status.openStream()) {
              return new ObjectMapper().readTree(in).at("/lift/holdout/earned").asInt() > 0;
            } catch (FileNotFoundException e) {
              return false;
            }
          });
      assertThat(scratch).isNotEmptyDirectory();

      Program.Result result = demo.stop();

      assertThat(result.out()).doesNotContain("Done");
      assertThat(result.err()).isEmpty();
      assertThat(scratch).isEmptyDirectory();
    }
  }

  private Program demo(Object... command) throws IOException {
    return Program.start(Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + scratch), command);
  }
}
