package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.SnapshotTopic;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.JobOptions;
import dev.shortlist.schema.Event;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.CompressionType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One job with its default options, on a broker with stock limits, meets one fault after another.
 * Its tenants have every learner and rounding, and batches of 1 to 3, so each fault falls within
 * many a batch. After each, all decisions so far must equal those of {@code replay}.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(180)
class FaultsITCase {
  private static final String EVENTS = "shortlist.events";
  private static final String DECISIONS = "shortlist.decisions";
  private static final String REJECTED = "shortlist.rejected";
  private static final String CURRENT = "--current-topic=" + JobOptions.CURRENT;
  private static final String SNAPSHOTS = "--snapshot-topic=" + TopicNames.SNAPSHOTS;
  private static final Workload ALL = Workload.everySetting("fault", 60);
  private static final int SHARES = 20;

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;
  private static Cluster cluster;
  private static JobID job;
  private static int sent;
  private static int junk;

  @BeforeAll
  static void start() throws Exception {
    broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
    // A stock broker has this version of the transaction protocol; that of `local` does not.
    var stock = new FeatureUpdate((short) 2, FeatureUpdate.UpgradeType.UPGRADE);
    admin
        .updateFeatures(Map.of("transaction.version", stock), new UpdateFeaturesOptions())
        .all()
        .get();
    broker.createTopics(2, EVENTS, DECISIONS, REJECTED);
    broker.createCompactedTopic(2, JobOptions.CURRENT);
    broker.createCompactedTopic(2, TopicNames.SNAPSHOTS);
    cluster = new Cluster(folder, broker.bootstrapServers());
    job = cluster.submit(null, "--parallelism=2");
  }

  @AfterAll
  static void stop() {
    cluster.close();
    admin.close();
    broker.close();
  }

  @Test
  @Order(1)
  void everyCodecIsReadAndJunkBetweenEventsRestartsNothing() throws Exception {
    for (CompressionType codec : CompressionType.values()) {
      try (EventProducer feed = feed(Map.of("compression.type", codec.name))) {
        feed.send(next());
        feed.sendRaw(null, null);
        feed.sendRaw("fault-0", null);
        feed.sendRaw("fault-1", new byte[0]);
        feed.sendRaw("fault-2", new byte[] {(byte) 0xC3, 1, 2, 3});
        feed.sendRaw("fault-3", "{\"reward\":{\"linear\":".getBytes(UTF_8));
        junk += 5;
      }
    }
    assertDecisionsSoFar();
    assertThat(cluster.restores(job)).isZero();
  }

  @Test
  @Order(2)
  void anAbortedTransactionHasNoEffect() throws Exception {
    try (EventProducer feed = feed(Map.of("transactional.id", "user"))) {
      feed.producer().initTransactions();
      feed.producer().beginTransaction();
      feed.send(ALL.events().subList(ALL.events().size() - 200, ALL.events().size()));
      feed.producer().abortTransaction();
      feed.producer().beginTransaction();
      feed.send(next());
      feed.producer().commitTransaction();
    }
    assertDecisionsSoFar();
  }

  @Test
  @Order(3)
  void twoDeploymentsDoNotFenceEachOther() throws Exception {
    broker.createTopics(1, "b.events", "b.decisions", "b.rejected");
    JobID other =
        cluster.submit(
            null,
            "--events-topic=b.events",
            "--decisions-topic=b.decisions",
            "--rejected-topic=b.rejected");
    Workload its = Workload.generated("fault", 3, 10);
    try (EventProducer feed = feed(Map.of());
        var otherFeed = new EventProducer(broker.bootstrapServers(), "b.events", Map.of())) {
      otherFeed.send(its.events());
      feed.trickle(next(), Duration.ofSeconds(2));
    }
    Decisions.replayed(its.writeIn(folder)).awaitAt(broker.bootstrapServers(), "b.decisions");
    assertDecisionsSoFar();
    assertThat(cluster.restores(job) + cluster.restores(other)).isZero();
    cluster.stop(other);
  }

