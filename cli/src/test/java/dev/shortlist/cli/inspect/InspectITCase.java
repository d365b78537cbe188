package dev.shortlist.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.Program;
import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectITCase {
  private static final String EVENTS =
      """
      {"tenant":"kept","catalogue":{"put":[{"item":"chai","attributes":{"kind":"tea"}}]}}
      {"tenant":"gone","id":"e1","reward":{"linear":{"private-item":1}}}
      {"tenant":"gone","click":{"impression":"","item":"private-item","value":-1}}
      """;
  private static final String REMOVE = "{\"tenant\":\"gone\",\"id\":\"e2\",\"remove\":{}}";

  @Test
  void showsAttributesAndNothingOfATenantThatWasErased(@TempDir Path folder) throws Exception {
    Path data = folder.resolve("data");
    try (LocalProcess local = LocalProcess.start(data, "--retention=2s")) {
      local.run("send", Files.writeString(folder.resolve("events"), EVENTS)).lines();
      Cluster.await(
          "the snapshot", () -> holdsTheItem(data.resolve("kafka/shortlist.snapshots-0")));
      local.run("send", Files.writeString(folder.resolve("remove"), REMOVE)).lines();
      Cluster.await("every file to lose the item", () -> !holdsTheItem(data));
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

  @Test
  void aCheckpointThatItsJobDeletesIsNotCalledDamaged(@TempDir Path folder) throws Exception {
    Path fixture = Program.ROOT.resolve("cli/src/test/resources/fixtures/v3/savepoint");
    FileUtils.copyDirectory(fixture.toFile(), folder.toFile());

    assertThatThrownBy(
            () ->
                SavedState.read(
                    folder,
                    (name, tenant) -> {
                      FileUtils.deleteQuietly(folder.resolve("_metadata").toFile());
                      throw new UncheckedIOException(new FileNotFoundException());
                    }))
        .hasMessageContaining("was deleted while it was read");
  }

  /** A search that meets a file as it is deleted proves nothing, and is repeated. */
  private static boolean holdsTheItem(Path folder) throws Exception {
    int status = Program.run("grep", "-rqs", "private-item", folder).status();
    return status > 1 ? holdsTheItem(folder) : status == 0;
  }
}
