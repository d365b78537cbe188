package dev.shortlist.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.CommitBreakpoint;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.SnapshotTopic;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.server.kafka.Brokers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ends {@code local} in every way. {@code -Dshortlist.kills=50} makes a soak test of it. */
class KillITCase {
  private static final int KILLS = Integer.getInteger("shortlist.kills", 2);
  private static final long SEED = Long.getLong("shortlist.seed", 1);
  private static final String EVENTS = "shortlist.events";
  private static final String DECISIONS = "shortlist.decisions";
  private static final String ROCKSDB = "--state-backend=rocksdb";
  private static final String TIMEOUT = "--transaction-timeout=8s";

  @TempDir Path folder;

  @Test
  void killsAtRandomMomentsLoseAndRepeatNothingAndDamagedStateIsRefused() throws Exception {
    Path data = folder.resolve("my data 100%");
    Workload all = Workload.everySetting("kill", 40 + 2 * KILLS).afterLargeTenants(10);
    int share = all.events().size() / (KILLS + 1);
    var random = new Random(SEED);
    int sent = 0;
    long startMillis = 0;

    for (int kill = 1; kill <= KILLS; kill++) {
      long launched = System.nanoTime();
      try (Program program =
          LocalProcess.launch(
              "", data, "--partitions", 3, "--parallelism", 1 + random.nextInt(3))) {
        if (kill % 2 == 0) {
          // While the broker recovers or the job restores.
          Thread.sleep(random.nextLong(startMillis));
        } else {
          LocalProcess local = LocalProcess.awaitReady(program);
          startMillis = Duration.ofNanos(System.nanoTime() - launched).toMillis();
          try (var feed = new EventProducer(local.bootstrapServers(), EVENTS, Map.of())) {
            feed.trickle(
                all.events().subList(sent, kill * share),
                Duration.ofMillis(500 + random.nextInt(1_500)));
          }
          sent = kill * share;
        }
        program.kill();
        Program.Result killed = program.finish();
        assertThat(killed.err()).isEmpty();
        assertThat(killed.status()).as("ended by SIGKILL").isEqualTo(128 + 9);
      }
      System.out.printf("Kill %d of %d, after %d events%n", kill, KILLS, sent);
    }

    data = Files.move(data, folder.resolve("moved 100%"));
    try (var local = LocalProcess.start(data, "--parallelism", 3);
        var feed = new EventProducer(local.bootstrapServers(), EVENTS, Map.of())) {
      feed.send(all.events().subList(sent, all.events().size()));
      Decisions expected = Decisions.replayed(all.writeIn(folder));
      expected.assertCommittedAt(local.bootstrapServers());
      SnapshotTopic.awaitLastRounds(new Brokers(local.bootstrapServers()), all.events());
      System.out.printf(
          "%d kills survived: %d decisions of %d tenants equal replay's%n",
          KILLS, expected.count(), expected.byTenant().size());
      Program.Result stopped = local.program().stop();
      assertThat(stopped.out()).contains("resumed");
      assertThat(stopped.err()).isEmpty();
    }
    assertDamageIsRefused(data);
  }

  @Test
  void aKillBeforeTheCommitAndALongDowntimeLoseDecisionsOnAClusterButNotInLocal() throws Exception {
    Path data = folder.resolve("data");
    Workload longer = Workload.generated("commit", 1, 39);
    Workload all = longer.slice(0, 30);
    List<Event> events = all.events();
    Decisions expected = Decisions.replayed(all.writeIn(folder));

    String held;
    try (var local =
            LocalProcess.awaitReady(
                LocalProcess.launch(CommitBreakpoint.AGENT, data, TIMEOUT, ROCKSDB));
        var feed = new EventProducer(local.bootstrapServers(), EVENTS, Map.of());
        var stray =
            new EventProducer(
                local.bootstrapServers(),
                DECISIONS,
                Map.of("transactional.id", "stray", "transaction.timeout.ms", "900000"))) {
      feed.send(events.subList(0, 10));
      Decisions.replayed(all.slice(0, 10).writeIn(folder))
          .awaitAt(local.bootstrapServers(), DECISIONS);
      var breakpoint = new CommitBreakpoint(local.program());
      feed.send(events.subList(10, 11));
      breakpoint.await();
      assertThat(ongoing(local.bootstrapServers()))
          .singleElement()
          .asString()
          .startsWith("shortlist-decisions-");
      held = ongoing(local.bootstrapServers()).get(0);
      feed.send(events.subList(11, events.size()));
      // A transaction that no restored sink ends would hide all that follows it.
      stray.producer().initTransactions();
      stray.producer().beginTransaction();
      stray.send(events.subList(0, 1));
      local.program().kill();
    }

    Path copy = folder.resolve("copy");
    FileUtils.copy(flinkPath(data), flinkPath(copy), false);
    // This also lets the transaction grow older than its timeout.
    assertAClusterLosesOnlyTheHeldDecisionAndCanRebuildIt(copy, held, expected);

    try (var local = LocalProcess.start(data)) {
      expected.awaitAt(local.bootstrapServers(), DECISIONS);
      assertThat(local.program().stop().err()).isEmpty();
    }
    // A clean stop is resumed from as well.
    try (var local = LocalProcess.start(data);
        var feed = new EventProducer(local.bootstrapServers(), EVENTS, Map.of())) {
      feed.send(longer.events().subList(events.size(), longer.events().size()));
      Decisions.replayed(longer.writeIn(folder)).assertCommittedAt(local.bootstrapServers());
    }
  }

