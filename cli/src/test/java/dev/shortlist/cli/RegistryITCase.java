package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.MockRegistry;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.registry.RegistryClient;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Confluent's framing through {@code send}, {@code local} and {@code watch}. */
class RegistryITCase {
  private static final String TOKEN = "token-of-the-test";

  @TempDir Path folder;

  @Test
  void theJobWaitsOutAnOutageAndRejectsOnlyJunk() throws Exception {
    Path events = Workload.generated("framed", 6, 10).writeIn(folder);
    Decisions expected = Decisions.replayed(events);
    Path credentials = Files.writeString(folder.resolve("credentials"), "bearer " + TOKEN);
    // The job has a registry of its own to lose, and send keeps one that gives the same ids.
    try (var registry = new MockRegistry();
        var senders = new MockRegistry();
        var local = start(registry)) {
      Path log = Path.of(local.program().awaitOutput("Log: +(.*)\n").group(1));
      for (String subject : List.of("shortlist.decisions-value", "shortlist.events-key")) {
        senders.add(subject, "AVRO", registry.schemasOf(subject).get(0));
      }
      registry.allowReading(subject -> true);
      registry.fail(503, 50003);

      run(
          local,
          "send",
          events,
          "--format=confluent",
          "--key-format=confluent",
          "--schema-registry",
          senders.url());
      send(local, new byte[] {0, 0, 0, 0, 7, 0});
      Cluster.await("a third try", () -> Files.readString(log).split("HTTP 503", -1).length > 3);
      String schema = senders.schemasOf("shortlist.events-value").get(0);
      registry.add("shortlist.events-value", "AVRO", schema);
      registry.recover();

      expected.assertSameAs(
          Decisions.of(
              run(
                  local,
                  "watch",
                  "--count",
                  expected.count(),
                  "--idle-timeout=60s",
                  "--schema-registry",
                  registry.url(),
                  "--schema-registry-credentials-file",
                  credentials)));
      assertThat(run(local, "watch", "--rejected", "--count=1", "--idle-timeout=60s"))
          .singleElement()
          .asString()
          .contains("id 7, which the registry does not have");
      assertThat(registry.subjects()).contains("shortlist.decisions-value");

      assertAPostGetsAFramedKey(local, registry, credentials);

      registry.require("Bearer another");
      send(local, new byte[] {0, 0, 0, 0, 8, 0});
      Cluster.await("a refused token", () -> Files.readString(log).contains("HTTP 401"));
      Program.Result stopped = local.program().stop();
      assertThat(stopped.err().lines())
          .as("a waiting job stops cleanly")
          .allMatch(line -> line.startsWith("shortlist: rejected an event"));
      assertThat(Files.readString(log) + stopped.out() + stopped.err()).doesNotContain(TOKEN);
    }
  }

  private static void assertAPostGetsAFramedKey(
      LocalProcess local, MockRegistry registry, Path credentials) throws Exception {
    String http = local.program().awaitOutput("HTTP: +(\\S+)\n").group(1);
    var post =
        HttpRequest.newBuilder(URI.create(http).resolve("/v1/events"))
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofString("{\"tenant\":\"posted\",\"reward\":{}}"));
    assertThat(HttpClient.newHttpClient().send(post.build(), BodyHandlers.ofString()).statusCode())
        .isEqualTo(202);
    var codec = new EventCodec(new RegistryClient(registry.url(), credentials));
    byte[] last = {};
    try (var events = TopicReader.open(new Brokers(local.bootstrapServers()), "shortlist.events")) {
      for (var ends = events.ends(); !events.hasReached(ends); ) {
        for (var record : events.poll()) {
          last = record.key();
        }
      }
    }
    assertThat(last).startsWith(0);
    assertThat(codec.tenantOfKey(last)).isEqualTo("posted");
  }

  private LocalProcess start(MockRegistry registry) throws Exception {
    registry.require("Bearer " + TOKEN);
    return LocalProcess.awaitReady(
        Program.start(
            Map.of(
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1",
                RegistryClient.CREDENTIALS_VARIABLE,
                "bearer " + TOKEN),
            Program.LAUNCHER,
            "local",
            "--data-dir",
            folder.resolve("data"),
            "--port=0",
            "--http-port=0",
            "--key-format=confluent",
            "--parallelism=2",
            "--output-format=confluent",
            "--schema-registry",
            registry.url()));
  }

  private static void send(LocalProcess local, byte[] value) {
    try (var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", local.bootstrapServers()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      var unused = producer.send(new ProducerRecord<>("shortlist.events", "junk", value));
    }
  }

  private static List<String> run(LocalProcess local, String name, Object... arguments) {
    var command = new ArrayList<>(List.of(name, "--port=" + local.port()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Shortlist.run(new PrintWriter(out), new PrintWriter(err), command.toArray(String[]::new));
    return new Program.Result(status, out.toString(), err.toString()).lines();
  }
}
