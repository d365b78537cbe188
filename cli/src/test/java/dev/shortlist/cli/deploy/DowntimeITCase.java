package dev.shortlist.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.job.internal.kafka.CheckedCommitter;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.JobID;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Restores a savepoint after the broker has forgotten transactional ids, and deleted events. */
class DowntimeITCase {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;
  private static PushedMetrics metrics;
  private static Cluster cluster;

  @BeforeAll
  static void start() throws Exception {
    broker =
        EmbeddedBroker.start(
            folder.resolve("kafka"),
            0,
            Map.of(
                "transactional.id.expiration.ms", "4000",
                "transaction.remove.expired.transaction.cleanup.interval.ms", "200"));
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
    metrics = new PushedMetrics();
    cluster = new Cluster(folder, broker.bootstrapServers(), metrics.flinkSettings());
  }

  @AfterAll
  static void stop() {
    cluster.close();
    metrics.close();
    admin.close();
    broker.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exactly-once", "at-least-once"})
  void theJobGoesOnWithEveryRetainedEventAndCountsTheRest(String delivery) throws Exception {
    String events = delivery + ".events";
    String decisions = delivery + ".decisions";
    broker.createTopics(1, events, decisions, delivery + ".rejected");
    long clientsBefore = adminClients();
    Workload all = Workload.generated("down", 1, 29);
    try (var feed = new EventProducer(broker.bootstrapServers(), events, Map.of());
        var flinks = new LogLines(KafkaCommitter.class);
        var ours = new LogLines(CheckedCommitter.class)) {
      feed.send(all.slice(0, 10).events());
      // With no checkpoint before it, the savepoint holds a transaction.
      JobID first = submit(null, delivery, "--start-from=committed", "--checkpoint-interval=14min");
      var end = Map.of(new TopicPartition(decisions, 0), OffsetSpec.latest());
      Cluster.await(
          "decisions",
          () -> admin.listOffsets(end).all().get().values().iterator().next().offset() >= 10);
      String savepoint = cluster.stop(first);
      feed.send(all.slice(10, 30).events());
      admin
          .deleteRecords(Map.of(new TopicPartition(events, 0), RecordsToDelete.beforeOffset(17)))
          .all()
          .get();
      Cluster.await("the ids to expire", () -> admin.listTransactions().all().get().isEmpty());

      JobID job =
          submit(
              savepoint,
              delivery,
              "--start-from=latest",
              "--delivery=" + delivery,
              "--checkpoint-interval=200ms");
      var retained = new ArrayList<>(all.slice(0, 10).events());
      retained.addAll(all.slice(17, 30).events());
      Decisions.replayed(new Workload(retained).writeIn(folder))
          .awaitAt(broker.bootstrapServers(), decisions);
      for (var counter :
          Map.of("expiredEvents", 7.0, "unverifiedTransactions", 1.0, "lostTransactions", 0.0)
              .entrySet()) {
        Cluster.await(
            counter.toString(),
            () ->
                metrics
                    .total(job.toString(), counter.getKey())
                    .equals(Optional.of(counter.getValue())));
      }
      assertThat(cluster.restores(job)).isOne();
      String alarm = "data has been potentially lost";
      assertThat(flinks.text()).contains(alarm);
      assertThat(ours.text()).as("the job explains Flink's error").contains(alarm);
      assertThat(Program.ROOT.resolve("docs/operations.md")).content().contains(alarm);
      cluster.stop(job);
      Cluster.await("the admin clients to close", () -> adminClients() <= clientsBefore);
    }
  }

  @Test
  void aDrainWhileAnExpiryIsDueLeavesASavepoint() throws Exception {
    broker.createTopics(1, "drain.events", "drain.decisions", "drain.rejected");
    broker.createCompactedTopic(1, "drain.current");
    Workload one = Workload.generated("drain", 1, 0);
    try (var feed = new EventProducer(broker.bootstrapServers(), "drain.events", Map.of())) {
      feed.send(one.events());
    }
    // This broker would forget the id of a transaction that stays empty.
    String delivery = "--delivery=at-least-once";
    String current = "--current-topic=drain.current";
    JobID first = submit(null, "drain", delivery, current);
    Decisions.replayed(one.writeIn(folder)).awaitAt(broker.bootstrapServers(), "drain.decisions");

    JobID second =
        submit(
            cluster.stop(first),
            "drain",
            delivery,
            current,
            "--idle-expiry=1ms",
            "--checkpoint-interval=14min");

    assertThat(Path.of(URI.create(cluster.drain(second))).resolve("_metadata")).exists();
  }

  @Test
  void aCompactedEventsTopicIsRefused() throws Exception {
    var compacted =
        new NewTopic("compact.events", 1, (short) 1)
            .configs(Map.of("cleanup.policy", "delete,compact"));
    admin.createTopics(List.of(compacted)).all().get();
    broker.createTopics(1, "compact.events", "compact.decisions", "compact.rejected");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> submit(null, "compact"))
        .withMessageContaining("--events-topic compact.events: it is compacted");
  }

  private static JobID submit(@Nullable String state, String prefix, String... options)
      throws Exception {
    var all = new ArrayList<>(List.of(options));
    for (String topic : List.of("events", "decisions", "rejected")) {
      all.add("--%s-topic=%s.%s".formatted(topic, prefix, topic));
    }
    all.add("--parallelism=1");
    return cluster.submit(state, all.toArray(String[]::new));
  }

  private static long adminClients() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("kafka-admin-client-thread"))
        .count();
  }
}
