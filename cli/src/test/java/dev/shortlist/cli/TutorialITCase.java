package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TutorialITCase {
  @Test
  void twoKindsOfVisitorGetTheirOwnShelvesAndKeepThemAfterAKill(@TempDir Path unpacked)
      throws Exception {
    Program.unpackArchive(unpacked);
    Path runner = Files.createDirectory(unpacked.resolve(".ci")).resolve("run-page");
    Files.copy(Program.ROOT.resolve(".ci/run-page"), runner, StandardCopyOption.COPY_ATTRIBUTES);
    try (var port = new ReservedPort()) {
      List<String> lines =
          Program.run(runner, "docs/tutorial.md", port.number()).lines().stream()
              .map(line -> line.replace("\"", ""))
              .toList();
      assertThat(lines)
          .anyMatch(line -> line.startsWith("{impression:visit-1,items:[honey,"))
          .anyMatch(line -> line.contains("resumed from the last checkpoint"))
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
