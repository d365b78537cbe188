package dev.shortlist.cli.deploy;

import static dev.shortlist.cli.testing.Cluster.await;
import static dev.shortlist.cli.testing.Program.ROOT;
import static dev.shortlist.cli.testing.SaslBroker.PASSWORD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.SaslBroker;
import dev.shortlist.cli.testing.SnapshotTopic;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.KafkaOptions;
import dev.shortlist.server.kafka.Brokers;
import java.io.File;
import java.net.NetworkInterface;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.apache.flink.core.fs.AutoCloseableRegistry;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import picocli.CommandLine;

/** Follows docs/deploying.md on Flink's own distribution, and then causes mixed faults. */
@EnabledIfSystemProperty(
    named = "shortlist.flink",
    matches = ".+",
    disabledReason = ".ci/real-cluster runs it")
class DistributionITCase {
  private static final int FAULTS = Integer.getInteger("shortlist.faults", 0);
  private static final Path FOLDER = ROOT.resolve("cli/target/real-cluster/run");
  private static final Path JAR = ROOT.resolve("flink-job/target/shortlist-job.jar");
  private static final Path CERTIFICATE = FOLDER.resolve("ca.pem");
  private static final Path LOGIN = FOLDER.resolve("admin.properties");
  private static final Path KAFKA_CONFIG = FOLDER.resolve("kafka.properties");
  private static final String EVENTS = "shortlist.events";
  private static final String SUBMITTED = "Job has been submitted with JobID (\\w+)";
  private static final String METRIC = "flink_taskmanager_job_task_operator_shortlist_";
  private static final Map<String, String> TRUST =
      Map.of("ssl.truststore.type", "PEM", "ssl.truststore.location", CERTIFICATE.toString());

  /**
   * Only this scheduler rescales a running job, which is far cheaper than two runs of the client.
   */
  private static final String ADAPTIVE =
      """
      jobmanager.scheduler: adaptive
      jobmanager.adaptive-scheduler.executing.cooldown-after-rescaling: 0s
      jobmanager.adaptive-scheduler.executing.resource-stabilization-timeout: 1s
      jobmanager.adaptive-scheduler.submission.resource-stabilization-timeout: 1s
      """;

  /** Each with its number among ten faults. A killed process costs a new JVM, so it is rarer. */
  private enum Fault {
    KILL_JOB_MANAGER(1),
    KILL_TASK_MANAGER(2),
    RESTART_BROKER(3),
    RESCALE(4);

    private final int weight;

    Fault(int weight) {
      this.weight = weight;
    }
  }

  private final Random random = new Random(Long.getLong("shortlist.seed", 1));
  private final AutoCloseableRegistry parts = new AutoCloseableRegistry();
  private final Workload all = Workload.everySetting("real", 30 + FAULTS).afterLargeTenants(30);
  private SaslBroker broker;
  private Admin admin;
  private Distribution flink;
  private int shares;

