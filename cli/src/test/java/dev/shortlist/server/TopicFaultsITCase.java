package dev.shortlist.server;

import static dev.shortlist.cli.testing.Cluster.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.common.StopSignal;
import dev.shortlist.schema.Decision;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.flink.core.fs.AutoCloseableRegistry;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server whose topics misbehave, on real brokers. The test writes what the job would. */
@Timeout(120)
class TopicFaultsITCase {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;

  private final AutoCloseableRegistry parts = new AutoCloseableRegistry();
  private final StringWriter warnings = new StringWriter();

  @BeforeAll
  static void start() throws Exception {
    broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
    broker.createTopics(1, "events", "rejected");
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  @AfterEach
  void stopServers() throws Exception {
    parts.close();
  }

  @Test
  void anOfflinePartitionHoldsUpOnlyItsOwnTenants() throws Exception {
    KafkaRaftServer second = secondBroker();
    admin
        .createTopics(List.of(new NewTopic("split", Map.of(0, List.of(1), 1, List.of(2)))))
        .all()
        .get();
    EmbeddedBroker.createTopics(Map.of("bootstrap.servers", broker.bootstrapServers()), 2, "split");
    write(decision("split", 0, "well", 1), decision("split", 1, "cut off", 1));
    Client server = serve("split");
    second.shutdown();
    second.awaitShutdown();

    await(
        "the problem",
        () -> server.get("health").text().contains("partition 1 of split is offline"));
    write(decision("split", 0, "well", 2));
    await("the next set", () -> server.tenant("well").json().get("sequence").asInt() == 2);
    await(
        "each tenant's own staleness", () -> stale(server, "cut off") > stale(server, "well") + 1);
    assertThat(server.post("{'tenant':'t','reward':{}}").status()).isEqualTo(202);

    Client late = serve("split");
    assertThat(late.tenant("well").status()).isEqualTo(200);
    assertThat(late.tenant("cut off").status()).as("it may well exist").isEqualTo(503);
  }

  @Test
  void setsBehindAForgottenTransactionAreCalledStale() throws Exception {
    broker.createTopics(1, "held");
    write(decision("held", 0, "t", 1));
    try (var forgetful = producer(Map.of("transactional.id", "forgetful"))) {
      forgetful.initTransactions();
      forgetful.beginTransaction();
      forgetful.send(decision("held", 0, "other", 1)).get();
      write(decision("held", 0, "t", 2));
      Client server = serve("held");

      await("the staleness", () -> stale(server, "t") >= 3);
      assertThat(server.tenant("t").json().get("sequence").asInt()).isOne();
      assertThat(server.get("metrics").text())
          .containsPattern("shortlist_server_stale_seconds\\{of=\"sets\"} ([3-9]|\\d\\d)");
      var hasty =
          new TopicFollower(
              "sets",
              TopicReader.open(new Brokers(broker.bootstrapServers()), "held"),
              new CurrentView(new DecisionCodec()),
              Duration.ZERO,
              warning -> {});
      parts.registerCloseable(hasty);
      hasty.start();
      await(
          "the cause",
          () -> "partition 0 of held is held back by an open transaction".equals(hasty.problem()));

      forgetful.abortTransaction();
      await("the newer set", () -> server.tenant("t").json().get("sequence").asInt() == 2);
      await("freshness", () -> stale(server, "t") < 2 && hasty.problem() == null);
    }
  }

  @Test
  void aTopicThatIsMadeAnewIsReadAnew() throws Exception {
    broker.createTopics(1, "anew");
    write(decision("anew", 0, "vanished", 1), decision("anew", 0, "kept", 7));
    Client server = serve("anew");

    admin.deleteTopics(List.of("anew")).all().get();
    await("the problem", () -> server.get("health").text().contains("the topic anew is gone"));
    assertThat(server.post("{'tenant':'t','reward':{}}").status()).isEqualTo(202);
    assertThat(server.tenant("kept").status()).isEqualTo(200);
    broker.createTopics(1, "anew");
    write(
        decision("anew", 0, "new", 1),
        decision("anew", 0, "kept", 1),
        decision("anew", 0, "last", 1));

    await(
        "the new topic's tenants",
        () ->
            server
                .get("v1/tenants")
                .json()
                .findValuesAsText("tenant")
                .equals(List.of("kept", "last", "new")));
    assertThat(server.tenant("kept").json().get("sequence").asInt()).isOne();
    assertThat(warnings.toString()).contains("anew has been made anew");
  }

  @Test
  void oneTenantsFloodHidesNoOthersRejectionAndDeletedOnesAreForgotten() throws Exception {
    broker.createTopics(1, "quiet");
    write(
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    "{\"reason\":\"r%d\",\"tenant\":\"%s\",\"payload\":\"%s\",\"payloadCut\":false}"
                        .formatted(i, i == 0 ? "rare" : "flood", "x".repeat(5_000)))
            .map(json -> new ProducerRecord<byte[], byte[]>("rejected", json.getBytes(UTF_8)))
            .toList());
    Client server = serve("quiet");

    await("the rejections", () -> server.get("v1/rejected").status() == 200);
    assertThat(server.get("v1/rejected?limit=2").json().findValuesAsText("reason"))
        .containsExactly("r299", "r298");
    JsonNode rare = server.get("v1/rejected?tenant=rare").json().at("/rejected/0");
    assertThat(rare.get("payload").asText()).hasSize(4_096);
    assertThat(rare.get("payloadCut").asBoolean()).isTrue();

    admin
        .deleteRecords(Map.of(new TopicPartition("rejected", 0), RecordsToDelete.beforeOffset(299)))
        .all()
        .get();
    await(
        "the deletion",
        () -> server.get("v1/rejected").json().findValuesAsText("reason").equals(List.of("r299")));
  }

