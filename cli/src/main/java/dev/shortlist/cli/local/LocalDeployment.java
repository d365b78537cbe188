package dev.shortlist.cli.local;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.StopSignal;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.ShortlistJob;
import dev.shortlist.server.Service;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.KeyFormat;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.fs.AutoCloseableRegistry;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A broker and the job, which go on from their data folder after any kind of stop.
 *
 * <p>A stop can fall between a checkpoint and the commit of its decisions. The restored job then
 * commits them, unless the broker has aborted their transaction for its age. So transactions may
 * last 24 days, near the most that Kafka takes, and after longer downtime the job still has two
 * minutes to restore before the broker first looks for old ones.
 */
public final class LocalDeployment implements AutoCloseable {
  public static final int PARALLELISM = 2;
  public static final int CHECKPOINT_MILLIS = 500;

  private static final Duration TRANSACTION_TIMEOUT = Duration.ofDays(24);
  private static final Duration TRANSACTION_SWEEP = Duration.ofMinutes(2);

  /**
   * Where a deployment lives.
   *
   * @param port the broker's port, or 0 for any free one
   * @param uiPort the port of Flink's web UI, or 0 for any free one
   * @param partitions of each topic that has to be created
   * @param retention null for the one that the folder has
   */
  public record Site(
      Path folder, int port, int uiPort, int partitions, @Nullable Retention retention) {
    public Site(Path folder, int port, int uiPort, int partitions) {
      this(folder, port, uiPort, partitions, null);
    }
  }

  private final AutoCloseableRegistry parts;
  private final DataFolder folder;
  private final EmbeddedFlink flink;
  private final String bootstrapServers;
  private final Path log;
  private final boolean resumed;
  private final Retention retention;
  private final @Nullable Sweeper sweeper;
  private final FirstRejections rejections;

  private LocalDeployment(
      Site site,
      DataFolder folder,
      JobOptions options,
      StopSignal stop,
      AutoCloseableRegistry parts)
      throws Exception {
    this.parts = parts;
    this.folder = folder;
    if (site.uiPort() != 0) {
      // Flink binds it much later, and its own message is obscure.
      Loopback.listen(site.uiPort()).close();
    }
    log = folder.log();
    LogFile.open(log);
    Checkpoints checkpoints = folder.checkpoints();
    Optional<Path> latest = checkpoints.latest();
    resumed = latest.isPresent();
    String backend = folder.stateBackend(options.stateBackend());
    retention = folder.retention(site.retention());
    Duration span = retention.span();

    var settings = new HashMap<>(brokerSettings(options));
    if (span != null) {
      settings.putAll(Sweeper.brokerSettings(span));
    }
    EmbeddedBroker broker = EmbeddedBroker.start(folder.kafka(), site.port(), settings);
    parts.registerCloseable(broker);
    stop.check();
    broker.createTopics(
        site.partitions(),
        options.eventsTopic(),
        options.decisionsTopic(),
        options.rejectedTopic());
    var outputs = new ArrayList<>(List.of(options.decisionsTopic(), options.rejectedTopic()));
    for (String topic : compactedTopics(options)) {
      broker.createCompactedTopic(site.partitions(), topic);
      outputs.add(topic);
    }
    bootstrapServers = broker.bootstrapServers();
    options.setBootstrapServers(bootstrapServers);
    rejections = new FirstRejections(bootstrapServers, options.rejectedTopic());
    parts.registerCloseable(rejections);
    sweeper = span == null ? null : new Sweeper(broker, options, span);
    if (sweeper != null) {
      parts.registerCloseable(sweeper);
    }

    JobGraph job = job(options, backend, checkpoints.folder(), latest);
    OpenTransactions leftOpen =
        OpenTransactions.on(bootstrapServers, outputs.toArray(String[]::new));
    stop.check();
    flink = new EmbeddedFlink(job, folder, site.uiPort());
    parts.registerCloseable(flink);
    try {
      flink.start(stop);
    } catch (CommandException e) {
      String from = latest.map(path -> "resuming from " + path + ", ").orElse("");
      throw new CommandException(from + e.getMessage() + "; see " + log, e);
    }
    leftOpen.abortThoseStillOpen();
    checkpoints.keepOnly(job.getJobID().toString());
  }

