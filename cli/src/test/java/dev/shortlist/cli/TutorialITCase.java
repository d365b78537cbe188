package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TutorialITCase {
  @Test
  void twoKindsOfVisitorGetTheirOwnShelvesAndKeepThemAfterAKill(@TempDir Path unpacked)
      throws Exception {
    Program.unpackArchive(unpacked);
    Path runner = Files.createDirectory(unpacked.resolve(".ci")).resolve("run-page");
    Files.copy(Program.ROOT.resolve(".ci/run-page"), runner, StandardCopyOption.COPY_ATTRIBUTES);
    try (var port = new ReservedPort();
        // The runs are too short for the optimising compiler to repay its share of two cores.
        var page = Program.start(Map.of(), runner, "docs/tutorial.md", port.number())) {
      List<String> lines =
          page.finish().lines().stream().map(line -> line.replace("\"", "")).toList();
      assertThat(lines)
          .anyMatch(line -> line.startsWith("{impression:visit-1,items:[honey,"))
          .anyMatch(line -> line.contains("resumed from the last checkpoint"))
          .anyMatch(
              line -> line.matches(" *Shortlist \\(auto\\) .* more than your logged shelf .*"))
          .anyMatch(line -> line.contains("topN"));
      assertThat(lines)
          .as("what is in most of 20 peeks, of %s", lines)
          .filteredOn(line -> line.matches(" *(1[1-9]|20) (FR|JP) .*"))
          .map(line -> line.replaceAll(" *\\d+ ", ""))
          .containsExactly(
              "FR brie",
              "FR honey",
              "JP chai",
              "JP sencha",
              "FR brie",
              "FR honey",
              "JP chai",
              "JP sencha");
    }
  }
}