  @BeforeEach
  void start() throws Exception {
    assertThat(NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses))
        .as("addresses, all of which Flink's reporter would listen on")
        .allMatch(address -> address.isLoopbackAddress());
    Files.createDirectories(FOLDER);
    flink =
        new Distribution(
            Path.of(System.getProperty("shortlist.flink")),
            FOLDER,
            Map.of("KAFKA_USERNAME", SaslBroker.USER, "KAFKA_PASSWORD", PASSWORD),
            FAULTS > 0 ? ADAPTIVE : "");
    parts.registerCloseable(flink);
    flink.start();
    broker = startBroker();
    parts.registerCloseable(broker);
    admin = Admin.create(new HashMap<String, Object>(client()));
    parts.registerCloseable(admin);
    // A stock broker has this version of the transaction protocol.
    var stock = new FeatureUpdate((short) 2, FeatureUpdate.UpgradeType.UPGRADE);
    admin
        .updateFeatures(Map.of("transaction.version", stock), new UpdateFeaturesOptions())
        .all()
        .get();
    createTopics();
    parts.registerCloseable(startPrometheus());
  }

  @AfterEach
  void stop() throws Exception {
    parts.close();
  }

  @Test
  void theManualsClusterSurvivesAndAlerts() throws Exception {
    flink.leader();
    String job = submit();
    flink.awaitCheckpoint(job);
    await("all four processes to be scraped", () -> query("up == 1").size() == 4);
    String leader = flink.leader();
    underTraffic(job, Fault.KILL_JOB_MANAGER);
    assertThat(flink.leader()).isNotEqualTo(leader);

    var caused = new EnumMap<Fault, Integer>(Fault.class);
    var deck = new ArrayList<Fault>();
    for (int i = 1; i <= FAULTS; i++) {
      if (deck.isEmpty()) {
        for (Fault fault : Fault.values()) {
          deck.addAll(Collections.nCopies(fault.weight, fault));
        }
      }
      Fault fault = deck.remove(random.nextInt(deck.size()));
      long began = System.nanoTime();
      underTraffic(job, fault);
      caused.merge(fault, 1, Integer::sum);
      System.out.printf(
          "Fault %d of %d: %s, %.1f s%n", i, FAULTS, fault, (System.nanoTime() - began) / 1e9);
    }
    assertThat(query("max_over_time(ALERTS{alertname=~'ShortlistLost.*'}[1d])")).isEmpty();

    // An upgrade, during which events that the job has not read expire.
    String savepoint = stopWithNothingUnread(job);
    try (EventProducer feed = feed()) {
      feed.send(0, Workload.generated("expired", 1, 4).events());
      admin
          .deleteRecords(Map.of(new TopicPartition(EVENTS, 0), RecordsToDelete.beforeOffset(-1)))
          .all()
          .get();
      feed.send(nextShare().events());
    }
    submit("--fromSavepoint", savepoint);
    Decisions expected = Decisions.replayed(all.writeIn(FOLDER));
    expected.assertCommittedAt(brokers());
    expected.awaitCurrentAt(brokers());
    SnapshotTopic.awaitLastRounds(brokers(), all.events());
    await(
        "the alert",
        () -> !query("ALERTS{alertname='ShortlistLostEvents',alertstate='firing'}").isEmpty());
    assertThat(query("sum(" + METRIC + "expiredEvents) == 5")).hasSize(1);
    assertThat(query("ALERTS{alertname=~'ShortlistDown|ShortlistLostOutput'}")).isEmpty();
    for (String panel : Monitoring.dashboardQueries()) {
      await(panel, () -> !query(panel.replace("\"shortlist\"", "\"shop_eu_1\"")).isEmpty());
    }
    String logs = flink.logs();
    assertThat(logs.contains("Events were lost")).as("the log line").isTrue();
    assertThat(List.of(PASSWORD, "Name collision", "Output was lost")).noneMatch(logs::contains);
    System.out.printf(
        "After a failover, an upgrade and the faults %s, %d decisions of %d tenants equal replay's%n",
        caused, expected.count(), expected.byTenant().size());
  }

  private String stopWithNothingUnread(String job) throws Exception {
    Decisions.replayed(all.slice(0, end(shares)).writeIn(FOLDER)).assertCommittedAt(brokers());
    return flink.flink("Savepoint completed. Path: (\\S+)", "stop", job);
  }

  /** Causes a fault at a random moment while events stream in, and waits for the job to recover. */
  private void underTraffic(String job, Fault fault) throws Exception {
    try (EventProducer feed = feed()) {
      Workload share = nextShare();
      var traffic =
          new FutureTask<>(
              () -> {
                feed.trickle(share.events(), Duration.ofSeconds(2));
                return share;
              });
      new Thread(traffic).start();
      Thread.sleep(500 + random.nextInt(1_200));
      switch (fault) {
        case KILL_JOB_MANAGER -> flink.killAndReplace(flink.leader());
        case KILL_TASK_MANAGER -> {
          List<String> busy = flink.busyTaskManagers();
          flink.killAndReplace(busy.get(random.nextInt(busy.size())));
        }
        case RESTART_BROKER -> broker.restart();
        case RESCALE -> flink.rescale(job, 1 + (flink.parallelism(job) + random.nextInt(3)) % 4);
      }
      traffic.get();
    }
    flink.awaitCheckpoint(job);
  }

  private Workload nextShare() {
    shares++;
    return all.slice(end(shares - 1), end(shares));
  }

  /** There is a share of the events for each fault, the failover and the upgrade. */
  private int end(int share) {
    return (int) ((long) all.events().size() * share / (FAULTS + 2));
  }

  private String submit(String... flinkOptions) throws Exception {
    var command = new ArrayList<Object>(List.of("run", "--detached"));
    command.addAll(List.of(flinkOptions));
    command.addAll(
        List.of(
            JAR, "--bootstrap-servers", broker.bootstrapServers(), "--kafka-config", KAFKA_CONFIG));
    // The reporter rewrites such a name, and the alerts must still find the job.
    command.add("--name=shop-eu.1");
    command.add("--current-topic=" + JobOptions.CURRENT);
    command.add("--snapshot-topic=" + TopicNames.SNAPSHOTS);
    return flink.flink(SUBMITTED, command.toArray());
  }

  private EventProducer feed() {
    Map<String, String> settings = client();
    settings.put("compression.type", shares % 2 == 0 ? "lz4" : "zstd");
    return new EventProducer(broker.bootstrapServers(), EVENTS, settings);
  }

  private Map<String, String> client() {
    var settings = new HashMap<>(SaslBroker.login(PASSWORD));
    settings.putAll(TRUST);
    settings.put("security.protocol", "SASL_SSL");
    settings.put("bootstrap.servers", broker.bootstrapServers());
    return settings;
  }

  private Brokers brokers() {
    KafkaOptions kafka = CommandLine.populateCommand(new KafkaOptions(), "--kafka-config=" + LOGIN);
    return new Brokers(broker.bootstrapServers(), kafka.properties());
  }

  private static SaslBroker startBroker() throws Exception {
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    Path keys = FOLDER.resolve("broker.p12");
    String secret = "only-for-this-test";
    Program.run(
            keytool,
            "-genkeypair",
            "-keystore",
            keys,
            "-storepass",
            secret,
            "-keyalg",
            "EC",
            "-dname",
            "CN=kafka",
            "-ext",
            "SAN=ip:127.0.0.1")
        .lines();
    Program.run(
            keytool,
            "-exportcert",
            "-keystore",
            keys,
            "-storepass",
            secret,
            "-rfc",
            "-file",
            CERTIFICATE)
        .lines();
    var trust = new StringBuilder();
    TRUST.forEach((key, value) -> trust.append(key).append('=').append(value).append('\n'));
    Files.writeString(
        KAFKA_CONFIG, Files.readString(ROOT.resolve("deploy/kafka.properties")) + trust);
    Files.writeString(
        LOGIN, SaslBroker.kafkaConfig(PASSWORD).replace("SASL_PLAINTEXT", "SASL_SSL") + trust);
    var settings = new HashMap<>(TRUST);
    settings.put("listener.security.protocol.map", "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT");
    settings.put("ssl.keystore.location", keys.toString());
    settings.put("ssl.keystore.password", secret);
    return SaslBroker.start(FOLDER.resolve("kafka"), settings);
  }

  private void createTopics() throws Exception {
    Path tool =
        Files.writeString(
            FOLDER.resolve("kafka-topics.sh"),
            "#!/bin/sh\nexec java -XX:TieredStopAtLevel=1 org.apache.kafka.tools.TopicCommand \"$@\"\n");
    Files.setPosixFilePermissions(tool, PosixFilePermissions.fromString("rwx------"));
    String classPath =
        System.getProperty("shortlist.kafkaTools")
            + File.pathSeparator
            + System.getProperty("java.class.path");
    try (Program script =
        Program.start(
            Map.of(
                "KAFKA_TOPICS",
                tool.toString(),
                "CLASSPATH",
                classPath,
                "PARTITIONS",
                "4",
                "REPLICAS",
                "1"),
            ROOT.resolve("deploy/create-topics"),
            "--bootstrap-server",
            broker.bootstrapServers(),
            "--command-config",
            LOGIN)) {
      assertThat(script.finish().lines())
          .filteredOn(line -> line.startsWith("Created topic"))
          .hasSize(5);
    }
  }

  private static Program startPrometheus() throws Exception {
    Path config =
        Files.writeString(
            FOLDER.resolve("prometheus.yaml"),
            """
        global: {scrape_interval: 5s, evaluation_interval: 5s}
        rule_files: ["%s"]
        scrape_configs:
          - job_name: flink
            static_configs:
              - targets: [127.0.0.1:9249, 127.0.0.1:9250, 127.0.0.1:9251, 127.0.0.1:9252]
        """
                .formatted(Monitoring.FOLDER.resolve("alerts.yaml")));
    return Program.start(
        Map.of(),
        "prometheus",
        "--config.file=" + config,
        "--storage.tsdb.path=" + FOLDER.resolve("prometheus"),
        "--web.listen-address=127.0.0.1:9090");
  }

  private static JsonNode query(String expression) {
    JsonNode answer =
        Distribution.fetch(
            URI.create(
                "http://127.0.0.1:9090/api/v1/query?query="
                    + URLEncoder.encode(expression, UTF_8)));
    assertThat(answer.path("status").asText()).as(expression).isEqualTo("success");
    return answer.at("/data/result");
  }
}
