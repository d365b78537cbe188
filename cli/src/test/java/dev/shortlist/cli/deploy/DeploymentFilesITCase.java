package dev.shortlist.cli.deploy;

import static dev.shortlist.cli.testing.Program.ROOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of {@code docker/} and {@code deploy/} with no Docker and no Kubernetes. */
class DeploymentFilesITCase {
  private static final YAMLMapper YAML = new YAMLMapper();
  private static final Path COMPOSE = ROOT.resolve("docker/compose.yaml");

  @TempDir Path folder;

  @Test
  void composeAcceptsItsFile() throws Exception {
    assertThat(tool("docker-compose", "-f", COMPOSE, "config", "--services"))
        .containsExactlyInAnyOrder(
            "kafka",
            "topics",
            "jobmanager",
            "taskmanager",
            "tokens",
            "serve",
            "prometheus",
            "grafana");
  }

  @Test
  void composePublishesOnLoopbackAndMountsFilesThatExist() throws IOException {
    JsonNode services = YAML.readTree(COMPOSE.toFile()).get("services");
    assertThat(entries(services, "ports")).hasSize(5).allMatch(p -> p.startsWith("127.0.0.1:"));
    assertThat(entries(services, "volumes"))
        .filteredOn(volume -> volume.startsWith("."))
        .isNotEmpty()
        .allSatisfy(
            volume ->
                assertThat(COMPOSE.resolveSibling(volume.substring(0, volume.indexOf(':'))))
                    .isRegularFile());
  }

  @Test
  void everyServiceThatKeepsRunningHasALimitOnItsLog() throws Exception {
    String resolved = String.join("\n", tool("docker-compose", "-f", COMPOSE, "config"));
    assertThat(YAML.readTree(resolved).get("services"))
        .filteredOn(service -> service.has("restart"))
        .hasSize(6)
        .allMatch(service -> service.at("/logging/options").has("max-size"));
  }

  @Test
  void theImageCopiesFilesThatExistAndAreNotIgnored() throws IOException {
    List<String> context = Files.readAllLines(ROOT.resolve("docker/Dockerfile.dockerignore"));
    assertThat(Files.readAllLines(ROOT.resolve("docker/Dockerfile")))
        .filteredOn(line -> line.startsWith("COPY "))
        .map(line -> line.substring("COPY ".length(), line.lastIndexOf(' ')))
        .isNotEmpty()
        .allSatisfy(file -> assertThat(ROOT.resolve(file)).isRegularFile())
        .allSatisfy(file -> assertThat(context).contains("!" + file));
  }

  @Test
  void theContainerResumesFromTheNewestCompleteCheckpointAndRemovesOlderOnes() throws Exception {
    Path script = Files.createDirectory(folder.resolve("bin")).resolve("standalone-job.sh");
    Files.writeString(script, "#!/bin/sh\necho \"$@\"\n");
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    Path checkpoints = folder.resolve("checkpoints");
    assertThat(resume(checkpoints)).endsWith("ShortlistJob --name=x");

    String newer = "a".repeat(32);
    for (String complete : List.of(newer + "/chk-10", "b".repeat(32) + "/chk-9", "mine/chk-1")) {
      Files.createFile(Files.createDirectories(checkpoints.resolve(complete)).resolve("_metadata"));
    }
    Files.createDirectory(checkpoints.resolve(newer + "/chk-11"));
    assertThat(resume(checkpoints))
        .endsWith("--fromSavepoint " + checkpoints.resolve(newer + "/chk-10") + " --name=x");
    assertThat(checkpoints.toFile().list()).containsExactlyInAnyOrder(newer, "mine");
  }

  @Test
  void prometheusAcceptsItsConfigurationAndAlertsFireWhenTheyShould() throws Exception {
    assertThat(tool("promtool", "check", "config", ROOT.resolve("docker/prometheus.yaml")))
        .anyMatch(line -> line.contains("1 rule files found"));
    assertThat(tool("promtool", "test", "rules", Monitoring.FOLDER.resolve("alerts-test.yaml")))
        .anyMatch(line -> line.contains("SUCCESS"));
  }

  @Test
  void prometheusParsesTheDashboardsQueries() throws Exception {
    List<String> queries = Monitoring.dashboardQueries();
    var rules = queries.stream().map(query -> Map.of("record", "panel", "expr", query)).toList();
    Path file = folder.resolve("rules.yaml");
    YAML.writeValue(file.toFile(), Map.of("groups", List.of(Map.of("name", "a", "rules", rules))));
    assertThat(tool("promtool", "check", "rules", "--lint=none", file))
        .anyMatch(line -> line.contains(queries.size() + " rules found"));
  }

  @Test
  void theFlinkDeploymentFitsTheOperatorsSchemaAndKeepsState() throws Exception {
    JsonNode deployment =
        YAML.readTree(ROOT.resolve("deploy/kubernetes/flink-deployment.yaml").toFile());
    assertThat(deployment.at("/spec/job/upgradeMode").asText()).isEqualTo("savepoint");
    assertThat(checkSchema(deployment.toString()).lines()).isEmpty();
    String misspelt = deployment.toString().replace("upgradeMode", "upgrade").replace("v2_2", "2");
    assertThat(checkSchema(misspelt).err()).contains("spec.job.upgrade ", "flinkVersion");
  }

  @Test
  void serveTakesItsArgumentsAndTheTokensThatAreMadeForIt() throws Exception {
    Program.run(ROOT.resolve("docker/make-tokens"), folder).lines();
    JsonNode compose = YAML.readTree(COMPOSE.toFile()).at("/services/serve/command");
    JsonNode kubernetes =
        YAML.readTree(ROOT.resolve("deploy/kubernetes/serve.yaml").toFile())
            .at("/spec/template/spec/containers/0/args");
    try (var closed = new ReservedPort()) {
      for (JsonNode given : List.of(compose, kubernetes)) {
        var command = new ArrayList<>(List.of("serve", "--http-port=0"));
        given.forEach(
            argument ->
                command.add(
                    argument
                        .asText()
                        .replaceAll("=/.*tokens/", "=" + folder + "/")
                        .replace("0.0.0.0", "127.0.0.1")
                        .replaceAll("servers=.*", "servers=127.0.0.1:" + closed.number())));
        command.removeIf(argument -> argument.startsWith("--kafka-config="));
        assertThat(Program.shortlist(command.toArray()).onlyError())
            .contains("cannot reach a broker");
      }
    }
  }

  private Program.Result checkSchema(String json) throws Exception {
    Path checker = ROOT.resolve(".ci/operator-schema");
    assumeTrue(
        Program.isInstalled("node") && Files.isDirectory(checker.resolve("node_modules")),
        "the operator's schema is not installed; run 'npm ci' in " + checker);
    Path file = Files.writeString(folder.resolve("deployment.json"), json);
    return Program.run("node", checker.resolve("check.mjs"), file);
  }

  private String resume(Path checkpoints) throws Exception {
    Map<String, String> environment = Map.of("FLINK_HOME", folder.toString());
    try (Program program =
        Program.start(environment, ROOT.resolve("docker/resume-job"), checkpoints, "--name=x")) {
      return program.finish().lines().get(0);
    }
  }

  private static List<String> entries(JsonNode services, String field) {
    return services.findValues(field).stream()
        .flatMap(JsonNode::valueStream)
        .map(JsonNode::asText)
        .toList();
  }

  private static List<String> tool(Object... command) throws Exception {
    assumeTrue(Program.isInstalled(command[0].toString()), command[0] + " is not installed");
    return Program.run(command).lines();
  }
}
