package dev.shortlist.cli.deploy;

import static dev.shortlist.cli.testing.Program.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.logging.log4j.core.LoggerContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KubernetesLogsTest {
  @Test
  void theDeploymentHasTheImagesQuietLoggersAndStillLogs(@TempDir Path folder) throws IOException {
    String settings =
        new YAMLMapper()
            .readTree(ROOT.resolve("deploy/kubernetes/flink-deployment.yaml").toFile())
            .at("/spec/logConfiguration/log4j-console.properties")
            .asText();
    assertThat(Files.readAllLines(ROOT.resolve("deploy/quiet-log4j.properties")))
        .filteredOn(line -> !line.startsWith("#"))
        .isSubsetOf(settings.lines().toList());

    Path log = folder.resolve("flink.log");
    Path file =
        Files.writeString(
            folder.resolve("log4j.properties"),
            settings.replace("${sys:log.file}", log.toString()));
    try (var log4j = new LoggerContext("kubernetes", null, file.toUri())) {
      log4j.start();
      assertThat(log4j.getRootLogger().getAppenders()).containsOnlyKeys("console", "file");
      log4j.getLogger("org.apache.flink.runtime.checkpoint.CheckpointCoordinator").info("chatter");
      log4j.getLogger("dev.shortlist").info("news");
    }
    assertThat(Files.readAllLines(log)).singleElement().asString().endsWith("news");
  }
}
