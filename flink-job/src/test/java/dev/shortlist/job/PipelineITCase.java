package dev.shortlist.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.job.internal.options.JobArguments;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The real graph on a mini cluster, without Kafka. */
class PipelineITCase {
  private static final int RUN = 1_500;

  // Each of the two readers takes one run. A tenant keeps to a run, as it would to a partition.
  private static final List<RoutedEvent> EVENTS = Stream.concat(run(0), run(1)).toList();
  private static final Queue<OutputRecord> DECISIONS = new ConcurrentLinkedQueue<>();
  private static final Queue<OutputRecord> REJECTED = new ConcurrentLinkedQueue<>();

  @Test
  @Timeout(120)
  void decidesAsTheLibraryDoes() throws Exception {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(
            Configuration.fromMap(
                Map.of(
                    "rest.bind-address",
                    "127.0.0.1",
                    "jobmanager.bind-host",
                    "127.0.0.1",
                    "taskmanager.bind-host",
                    "127.0.0.1",
                    "restart-strategy.type",
                    "none")));
    Pipeline.build(
        env,
        JobArguments.parse(
                "--parallelism=2", "--checkpoint-interval=50ms", "--state-backend=rocksdb")
            .options,
        new DataGeneratorSource<>(
            index -> EVENTS.get(index.intValue()), EVENTS.size(), RoutedEvent.TYPE),
        new QueueSink(/* rejected= */ false),
        new QueueSink(/* rejected= */ true));
    env.execute();

    assertThat(JobEvents.byTenant(JobEvents.decode(DECISIONS)))
        .hasSize(30)
        .isEqualTo(JobEvents.byTenant(JobEvents.replay(EVENTS)));
    assertThat(REJECTED)
        .isNotEmpty()
        .allSatisfy(
            output -> assertThat(new String(output.value(), UTF_8)).contains("reward.linear"));
  }

  private static Stream<RoutedEvent> run(int reader) {
    return JobEvents.mixed(3, 30, 3 * RUN).stream()
        .filter(event -> Math.floorMod(event.tenant().hashCode(), 2) == reader)
        .limit(RUN);
  }

  private static final class QueueSink implements Sink<OutputRecord> {
    private static final long serialVersionUID = 1;

    private final boolean rejected;

    QueueSink(boolean rejected) {
      this.rejected = rejected;
    }

    @Override
    public SinkWriter<OutputRecord> createWriter(WriterInitContext context) {
      return new SinkWriter<>() {
        @Override
        public void write(OutputRecord output, Context context) {
          (rejected ? REJECTED : DECISIONS).add(output);
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public void close() {}
      };
    }
  }
}