  /**
   * Starts a deployment, and returns once the job has completed a checkpoint. From then on this
   * process logs to the data folder, and the options point at the new broker.
   */
  public static LocalDeployment start(Site site, JobOptions options, StopSignal stop)
      throws Exception {
    options.setDefaultTransactionTimeout(TRANSACTION_TIMEOUT);
    options.useCurrentTopic();
    options.useSnapshotTopic();
    options.validate();
    DataFolder folder = DataFolder.open(site.folder());
    var parts = new AutoCloseableRegistry();
    parts.registerCloseable(folder);
    try {
      DiskFault.check(folder);
      DiskFault.explainHalts(folder);
      return new LocalDeployment(site, folder, options, stop, parts);
    } catch (Exception e) {
      try {
        DiskFault.check(folder);
      } finally {
        IOUtils.closeQuietly(parts);
      }
      throw e;
    }
  }

  /** Starts the HTTP front on the job's topics, and has it closed before the broker is. */
  public void serve(Service http, JobOptions job, StopSignal stop, PrintWriter err)
      throws Exception {
    serve(http, job, KeyFormat.TEXT, stop, err);
  }

  /** The same, with this format for the keys of the events that it takes. */
  void serve(Service http, JobOptions job, KeyFormat keys, StopSignal stop, PrintWriter err)
      throws Exception {
    if (job.currentTopic().isEmpty()) {
      throw new CommandException("--http-port needs a current topic; give --current-topic");
    }
    var topics =
        new Service.Topics(
            new Brokers(bootstrapServers),
            job.eventsTopic(),
            job.currentTopic().get(),
            job.snapshotTopic().orElse(null),
            job.rejectedTopic(),
            job.registry().client(),
            keys);
    parts.registerCloseable(http);
    http.start(topics, stop, err);
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  public URI webUi() {
    return flink.webUi();
  }

  public Path log() {
    return log;
  }

  /** Whether the job went on from an earlier run's checkpoint. */
  public boolean resumed() {
    return resumed;
  }

  Retention retention() {
    return retention;
  }

  /**
   * Deletes what has expired, and tells of restarts and of the first rejections. Call it about once
   * a second.
   *
   * @param allRejections where the user finds those that are not told
   * @throws CommandException if the job has ended
   */
  void tend(Consumer<String> tell, String allRejections) throws InterruptedException {
    newFailure()
        .map(cause -> DiskFault.find(folder).map(Text::escape).orElse(cause))
        .ifPresent(cause -> tell.accept("the job restarts from its last checkpoint: " + cause));
    rejections.tell(tell, allRejections);
    if (sweeper != null) {
      sweeper.sweepIfDue(System.currentTimeMillis(), tell);
    }
  }

  /**
   * Returns why the job restarted, if it has since the last call.
   *
   * @throws CommandException if the job has ended
   */
  public Optional<String> newFailure() {
    return flink.newFailure();
  }

  /**
   * Stops the job and then the broker. Events since the last checkpoint wait for the next start.
   */
  @Override
  public void close() throws Exception {
    parts.close();
  }

  static List<String> compactedTopics(JobOptions options) {
    return Stream.concat(options.currentTopic().stream(), options.snapshotTopic().stream())
        .toList();
  }

  private static Map<String, String> brokerSettings(JobOptions options) {
    // With room to spare, so that an oversized event is rejected with its reason like any other.
    long largestRecord =
        2L * Math.max(EventCodec.MAX_EVENT_BYTES, options.tenant().settings().maxDecisionBytes());
    return Map.of(
        "message.max.bytes", String.valueOf(Math.min(Integer.MAX_VALUE, largestRecord)),
        "log.retention.ms", "-1",
        "transaction.max.timeout.ms", String.valueOf(Integer.MAX_VALUE),
        "transaction.abort.timed.out.transaction.cleanup.interval.ms",
            String.valueOf(TRANSACTION_SWEEP.toMillis()));
  }

  private static JobGraph job(
      JobOptions options, String backend, Path checkpoints, Optional<Path> latest) {
    var settings = new Configuration();
    settings.set(StateBackendOptions.STATE_BACKEND, backend);
    // RocksDB's increments would tie the folder to its path.
    settings.set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, backend.equals("hashmap"));
    settings.set(CoreOptions.DEFAULT_PARALLELISM, PARALLELISM);
    settings.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(CHECKPOINT_MILLIS));
    settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, flinkPath(checkpoints));
    settings.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    settings.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.NO_CLAIM);
    latest.ifPresent(path -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, flinkPath(path)));
    var env = new StreamExecutionEnvironment(settings);
    ShortlistJob.build(env, options);
    return env.getStreamGraph().getJobGraph();
  }

  /** Flink does not undo a URI's escapes, so a space must stay a space. */
  private static String flinkPath(Path path) {
    return "file://" + path;
  }
}