  private static long stale(Client server, String tenant) throws Exception {
    return Long.parseLong(server.tenant(tenant).header("Shortlist-Stale-Seconds"));
  }

  private Client serve(String current) throws Exception {
    var service = new Service(Access.loopback(), 0);
    parts.registerCloseable(service);
    var brokers = new Brokers(broker.bootstrapServers());
    try (StopSignal stop = StopSignal.install()) {
      service.start(
          new Service.Topics(brokers, "events", current, null, "rejected", null, KeyFormat.TEXT),
          stop,
          new PrintWriter(warnings, true));
    }
    return new Client(service.address());
  }

  private static ProducerRecord<byte[], byte[]> decision(
      String topic, int partition, String tenant, long sequence) {
    List<String> none = List.of();
    var decision =
        new Decision(tenant, sequence, 1L, null, none, List.of(), none, none, 0.0, 0.0, 0, null);
    return new ProducerRecord<>(
        topic,
        partition,
        tenant.getBytes(UTF_8),
        new DecisionCodec().encode(decision, Format.AVRO));
  }

  @SafeVarargs
  private static void write(ProducerRecord<byte[], byte[]>... records) throws Exception {
    write(List.of(records));
  }

  private static void write(List<ProducerRecord<byte[], byte[]>> records) throws Exception {
    try (var producer = producer(Map.of("linger.ms", 0))) {
      for (var record : records) {
        producer.send(record).get();
      }
    }
  }

  private static KafkaProducer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> settings = new HashMap<>(more);
    settings.put("bootstrap.servers", broker.bootstrapServers());
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private static KafkaRaftServer secondBroker() throws Exception {
    var controller =
        admin.describeMetadataQuorum().quorumInfo().get().nodes().get(1).endpoints().get(0);
    String logs = folder.resolve("second").toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(2)
        .setClusterId(admin.describeCluster().clusterId().get())
        .setControllerListenerName("CONTROLLER")
        .addDirectory(logs)
        .setMetadataLogDirectory(logs)
        .run();
    Map<String, String> settings =
        Map.of(
            "process.roles", "broker",
            "node.id", "2",
            "log.dirs", logs,
            "listeners", "CLIENT://127.0.0.1:0",
            "listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT",
            "inter.broker.listener.name", "CLIENT",
            "controller.listener.names", "CONTROLLER",
            "controller.quorum.voters", "1@" + controller.host() + ":" + controller.port(),
            "broker.heartbeat.interval.ms", "500",
            "log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
    var second = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
    second.startup();
    return second;
  }
}
