package dev.shortlist.cli.local;

import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.common.StopSignal;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;

/** A Flink mini cluster with its web UI, on loopback, that runs one job. */
final class EmbeddedFlink implements AutoCloseable {
  private static final int FAILURES_AT_START = 3;

  private final MiniCluster cluster;
  private final JobGraph job;
  private long lastFailureTime;

  EmbeddedFlink(JobGraph job, DataFolder folder, int uiPort) {
    Configuration settings = Loopback.flinkSettings();
    settings.set(RestOptions.BIND_PORT, String.valueOf(uiPort));
    settings.set(CoreOptions.TMP_DIRS, folder.scratch().toString());
    settings.set(WebOptions.TMP_DIR, folder.scratch().toString());
    settings.set(WebOptions.LOG_PATH, folder.log().toString());
    settings.set(TaskManagerOptions.TASK_MANAGER_LOG_PATH, folder.log().toString());
    // Any page in the user's browser can reach a loopback port, so this one takes no jars.
    settings.set(WebOptions.SUBMIT_ENABLE, false);
    settings.set(WebOptions.CANCEL_ENABLE, false);
    this.job = job;
    this.cluster = Loopback.flinkCluster(settings, job.getMaximumParallelism());
  }

  /** Starts the job, and returns once it has restored its state and completed a checkpoint. */
  void start(StopSignal stop) throws Exception {
    cluster.start();
    JobID id = cluster.submitJob(job).get().getJobID();
    int failures = 0;
    while (true) {
      Optional<String> failure = newFailure();
      if (failure.isPresent() && ++failures == FAILURES_AT_START) {
        throw new CommandException("the job keeps failing: " + failure.get());
      }
      if (allTasksRun() && checkpoint(id, stop)) {
        return;
      }
      stop.sleep(Duration.ofMillis(100));
    }
  }

  URI webUi() {
    return cluster.getRestAddress().join();
  }

  /**
   * Returns why the job restarted, if it has since the last call.
   *
   * @throws CommandException if the job has ended
   */
  Optional<String> newFailure() {
    AccessExecutionGraph graph = graph();
    ErrorInfo failure = graph.getFailureInfo();
    if (graph.getState().isGloballyTerminalState()) {
      throw new CommandException(
          graph.getState() == JobStatus.FAILED && failure != null
              ? "the job failed: " + describe(failure)
              : "the job was ended through Flink's REST API");
    }
    if (failure == null || failure.getTimestamp() == lastFailureTime) {
      return Optional.empty();
    }
    lastFailureTime = failure.getTimestamp();
    return Optional.of(describe(failure));
  }

  @Override
  public void close() {
    cluster.closeAsync().join();
  }

  private AccessExecutionGraph graph() {
    return cluster.getExecutionGraph(job.getJobID()).join();
  }

  private boolean allTasksRun() {
    AccessExecutionGraph graph = graph();
    return graph.getState() == JobStatus.RUNNING
        && graph.getAllVertices().values().stream()
            .flatMap(vertex -> Arrays.stream(vertex.getTaskVertices()))
            .allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING);
  }

  private boolean checkpoint(JobID id, StopSignal stop) throws InterruptedException {
    try {
      // A job that waits for its schema registry holds the checkpoint up, and must still stop.
      var pending = cluster.triggerCheckpoint(id);
      while (!pending.isDone()) {
        stop.sleep(Duration.ofMillis(20));
      }
      pending.get();
      return true;
    } catch (ExecutionException e) {
      // A task failed meanwhile, which newFailure reports.
      return false;
    }
  }

  private static String describe(ErrorInfo failure) {
    return ErrorLine.of(
        failure.getException().deserializeError(EmbeddedFlink.class.getClassLoader()));
  }
}
