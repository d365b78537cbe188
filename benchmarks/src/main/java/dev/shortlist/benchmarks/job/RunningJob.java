package dev.shortlist.benchmarks.job;

import static java.util.stream.Collectors.averagingLong;

import dev.shortlist.job.JobOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.checkpoint.AbstractCheckpointStats;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** A job under measurement, and its options. Closing it removes the job and its output. */
record RunningJob(MiniCluster flink, JobID id, Admin admin, JobOptions options)
    implements AutoCloseable {
  /** Returns how many records it has written, committed or not, with a few transaction markers. */
  long written() throws ExecutionException, InterruptedException {
    checkRunning();
    var ends = new HashMap<TopicPartition, OffsetSpec>();
    partitions().forEach(partition -> ends.put(partition, OffsetSpec.latest()));
    return admin.listOffsets(ends).all().get().values().stream()
        .mapToLong(ListOffsetsResultInfo::offset)
        .sum();
  }

  List<TopicPartition> partitions() {
    return IntStream.range(0, Rig.PARALLELISM)
        .mapToObj(i -> new TopicPartition(options.decisionsTopic(), i))
        .toList();
  }

  void awaitWritten(long records) throws ExecutionException, InterruptedException {
    while (written() < records) {
      Thread.sleep(100);
    }
  }

  /** Takes a checkpoint now, and returns its seconds. */
  double checkpoint() {
    long start = System.nanoTime();
    flink.triggerCheckpoint(id).join();
    return (System.nanoTime() - start) / 1e9;
  }

  /** Describes the newest checkpoints, of which Flink remembers ten. */
  String lastCheckpoints() {
    List<AbstractCheckpointStats> last =
        flink
            .getExecutionGraph(id)
            .join()
            .getCheckpointStatsSnapshot()
            .getHistory()
            .getCheckpoints()
            .stream()
            .filter(checkpoint -> checkpoint.getStatus().isCompleted())
            .toList();
    return last.isEmpty()
        ? "no checkpoint completed"
        : "checkpoints of %d MB write %.0f in %.0f ms"
            .formatted(
                last.get(0).getStateSize() / 1_000_000,
                last.stream().collect(averagingLong(AbstractCheckpointStats::getCheckpointedSize))
                    / 1e6,
                last.stream().collect(averagingLong(AbstractCheckpointStats::getEndToEndDuration)));
  }

  void checkRunning() {
    if (flink.getJobStatus(id).join().isGloballyTerminalState()) {
      throw new IllegalStateException(
          "the job ended", flink.requestJobResult(id).join().getSerializedThrowable().orElse(null));
    }
  }

  @Override
  public void close() throws ExecutionException, InterruptedException {
    flink.cancelJob(id).get();
    flink.requestJobResult(id).get();
    var topics = new ArrayList<>(List.of(options.decisionsTopic()));
    options.currentTopic().ifPresent(topics::add);
    options.snapshotTopic().ifPresent(topics::add);
    admin.deleteTopics(topics).all().get();
  }
}
