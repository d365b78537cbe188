package dev.shortlist.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.job.internal.kafka.CheckedCommitter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.metrics.groups.InternalSinkCommitterMetricGroup;
import org.apache.flink.streaming.runtime.operators.sink.committables.CommitRequestImpl;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way in which a restore can find its transaction, under the protocols of Kafka 3 and 4. */
class RefusedCommitsITCase {
  private static final String TOPIC = "output";
  private static final int SHORT = 1_000;
  private static final int LONG = 900_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(shorts = {0, 2})
  void onlyAnAbortedTransactionCountsAsLostAndNoneStaysOpen(short protocol) throws Exception {
    var sweepSoon = Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "100");
    try (var broker = EmbeddedBroker.start(folder, 0, sweepSoon);
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
      if (protocol > 0) {
        var version = new FeatureUpdate(protocol, FeatureUpdate.UpgradeType.UPGRADE);
        admin
            .updateFeatures(Map.of("transaction.version", version), new UpdateFeaturesOptions())
            .all()
            .get();
      }
      broker.createTopics(1, TOPIC);
      var kafka = new Transactions(broker.bootstrapServers(), admin);

      assertThat(kafka.lostAtRestore(kafka.write("pending", End.LEFT_OPEN))).isZero();
      assertThat(kafka.lostAtRestore(kafka.write("committed", End.COMMITTED))).isZero();
      assertThat(kafka.lostAtRestore(kafka.write("late", End.TIMED_OUT))).isOne();
      for (End next : End.values()) {
        KafkaCommittable committed = kafka.write("reused-" + next, End.COMMITTED);
        kafka.write("reused-" + next, next);
        assertThat(kafka.lostAtRestore(committed)).as("reused, and %s", next).isZero();
      }
      assertThat(admin.listTransactions().all().get())
          .noneMatch(one -> one.state() == TransactionState.ONGOING);
    }
  }

  private enum End {
    LEFT_OPEN,
    COMMITTED,
    ABORTED,
    TIMED_OUT
  }

  private record Transactions(String servers, Admin admin) {
    /** Writes a record in a transaction, and returns what a checkpoint would hold of it. */
    KafkaCommittable write(String id, End end) throws Exception {
      String timeout = String.valueOf(end == End.TIMED_OUT ? SHORT : LONG);
      try (var feed =
          new EventProducer(
              servers, TOPIC, Map.of("transactional.id", id, "transaction.timeout.ms", timeout))) {
        feed.producer().initTransactions();
        TransactionDescription begun = describe(id);
        feed.producer().beginTransaction();
        feed.sendRaw(id, null);
        switch (end) {
          case LEFT_OPEN -> {}
          case COMMITTED -> feed.producer().commitTransaction();
          case ABORTED -> feed.producer().abortTransaction();
          case TIMED_OUT ->
              Cluster.await(
                  "the timeout", () -> describe(id).state() == TransactionState.COMPLETE_ABORT);
        }
        return new KafkaCommittable(begun.producerId(), (short) begun.producerEpoch(), id, null);
      }
    }

    long lostAtRestore(KafkaCommittable restored) throws Exception {
      var client = new Properties();
      client.setProperty("bootstrap.servers", servers);
      client.setProperty("key.serializer", ByteArraySerializer.class.getName());
      client.setProperty("value.serializer", ByteArraySerializer.class.getName());
      var counters = new HashMap<String, Counter>();
      var metrics =
          new UnregisteredMetricsGroup() {
            @Override
            public MetricGroup addGroup(String name) {
              return this;
            }

            @Override
            public Counter counter(String name) {
              return counters.computeIfAbsent(name, unused -> new SimpleCounter());
            }
          };
      var flinks = new KafkaCommitter(client, "test", 0, 0, true, FlinkKafkaInternalProducer::new);
      try (var committer = new CheckedCommitter(flinks, client, metrics)) {
        committer.commit(
            List.of(
                new CommitRequestImpl<>(
                    restored,
                    InternalSinkCommitterMetricGroup.wrap(
                        UnregisteredMetricsGroup.createOperatorMetricGroup())) {}));
      }
      assertThat(metrics.counter("unverifiedTransactions").getCount()).isZero();
      return metrics.counter("lostTransactions").getCount();
    }

    private TransactionDescription describe(String id) throws Exception {
      return admin.describeTransactions(List.of(id)).description(id).get();
    }
  }
}
