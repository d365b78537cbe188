package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TutorialITCase {
  @Test
  void leadsFromTheArchiveToTheShelfThatTheSampleLogWasMadeFor(@TempDir Path unpacked)
      throws Exception {
    Program.unpackArchive(unpacked);
    Path runner = Files.createDirectory(unpacked.resolve(".ci")).resolve("run-page");
    Files.copy(Program.ROOT.resolve(".ci/run-page"), runner, StandardCopyOption.COPY_ATTRIBUTES);
    try (var port = new ReservedPort()) {
      assertThat(Program.run(runner, "docs/tutorial.md", port.number()).lines())
          .anyMatch(line -> line.contains("topN"))
          // The best order, but for two neighbours that may swap on trial.
          .anyMatch(
              line ->
                  line.replace("\"", "")
                      .matches(
                          ".*cause:visit-1,items:\\[(brie,sencha,fig-jam|sencha,brie,fig-jam|brie,fig-jam,sencha)].*"))
          .anyMatch(line -> line.contains("\"removed\":[\"brie\""));
    }
  }
}
