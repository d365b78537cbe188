package dev.shortlist.job;

import dev.shortlist.job.internal.checkpoint.HeapBackend;
import dev.shortlist.job.internal.operator.TenantOperator;
import java.time.Duration;
import java.util.Locale;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job's graph and Flink settings, around any source and sinks. Savepoints find each operator's
 * state by its uid, so the uids never change.
 */
public final class Pipeline {
  private static final Duration DEFAULT_CHECKPOINT_INTERVAL = Duration.ofSeconds(1);
  // Less is quicker for an idle job, but a busy one then spends its cores on tiny buffers.
  private static final Duration PROMPT_BUFFER_TIMEOUT = Duration.ofMillis(5);

  // Snappy, the default, is slow on scores that do not compress, and would halve the throughput.
  private static final ConfigOption<String> ROCKSDB_COMPRESSION =
      ConfigOptions.key("state.backend.rocksdb.compression.per.level")
          .stringType()
          .noDefaultValue();

  private static final String HEAP_BACKEND = HeapBackend.Factory.class.getName();

  private Pipeline() {}

  /** Configures the environment and adds the whole graph to it. */
  public static void build(
      StreamExecutionEnvironment env,
      JobOptions options,
      Source<RoutedEvent, ?, ?> events,
      Sink<OutputRecord> decisions,
      Sink<OutputRecord> rejected) {
    configure(env, options);
    SingleOutputStreamOperator<OutputRecord> tenants =
        byTenant(env, events)
            .transform(
                "tenants",
                OutputRecord.TYPE,
                new TenantOperator(options, takesIncrements(env.getConfiguration())))
            .uid(StoredTenant.OPERATOR_UID);
    tenants.sinkTo(decisions).name("decisions").uid("decisions");
    tenants
        .getSideOutput(TenantOperator.REJECTED)
        .sinkTo(rejected)
        .name("rejected")
        .uid("rejected");
  }

  /**
   * Adds the source and the shuffle. There are no watermarks, so an idle partition stalls nothing.
   */
  public static KeyedStream<RoutedEvent, String> byTenant(
      StreamExecutionEnvironment env, Source<RoutedEvent, ?, ?> events) {
    return env.fromSource(events, WatermarkStrategy.noWatermarks(), "events", RoutedEvent.TYPE)
        .uid("events")
        .keyBy(RoutedEvent::tenant, Types.STRING);
  }

  /**
   * Sets what the job's guarantees rest on, the options that were given, and a few defaults. All
   * else stays as the cluster has it.
   *
   * @throws IllegalArgumentException if transactions would time out between two checkpoints
   */
  public static void configure(StreamExecutionEnvironment env, JobOptions options) {
    Configuration settings = new Configuration();
    settings.set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING);
    settings.set(
        CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE);
    settings.set(PipelineOptions.MAX_PARALLELISM, JobOptions.MAX_PARALLELISM);
    settings.set(PipelineOptions.GENERIC_TYPES, false);
    settings.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, checkpointInterval(env, options));
    if (options.delivery() == JobOptions.Delivery.AT_LEAST_ONCE) {
      // Checkpoints stay exactly-once: an event applied twice would change the later decisions.
      settings.set(ExecutionOptions.BUFFER_TIMEOUT, PROMPT_BUFFER_TIMEOUT);
    }
    options.parallelism().ifPresent(n -> settings.set(CoreOptions.DEFAULT_PARALLELISM, n));
    options
        .stateBackend()
        .map(backend -> backend.name().toLowerCase(Locale.ROOT))
        .or(() -> env.getConfiguration().getOptional(StateBackendOptions.STATE_BACKEND))
        .map(name -> name.equalsIgnoreCase("hashmap") ? HEAP_BACKEND : name)
        .ifPresent(name -> settings.set(StateBackendOptions.STATE_BACKEND, name));
    if (env.getConfiguration().getOptional(PipelineOptions.NAME).isEmpty()) {
      settings.set(PipelineOptions.NAME, options.name());
    }
    if (env.getConfiguration().getOptional(ROCKSDB_COMPRESSION).isEmpty()) {
      settings.set(ROCKSDB_COMPRESSION, "LZ4_COMPRESSION");
    }
    env.configure(settings);
  }

  /** Flink's merging of checkpoint files keeps its own account of shared ones. */
  private static boolean takesIncrements(ReadableConfig settings) {
    return settings.get(StateBackendOptions.STATE_BACKEND).equals(HEAP_BACKEND)
        && settings.get(CheckpointingOptions.INCREMENTAL_CHECKPOINTS)
        && !settings.get(CheckpointingOptions.FILE_MERGING_ENABLED);
  }

  /** Never none: without checkpoints the sinks would commit nothing. */
  private static Duration checkpointInterval(StreamExecutionEnvironment env, JobOptions options) {
    Duration interval =
        options
            .checkpointInterval()
            .or(
                () ->
                    env.getConfiguration().getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL))
            .filter(given -> given.toMillis() > 0)
            .orElse(DEFAULT_CHECKPOINT_INTERVAL);
    if (interval.compareTo(options.transactionTimeout()) >= 0) {
      throw new IllegalArgumentException(
          "--transaction-timeout is "
              + options.transactionTimeout().toMillis()
              + "ms and checkpoints are "
              + interval.toMillis()
              + "ms apart, so Kafka would drop decisions before they are committed; raise it, or lower --checkpoint-interval");
    }
    return interval;
  }
}
