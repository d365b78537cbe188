package dev.shortlist.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.inspect.SavedState;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.schema.Event;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One {@code local} at parallelism 2, shared by tests that each keep to their own tenants. */
class LocalITCase {
  private static final String EVENTS = "shortlist.events";

  @TempDir static Path folder;
  private static LocalProcess local;

  @BeforeAll
  static void start() throws Exception {
    local = LocalProcess.start(folder.resolve("data"), "--parallelism", 2, "--partitions", 4);
  }

  @AfterAll
  static void stop() throws IOException {
    if (local != null) {
      local.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"generated", "paper"})
  void jsonFromKcatGivesTheDecisionsOfReplay(String source) throws Exception {
    assumeTrue(Program.isInstalled("kcat"), "kcat is not installed");
    Workload workload = workload(source, "kcat");
    Path file = workload.writeIn(folder);
    List<String> lines = Files.readAllLines(file);
    var keyed = new ArrayList<String>();
    for (int i = 0; i < lines.size(); i++) {
      keyed.add(workload.events().get(i).getTenant() + "|" + lines.get(i));
    }
    Path input = Files.write(folder.resolve(source + ".keyed"), keyed);

    Program.run(
            "kcat",
            "-P",
            "-b",
            local.bootstrapServers(),
            "-t",
            EVENTS,
            "-K|",
            "-X",
            "enable.idempotence=true",
            "-l",
            input)
        .lines();

    assertDecisionsOfReplay(workload);
  }

  @ParameterizedTest
  @ValueSource(strings = {"generated", "paper"})
  void avroFromAPlainProducerGivesTheDecisionsOfReplay(String source) throws Exception {
    Workload workload = workload(source, "avro");
    try (var producer = producer()) {
      for (Event event : workload.events()) {
        // Avro's own encoder, as a user's producer would call it.
        var buffer = event.toByteBuffer();
        byte[] value = new byte[buffer.remaining()];
        buffer.get(value);
        var unused = producer.send(new ProducerRecord<>(EVENTS, event.getTenant(), value));
      }
    }

    assertDecisionsOfReplay(workload);
  }

  @Test
  void aMalformedEventIsRejectedWithItsReasonAndTheNextIsProcessed() throws Exception {
    String bad = "{\"tenant\":\"typo\",\"reward\":{\"bestOff\":[]}}";
    String good = "{\"tenant\":\"typo\",\"id\":\"next\",\"reward\":{\"linear\":{\"a\":1}}}";
    long offset;
    try (var producer = producer()) {
      offset =
          producer.send(new ProducerRecord<>(EVENTS, "typo", bad.getBytes(UTF_8))).get().offset();
      producer.send(new ProducerRecord<>(EVENTS, "typo", good.getBytes(UTF_8))).get();
    }

    JsonNode rejection =
        json(local.run("watch", "--rejected", "--tenant", "typo", "--count", 1).lines().get(0));
    assertThat(rejection.get("field").asText() + rejection.get("reason").asText())
        .contains("bestOff");
    assertThat(rejection.get("payload").asText()).isEqualTo(bad);
    assertThat(rejection.get("offset").asLong()).isEqualTo(offset);
    JsonNode decision = json(local.run("watch", "--tenant", "typo", "--count", 1).lines().get(0));
    assertThat(decision.get("cause").asText()).isEqualTo("next");
    assertThat(decision.get("sequence").asLong()).isEqualTo(1);
  }