  @Test
  @Order(4)
  void tasksFailMidStreamAndAnIdRepeatedAfterTheRestoreCountsOnce() throws Exception {
    try (EventProducer feed = feed(Map.of())) {
      feed.trickle(next(), Duration.ofMillis(1_500));
      cluster.failTasks(job);
      feed.send(retries());
      feed.send(next());
    }
    assertDecisionsSoFar();
  }

  @Test
  @Order(5)
  void tasksFailAfterIdleCheckpoints() throws Exception {
    cluster.awaitCheckpoints(job, 3);
    cluster.failTasks(job);
    send(next());
    assertDecisionsSoFar();
  }

  @Test
  @Order(6)
  void theBrokerRestartsMidStream() throws Exception {
    try (EventProducer feed = feed(Map.of())) {
      feed.trickle(next(), Duration.ofMillis(500));
    }
    broker.restart();
    send(next());
    assertDecisionsSoFar();
  }

  @Test
  @Order(7)
  void aSavepointIsRestoredAtAnotherParallelismOnTheOtherBackendAndGainsTheCompactedTopics()
      throws Exception {
    var brokers = new Brokers(broker.bootstrapServers());
    List<Event> brief = new ArrayList<>();
    for (String[] options :
        List.of(
            new String[] {"--parallelism=3", "--state-backend=rocksdb", CURRENT, SNAPSHOTS},
            new String[] {"--parallelism=1", "--state-backend=hashmap", CURRENT, SNAPSHOTS})) {
      cluster.awaitCheckpoints(job, 1);
      send(next());
      if (brief.isEmpty()) {
        assertDecisionsSoFar();
      }
      job = cluster.submit(cluster.stop(job), options);
      if (brief.isEmpty()) {
        // Stored tenants are filled in whole, and so rank exactly as the job's do.
        SnapshotTopic.awaitSameAs(brokers, ALL.slice(0, sent).events());
      }
      send(retries());
      send(next());
      assertDecisionsSoFar();
      Decisions.replayed(ALL.slice(0, sent).writeIn(folder)).awaitCurrentAt(brokers);
      for (String body : List.of("{\"a\":1,\"b\":2}", "{\"a\":9}")) {
        awaitSnapshotAfter(brief, "\"reward\":{\"linear\":" + body + "}");
      }
    }
    awaitSnapshotAfter(brief, "\"remove\":{}");
  }

  @Test
  @Order(8)
  void anAddedPartitionIsReadFromItsStart() throws Exception {
    send(ALL.events().subList(sent, ALL.events().size()));
    sent = ALL.events().size();
    admin.createPartitions(Map.of(EVENTS, NewPartitions.increaseTo(3))).all().get();
    Workload added = Workload.generated("added", 3, 10);
    try (EventProducer feed = feed(Map.of())) {
      feed.send(2, added.events());
    }
    Decisions.replayed(added.writeIn(folder)).awaitAt(broker.bootstrapServers(), DECISIONS);
  }

  @Test
  @Order(9)
  void inTheEndNothingCameTwiceAndTheBrokerHoldsFewTransactionalIds() throws Exception {
    Decisions.replayed(ALL.slice(0, sent).writeIn(folder))
        .assertCommittedAt(broker.bootstrapServers());
    var rejections = new ArrayList<String>();
    try (var reader = TopicReader.open(new Brokers(broker.bootstrapServers()), REJECTED)) {
      for (int quiet = 0; rejections.size() < junk || quiet < 5; quiet++) {
        reader.poll().forEach(record -> rejections.add(new String(record.value(), UTF_8)));
      }
    }
    assertThat(rejections).hasSize(junk).doesNotHaveDuplicates();

    // An id for each checkpoint would have made dozens.
    assertThat(admin.listTransactions().all().get())
        .extracting(TransactionListing::transactionalId)
        .filteredOn(id -> id.startsWith("shortlist-decisions-0-"))
        .hasSizeBetween(1, 6);
  }

