package dev.shortlist.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.job.internal.checkpoint.HeapBackend;
import dev.shortlist.job.internal.options.JobArguments;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.Test;
import org.rocksdb.CompressionType;

class ShortlistJobTest {
  private static final Map<String, String> CLUSTER =
      Map.of(
          "parallelism.default",
          "5",
          "execution.checkpointing.interval",
          "7s",
          "state.backend.type",
          "rocksdb");

  @Test
  void graphHasFixedUidsAndOneShuffleAndNoKryo() {
    StreamExecutionEnvironment env = build(Map.of("pipeline.max-parallelism", "8"));
    assertThat(env.getConfiguration().get(PipelineOptions.GENERIC_TYPES)).isFalse();
    assertThat(env.getCheckpointInterval()).isEqualTo(1_000);

    StreamGraph graph = env.getStreamGraph();
    assertThat(graph.getStreamNodes())
        .extracting(StreamNode::getTransformationUID)
        .containsExactlyInAnyOrder(
            "events",
            "tenants",
            "decisions",
            "rejected",
            "Sink Committer: decisions",
            "Sink Committer: rejected");
    assertThat(graph.getJobGraph().getVertices())
        .hasSize(2)
        .allSatisfy(vertex -> assertThat(vertex.getMaxParallelism()).isEqualTo(720));
  }

  @Test
  void clusterSettingsHoldUnlessAnOptionIsGiven() {
    StreamExecutionEnvironment kept = build(CLUSTER);
    assertThat(kept.getParallelism()).isEqualTo(5);
    assertThat(kept.getCheckpointInterval()).isEqualTo(7_000);
    assertThat(kept.getConfiguration().get(StateBackendOptions.STATE_BACKEND)).isEqualTo("rocksdb");

    StreamExecutionEnvironment given =
        build(CLUSTER, "--parallelism=2", "--checkpoint-interval=200ms", "--state-backend=hashmap");
    assertThat(given.getParallelism()).isEqualTo(2);
    assertThat(given.getCheckpointInterval()).isEqualTo(200);
    assertThat(given.getConfiguration().get(StateBackendOptions.STATE_BACKEND))
        .isEqualTo(HeapBackend.Factory.class.getName());
  }

  @Test
  void rocksDbCompressesWithLz4UnlessTheClusterSaysOtherwise() {
    var option = RocksDBConfigurableOptions.COMPRESSION_PER_LEVEL;
    assertThat(build(CLUSTER).getConfiguration().get(option))
        .containsExactly(CompressionType.LZ4_COMPRESSION);
    assertThat(build(Map.of(option.key(), "NO_COMPRESSION")).getConfiguration().get(option))
        .containsExactly(CompressionType.NO_COMPRESSION);
  }

  @Test
  void refusesTransactionsThatEndBeforeTheNextCheckpoint() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> build(CLUSTER, "--transaction-timeout=5s"))
        .withMessageContaining("checkpoints are 7000ms apart");
  }

  @Test
  void asksForTheBrokers() {
    assertThatThrownBy(() -> ShortlistJob.main(new String[0]))
        .hasMessageStartingWith("--bootstrap-servers is missing")
        .hasNoCause();
  }

  @Test
  void namesABrokerThatDoesNotAnswer() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      JobOptions options = new JobOptions();
      options.setBootstrapServers("localhost:" + silent.getLocalPort());
      assertThatIllegalArgumentException()
          .isThrownBy(() -> BrokerCheck.run(options, Duration.ofMillis(300)))
          .withMessageContaining(options.bootstrapServers() + ": no Kafka broker answered");
    }
  }

  private static StreamExecutionEnvironment build(Map<String, String> cluster, String... args) {
    JobOptions options = JobArguments.parse(args).options;
    options.setBootstrapServers("never-contacted.invalid:9092");
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(Configuration.fromMap(cluster));
    ShortlistJob.build(env, options);
    return env;
  }
}
