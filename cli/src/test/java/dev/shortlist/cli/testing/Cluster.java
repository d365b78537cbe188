package dev.shortlist.cli.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.local.Loopback;
import dev.shortlist.job.BrokerCheck;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.ShortlistJob;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CheckpointStatsCounts;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * A Flink cluster in this process, on loopback, that takes jobs as {@code flink run} gives them.
 */
public final class Cluster implements AutoCloseable {

  private final Path folder;
  private final String bootstrapServers;
  private final MiniCluster flink;
  private int taskManager;

  public Cluster(Path folder, String bootstrapServers) throws Exception {
    this(folder, bootstrapServers, Map.of());
  }

  public Cluster(Path folder, String bootstrapServers, Map<String, String> more) throws Exception {
    Configuration settings = Loopback.flinkSettings();
    more.forEach(settings::setString);
    this.folder = folder;
    this.bootstrapServers = bootstrapServers;
    flink = Loopback.flinkCluster(settings, 4);
    flink.start();
  }

  /** Submits the job, afresh or from a savepoint or checkpoint. */
  public JobID submit(@Nullable String state, String... arguments) throws Exception {
    JobOptions options = CommandLine.populateCommand(new JobOptions(), arguments);
    options.setBootstrapServers(bootstrapServers);
    var settings = new HashMap<String, String>();
    settings.put("execution.checkpointing.dir", "file://" + folder.resolve("checkpoints"));
    settings.put("state.backend.type", "hashmap");
    settings.put("execution.checkpointing.incremental", "true");
    if (state != null) {
      settings.put("execution.state-recovery.path", state);
    }
    var env = new StreamExecutionEnvironment(Configuration.fromMap(settings));
    ShortlistJob.build(env, options);
    BrokerCheck.run(options);
    return flink.submitJob(env.getStreamGraph().getJobGraph()).get().getJobID();
  }

  /** Stops the job, and returns its savepoint. */
  public String stop(JobID job) throws Exception {
    return stop(job, /* drain= */ false);
  }

  /** As {@code flink stop --drain}, once every task runs. */
  public String drain(JobID job) throws Exception {
    await(
        "the tasks",
        () ->
            flink.getExecutionGraph(job).get().getState() == JobStatus.RUNNING
                && flink.getExecutionGraph(job).get().getAllVertices().values().stream()
                    .allMatch(vertex -> vertex.getAggregateState() == ExecutionState.RUNNING));
    return stop(job, /* drain= */ true);
  }

  private String stop(JobID job, boolean drain) throws Exception {
    String target = "file://" + folder.resolve("savepoints");
    String savepoint =
        flink.stopWithSavepoint(job, target, drain, SavepointFormatType.CANONICAL).get();
    flink.requestJobResult(job).get();
    return savepoint;
  }

  /** Takes a savepoint, which commits nothing, and cancels the job. */
  public String abandon(JobID job) throws Exception {
    String target = "file://" + folder.resolve("savepoints");
    String savepoint =
        flink.triggerSavepoint(job, target, false, SavepointFormatType.CANONICAL).get();
    flink.cancelJob(job).get();
    flink.requestJobResult(job).get();
    return savepoint;
  }

  /** Fails every task by taking its task manager away, and waits until the job has restored. */
  public void failTasks(JobID job) throws Exception {
    long before = restores(job);
    flink.terminateTaskManager(taskManager++).get();
    flink.startTaskManager();
    await("a restore", () -> restores(job) > before);
  }

  public long restores(JobID job) throws Exception {
    return counts(job).getNumberOfRestoredCheckpoints();
  }

  public void awaitCheckpoints(JobID job, int more) throws Exception {
    long target = counts(job).getNumberOfCompletedCheckpoints() + more;
    await("checkpoints", () -> counts(job).getNumberOfCompletedCheckpoints() >= target);
  }

  /** Polls until the condition holds, and fails after a time that only a hang should reach. */
  public static void await(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      assertThat(System.nanoTime() - start)
          .as("waiting for " + what)
          .isLessThan(SECONDS.toNanos(90));
      Thread.sleep(50);
    }
  }

  @Override
  public void close() {
    flink.closeAsync().join();
  }

  private CheckpointStatsCounts counts(JobID job) throws Exception {
    await("the job", () -> flink.getExecutionGraph(job).get().getCheckpointStatsSnapshot() != null);
    return flink.getExecutionGraph(job).get().getCheckpointStatsSnapshot().getCounts();
  }
}