  @Test
  void switchingDeliveryLosesNothingAndAtLeastOnceRepeatsDecisionsExactly() throws Exception {
    String servers = broker.bootstrapServers();
    broker.createTopics(1, "c.events", "c.decisions", "c.rejected");
    Workload its = Workload.generated("prompt", 3, 20);
    int all = its.events().size();
    Decisions first = Decisions.replayed(its.slice(0, all / 3).writeIn(folder));
    Decisions second = Decisions.replayed(its.slice(0, 2 * all / 3).writeIn(folder));
    Decisions whole = Decisions.replayed(its.writeIn(folder));
    try (var feed = new EventProducer(servers, "c.events", Map.of())) {
      feed.send(its.events().subList(0, all / 3));
      JobID run = submit(null, "exactly-once", "14min");
      var end = Map.of(new TopicPartition("c.decisions", 0), OffsetSpec.latest());
      Cluster.await(
          "uncommitted decisions",
          () ->
              admin.listOffsets(end).all().get().values().iterator().next().offset()
                  >= first.count());
      run = submit(cluster.abandon(run), "at-least-once", "14min");
      feed.send(its.events().subList(all / 3, 2 * all / 3));
      second.awaitAt(servers, "c.decisions");

      cluster.failTasks(run);
      int withRepeats = 2 * second.count() - first.count();
      second.read(servers, "c.decisions", withRepeats, 0);
      run = submit(cluster.stop(run), "exactly-once", "200ms");
      feed.send(its.events().subList(2 * all / 3, all));
      Decisions found =
          whole.read(servers, "c.decisions", withRepeats + whole.count() - second.count(), 0);
      cluster.stop(run);
      assertThat(found.count()).isGreaterThan(whole.count());
      whole.assertSameAs(
          Decisions.of(
              found.byTenant().values().stream().flatMap(List::stream).distinct().toList()));
    }
  }

  @Test
  void aMisspeltTopicOrATimeoutPastTheBrokersIsRefusedAtSubmission() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> cluster.submit(null, "--events-topic=shortlist.evnts"))
        .withMessageContainingAll("--events-topic shortlist.evnts: no such topic", EVENTS);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> cluster.submit(null, "--transaction-timeout=16min"))
        .withMessageContaining("transaction.max.timeout.ms is 900000");
  }

  @Test
  void aSnapshotTopicThatIsNotCompactedIsRefusedAtSubmission() throws Exception {
    broker.createTopics(1, "plain");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> cluster.submit(null, "--snapshot-topic=plain"))
        .withMessageContainingAll("--snapshot-topic plain", "set its cleanup.policy to compact");
  }

  private static JobID submit(@Nullable String state, String delivery, String checkpointInterval)
      throws Exception {
    return cluster.submit(
        state,
        "--delivery=" + delivery,
        "--checkpoint-interval=" + checkpointInterval,
        "--events-topic=c.events",
        "--decisions-topic=c.decisions",
        "--rejected-topic=c.rejected");
  }

  /** Sends one more event to a tenant of its own, and waits until the snapshot topic shows it. */
  private static void awaitSnapshotAfter(List<Event> earlier, String body) throws Exception {
    Event event = new EventCodec().decode(("{\"tenant\":\"brief\"," + body + "}").getBytes(UTF_8));
    send(List.of(event));
    earlier.add(event);
    SnapshotTopic.awaitSameAs(new Brokers(broker.bootstrapServers()), earlier);
  }

  private static List<Event> next() {
    int from = sent;
    sent += ALL.events().size() / SHARES;
    return ALL.events().subList(from, sent);
  }

  /** All events so far that have an id. They are not in what {@code replay} is given. */
  private static List<Event> retries() {
    return ALL.events().subList(0, sent).stream().filter(event -> event.getId() != null).toList();
  }

  private static EventProducer feed(Map<String, String> settings) {
    return new EventProducer(broker.bootstrapServers(), EVENTS, settings);
  }

  private static void send(List<Event> events) throws Exception {
    try (EventProducer feed = feed(Map.of())) {
      feed.send(events);
    }
  }

  private static void assertDecisionsSoFar() throws Exception {
    Decisions.replayed(ALL.slice(0, sent).writeIn(folder))
        .awaitAt(broker.bootstrapServers(), DECISIONS);
  }
}