  @Test
  void theFirstRejectionsOfARunArePrintedAsText() throws Exception {
    String tenant = "\u001b[2Jloud";
    String shown = "tenant \"\\u001b[2Jloud\" at " + EVENTS;
    var bad = new ProducerRecord<>(EVENTS, tenant, "{\"rewrd\":{}}".getBytes(UTF_8));
    int count = FirstRejections.SHOWN + 2;
    try (var producer = producer()) {
      var first = producer.send(bad).get();
      for (int i = 1; i < count; i++) {
        producer.send(bad).get();
      }
      local.run("watch", "--rejected", "--tenant", tenant, "--count", count).lines();
      Cluster.await("the last line", () -> local.program().err().contains("further"));

      assertThat(local.program().err())
          .contains(
              "%s, partition %d, offset %d: rewrd "
                  .formatted(shown, first.partition(), first.offset()))
          .doesNotContain("\u001b")
          .hasLineCount(FirstRejections.SHOWN + 1)
          .endsWith("see the topic shortlist.rejected, with 'shortlist watch --rejected'\n");

      try (var nextRun = new FirstRejections(local.bootstrapServers(), "shortlist.rejected")) {
        long offset = producer.send(bad).get().offset();
        var lines = new ArrayList<String>();
        Cluster.await(
            "a rejection",
            () -> {
              nextRun.tell(lines::add, "the rest");
              return !lines.isEmpty();
            });
        assertThat(lines).singleElement().asString().contains(shown, "offset " + offset + ":");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"data", "data/checkpoints/job/chk-1"})
  void inspectSaysThatItRuns(String path) {
    assertThatThrownBy(() -> SavedState.read(folder.resolve(path), (name, tenant) -> {}))
        .hasMessageStartingWith(folder.resolve("data") + " is in use by 'shortlist local'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "avro"})
  void sendReportsBadLinesAndSendsTheRest(String format) throws Exception {
    String tenant = "send-" + format;
    String good = "{\"tenant\":\"" + tenant + "\",\"reward\":{\"linear\":{\"抹茶\":1}}}";
    Path file =
        Files.write(folder.resolve(tenant), List.of(good, "nonsense", "{\"reward\":{}}", good));

    Program.Result sent = local.run("send", "--format", format, file);

    assertThat(sent.status()).isEqualTo(1);
    assertThat(sent.err())
        .contains(file + ":2: ", file + ":3: tenant", "Sent 2 events")
        .hasLineCount(3);
    assertThat(local.run("watch", "--tenant", tenant, "--count", 2).lines())
        .hasSize(2)
        .isEqualTo(Program.shortlist("replay", file).out().lines().toList())
        .allMatch(line -> line.contains("抹茶"));
  }

  @Test
  void anEventOfTheLargestSizeGoesThrough() throws Exception {
    String start = "{\"tenant\":\"large\",\"reward\":{}";
    String event = start + " ".repeat(EventCodec.MAX_EVENT_BYTES - start.length() - 1) + "}";
    Path file = Files.writeString(folder.resolve("large"), event);

    local.run("send", file).lines();

    Decisions.replayed(file).assertCommittedAt(local.bootstrapServers());
  }

  @Test
  void watchEndsWhenIdle() throws Exception {
    assertThat(local.run("watch", "--tenant", "nobody", "--idle-timeout", "1s").lines()).isEmpty();
  }

  @Test
  void everySocketIsOnLoopback() throws Exception {
    assumeTrue(Program.isInstalled("ss"), "ss is not installed");
    List<String> addresses =
        Program.run("ss", "-Hltunp").lines().stream()
            .filter(line -> line.contains("pid=" + local.program().pid() + ","))
            .map(line -> line.split("\\s+", -1)[4])
            .toList();

    assertThat(addresses)
        .anyMatch(address -> address.endsWith(":" + local.port()))
        .anyMatch(address -> address.endsWith(":" + local.webUi().getPort()))
        .allMatch(address -> address.matches("(127\\.0\\.0\\.1|\\[::ffff:127\\.0\\.0\\.1]):\\d+"));
  }

  @Test
  void theWebUiShowsTheJobRunningAtParallelismTwo() throws Exception {
    assertThat(page("/")).contains("Apache Flink");
    String job = json(page("/jobs")).at("/jobs/0/id").asText();
    JsonNode details = json(page("/jobs/" + job));

    assertThat(details.get("state").asText()).isEqualTo("RUNNING");
    assertThat(details.get("vertices"))
        .isNotEmpty()
        .allMatch(vertex -> vertex.get("parallelism").asInt() == 2);
  }

  @Test
  void aTakenPortGivesOneMessage() throws Exception {
    assertThat(local.run("local", "--data-dir", folder.resolve("other")).onlyError())
        .contains("cannot listen on " + local.bootstrapServers());
  }

  @Test
  void aFolderInUseGivesOneMessage() throws Exception {
    assertThat(
            Program.shortlist("local", "--port", 0, "--data-dir", folder.resolve("data"))
                .onlyError())
        .contains("is in use");
  }

  @Test
  void aMisspeltTopicGivesOneMessage() throws Exception {
    assertThat(local.run("send", "--topic", "shortlist.evnts", "-").onlyError())
        .contains("no topic \"shortlist.evnts\"", EVENTS);
  }

  private static Workload workload(String source, String prefix) throws IOException {
    return source.equals("paper") ? Workload.paper(prefix) : Workload.generated(prefix, 42, 40);
  }

  private static void assertDecisionsOfReplay(Workload workload) throws Exception {
    Decisions expected = Decisions.replayed(workload.writeIn(folder));
    assertThat(expected.count()).isEqualTo(workload.events().size());
    expected.assertCommittedAt(local.bootstrapServers());
  }

  private static KafkaProducer<String, byte[]> producer() {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", local.bootstrapServers()),
        new StringSerializer(),
        new ByteArraySerializer());
  }

  private static String page(String path) throws IOException {
    try (InputStream body = local.webUi().resolve(path).toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  private static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text);
  }
}
