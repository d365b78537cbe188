package dev.shortlist.cli.deploy;

import static dev.shortlist.cli.testing.SaslBroker.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.SaslBroker;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.job.KafkaOptions;
import dev.shortlist.server.kafka.Brokers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The shaded jar on a cluster of separate processes, against a broker that asks for a password. */
class ClusterITCase {
  private static final Path JAR = Program.ROOT.resolve("flink-job/target/shortlist-job.jar");
  private static final Pattern SELECTOR = Pattern.compile("(flink_\\w+)(?:\\{([^}]*)})?");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=(~?)\"([^\"]*)\"");

  @TempDir Path folder;

  @Test
  void survivesAKilledTaskManagerAndAnUpgrade() throws Exception {
    Workload workload = Workload.generated("cluster", 12, 60);
    int quarter = workload.events().size() / 4;
    var environment = Map.of("KAFKA_USERNAME", SaslBroker.USER, "KAFKA_PASSWORD", PASSWORD);
    String login =
        "--kafka-config="
            + Files.writeString(
                folder.resolve("login.properties"), SaslBroker.kafkaConfig(PASSWORD));
    try (var broker = SaslBroker.start(folder.resolve("kafka"));
        var metrics = new PushedMetrics();
        var cluster =
            new StandaloneCluster(
                Files.createDirectory(folder.resolve("flink")),
                environment,
                metrics.flinkSettings());
        var feed =
            new EventProducer(
                broker.bootstrapServers(), "shortlist.events", SaslBroker.login(PASSWORD))) {
      Program jobManager = cluster.startJobManager();
      Program taskManager = cluster.startTaskManager();
      broker.createTopics(2, "shortlist.events", "shortlist.decisions", "shortlist.rejected");
      feed.send(workload.slice(0, quarter).events());
      feed.sendRaw("cluster-0", new byte[] {1, 2, 3});
      jobManager.awaitOutput("Rest endpoint listening");
      String servers = "--bootstrap-servers=" + broker.bootstrapServers();
      String job = cluster.run(JAR, servers, login);
      cluster.awaitCheckpoints(job, "completed", 2);

      feed.trickle(workload.slice(quarter, 2 * quarter).events(), Duration.ofMillis(1500));
      taskManager.kill();
      cluster.startTaskManager();
      cluster.awaitCheckpoints(job, "restored", 1);
      feed.send(workload.slice(2 * quarter, 3 * quarter).events());
      cluster.awaitCheckpoints(job, "completed", cluster.checkpoints(job, "completed") + 1);

      String savepoint = cluster.stop(job);
      feed.send(workload.slice(3 * quarter, workload.events().size()).events());
      // This time the password is a reference, which each process resolves.
      cluster.run(
          "--fromSavepoint",
          savepoint,
          JAR,
          servers,
          "--parallelism=1",
          "--kafka-config=" + Program.ROOT.resolve("deploy/kafka.properties"),
          "--kafka=security.protocol=SASL_PLAINTEXT");

      KafkaOptions kafka = CommandLine.populateCommand(new KafkaOptions(), login);
      Decisions.replayed(workload.writeIn(folder))
          .assertCommittedAt(new Brokers(broker.bootstrapServers(), kafka.properties()));
      assertEveryQueryFindsItsSeries(metrics.series());
      List<String> logs = cluster.logs();
      assertThat(logs.stream().flatMap(String::lines).filter(line -> line.contains(PASSWORD)))
          .isEmpty();
      // All but `flink stop` made Kafka clients, and logged their settings.
      assertThat(logs.stream().filter(log -> log.contains("sasl.jaas.config = [hidden]")).count())
          .isEqualTo(logs.size() - 1);
    }
  }

  private static void assertEveryQueryFindsItsSeries(Set<String> series) throws IOException {
    var queries = new ArrayList<>(Monitoring.dashboardQueries());
    queries.addAll(Monitoring.alertQueries());
    var unmatched = new ArrayList<String>();
    for (String query : queries) {
      assertThat(query).containsPattern(SELECTOR);
      Matcher selector = SELECTOR.matcher(query);
      while (selector.find()) {
        List<Pattern> labels = labels(selector.group(2) == null ? "" : selector.group(2));
        if (series.stream()
            .filter(one -> one.startsWith(selector.group(1) + "{"))
            .noneMatch(one -> labels.stream().allMatch(label -> label.matcher(one).find()))) {
          unmatched.add(selector.group());
        }
      }
    }
    assertThat(unmatched).as("selectors with no series").isEmpty();
  }

  private static List<Pattern> labels(String matchers) {
    return LABEL
        .matcher(matchers)
        .results()
        .map(
            label -> {
              String value =
                  label.group(2).isEmpty() ? Pattern.quote(label.group(3)) : label.group(3);
              return Pattern.compile("[{,]" + label.group(1) + "=\"" + value + "\"");
            })
        .toList();
  }
}
