package dev.shortlist.cli.local;

import dev.shortlist.common.ErrorLine;
import dev.shortlist.job.JobOptions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Deletes the events, decisions and rejections that are past their {@link Retention}.
 *
 * <p>Kafka's own retention would also delete events that the job has not read, as after a long stop
 * or where a producer writes old timestamps. This goes no further than the offsets of the job's
 * group, which Flink commits once a checkpoint is complete.
 */
final class Sweeper implements AutoCloseable {
  // A file goes only once all its records have expired. More files cost descriptors, and fewer
  // keep a record longer.
  private static final int SEGMENTS_PER_RETENTION = 10;
  private static final long LONGEST_PAUSE_MILLIS = 60_000;

  private final EmbeddedBroker broker;
  private final JobOptions job;
  private final Duration retention;
  private final Admin admin;
  private long dueMillis;
  private boolean hasWarned;

  Sweeper(EmbeddedBroker broker, JobOptions job, Duration retention) {
    this.broker = broker;
    this.job = job;
    this.retention = retention;
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
  }

  /** What the broker needs to take deleted records, and those that were replaced, off the disk. */
  static Map<String, String> brokerSettings(Duration retention) {
    String pause = String.valueOf(pauseMillis(retention));
    return Map.of(
        "log.initial.task.delay.ms", pause,
        "log.retention.check.interval.ms", pause,
        "log.segment.delete.delay.ms", pause,
        "log.cleaner.backoff.ms", pause,
        "log.cleaner.max.compaction.lag.ms", String.valueOf(retention.toMillis()));
  }

  void sweepIfDue(long nowMillis, Consumer<String> warn) throws InterruptedException {
    if (nowMillis < dueMillis) {
      return;
    }
    dueMillis = nowMillis + pauseMillis(retention);
    long openSince = nowMillis - retention.toMillis() / SEGMENTS_PER_RETENTION;
    List<String> expiring = List.of(job.eventsTopic(), job.decisionsTopic(), job.rejectedTopic());
    broker.rollSegments(expiring, openSince);
    broker.rollSegments(LocalDeployment.compactedTopics(job), openSince);
    try {
      deleteBefore(Math.max(0, nowMillis - retention.toMillis()), expiring, warn);
    } catch (ExecutionException e) {
      warn.accept("cannot delete what is past --retention, and will try again: " + ErrorLine.of(e));
    }
  }

  @Override
  public void close() {
    admin.close();
  }

  private void deleteBefore(long millis, List<String> topics, Consumer<String> warn)
      throws ExecutionException, InterruptedException {
    // The ends come first, so that a record which arrives between the two questions is kept.
    Map<TopicPartition, ListOffsetsResultInfo> ends =
        EmbeddedBroker.offsets(admin, topics, OffsetSpec.latest());
    Map<TopicPartition, ListOffsetsResultInfo> young =
        EmbeddedBroker.offsets(admin, topics, OffsetSpec.forTimestamp(millis));
    Map<TopicPartition, OffsetAndMetadata> read =
        admin.listConsumerGroupOffsets(job.name()).partitionsToOffsetAndMetadata().get();
    var deletions = new HashMap<TopicPartition, RecordsToDelete>();
    for (var end : ends.entrySet()) {
      TopicPartition partition = end.getKey();
      long firstYoung = Objects.requireNonNull(young.get(partition)).offset();
      long firstKept = firstYoung < 0 ? end.getValue().offset() : firstYoung;
      OffsetAndMetadata committed = read.get(partition);
      long firstUnread = committed == null ? 0 : committed.offset();
      if (partition.topic().equals(job.eventsTopic()) && firstUnread < firstKept) {
        firstKept = firstUnread;
        if (!hasWarned) {
          hasWarned = true;
          warn.accept(partition + " keeps events past --retention until the job has read them");
        }
      }
      deletions.put(partition, RecordsToDelete.beforeOffset(firstKept));
    }
    admin.deleteRecords(deletions).all().get();
  }

  private static long pauseMillis(Duration retention) {
    return Math.min(LONGEST_PAUSE_MILLIS, retention.toMillis() / SEGMENTS_PER_RETENTION);
  }
}
