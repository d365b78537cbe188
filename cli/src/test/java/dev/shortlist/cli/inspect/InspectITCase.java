package dev.shortlist.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectITCase {
  private static final String EVENTS =
      """
      {"tenant":"kept","catalogue":{"put":[{"item":"chai","attributes":{"kind":"tea"}}]}}
      {"tenant":"gone","id":"e1","reward":{}}
      {"tenant":"gone","id":"e2","remove":{}}
      """;

  @Test
  void showsAttributesAndPassesOverWhatARemovedTenantLeaves(@TempDir Path folder) throws Exception {
    Path data = folder.resolve("data");
    try (LocalProcess local = LocalProcess.start(data)) {
      local.run("send", Files.writeString(folder.resolve("events"), EVENTS)).lines();
      assertThat(local.run("watch", "--count", 3).lines()).hasSize(3);
      local.program().stop();
    }

    assertThat(Program.shortlist("inspect", data).lines())
        .singleElement()
        .asString()
        .startsWith("{\"tenant\":\"kept\"")
        .endsWith("\"attributes\":{\"chai\":{\"kind\":[\"tea\"]}}}");
    assertThat(Program.shortlist("inspect", data, "--tenant", "gone").onlyError())
        .contains("holds no tenant \"gone\"");
  }
}