  /** A checkpoint that is slow for so short a timeout makes the job state its set once more. */
  private static List<String> withoutRepeatedSets(List<String> lines) {
    List<String> kept = new ArrayList<>();
    Decision last = null;
    for (String line : lines) {
      Decision decision = new DecisionCodec().decode(line.getBytes(UTF_8));
      if (last != null && last.getSequence() == decision.getSequence()) {
        assertThat(decision.getItems()).isEqualTo(last.getItems());
        assertThat(decision.getEarned()).isZero();
        assertThat(decision.getAdded()).isEmpty();
      } else {
        kept.add(line);
      }
      last = decision;
    }
    return kept;
  }

  private void assertAClusterLosesOnlyTheHeldDecisionAndCanRebuildIt(
      Path data, String held, Decisions expected) throws Exception {
    Path checkpoint =
        new Checkpoints(data.resolve("checkpoints"), data.resolve("checkpointed"))
            .latest()
            .orElseThrow();
    Path log = folder.resolve("cluster.log");
    LogFile.open(log);
    var sweepSoon = Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");
    try (var broker = EmbeddedBroker.start(data.resolve("kafka"), 0, sweepSoon);
        var cluster = new Cluster(folder, broker.bootstrapServers());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
      String servers = broker.bootstrapServers();
      Cluster.await("the timeout", () -> !ongoing(servers).contains(held));
      admin.fenceProducers(List.of("stray")).all().get();

      var job = cluster.submit("file://" + checkpoint, "--parallelism=2", ROCKSDB, TIMEOUT);
      List<String> whole = expected.byTenant().values().iterator().next();
      List<String> found =
          expected.read(servers, DECISIONS, whole.size(), 1).byTenant().values().iterator().next();
      List<String> others = withoutRepeatedSets(found);
      assertThat(others.set(10, whole.get(10))).isNotEqualTo(whole.get(10));
      assertThat(others).isEqualTo(whole);
      Decision lost = new DecisionCodec().decode(whole.get(10).getBytes(UTF_8));
      Decision restated = new DecisionCodec().decode(found.get(10).getBytes(UTF_8));
      assertThat(restated.getSequence()).isEqualTo(lost.getSequence());
      assertThat(restated.getItems()).isEqualTo(lost.getItems());
      assertThat(cluster.restores(job)).as("only the first restore").isOne();
      assertThat(log).content().contains("Output was lost: Kafka aborted the transaction " + held);

      broker.createTopics(1, "rebuilt", "rebuilt.rejected");
      cluster.submit(null, "--decisions-topic=rebuilt", "--rejected-topic=rebuilt.rejected");
      expected.awaitAt(servers, "rebuilt");
    } finally {
      Configurator.reconfigure();
    }
  }

  private static void assertDamageIsRefused(Path data) throws IOException, InterruptedException {
    assertThat(data.resolve("checkpoints").toFile().list()).as("jobs with checkpoints").hasSize(1);
    List<Path> checkpoints;
    try (Stream<Path> files = Files.walk(data.resolve("checkpoints"))) {
      checkpoints = files.filter(file -> file.endsWith("_metadata")).toList();
    }
    // A stop can fall between one checkpoint's completion and the removal of the one before.
    assertThat(checkpoints).hasSizeBetween(1, 2);

    for (Path checkpoint : checkpoints) {
      Files.writeString(checkpoint, "damaged");
    }
    try (Program refusing = LocalProcess.launch("", data)) {
      assertThat(refusing.finish().onlyError()).contains("resuming from", "chk-");
    }
    assertThat(checkpoints).allMatch(Files::exists);
  }

  private static List<String> ongoing(String bootstrapServers) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers))) {
      return admin.listTransactions().all().get().stream()
          .filter(transaction -> transaction.state() == TransactionState.ONGOING)
          .map(TransactionListing::transactionalId)
          .toList();
    }
  }

  private static org.apache.flink.core.fs.Path flinkPath(Path path) {
    return org.apache.flink.core.fs.Path.fromLocalFile(path.toFile());
  }
}
