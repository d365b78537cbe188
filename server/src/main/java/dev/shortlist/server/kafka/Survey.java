package dev.shortlist.server.kafka;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * What the brokers said of a topic at one time.
 *
 * @param askedNanos when they were asked
 * @param id null if there is no such topic. One that is made anew under its name has another
 * @param bounds for each partition that answered
 * @param silent the others, which have no leader or one that is out of reach
 */
public record Survey(
    long askedNanos, @Nullable Uuid id, Map<Integer, Bounds> bounds, Set<Integer> silent) {
  private static final int ANSWER_MILLIS = 3_000;

  /**
   * A partition's offsets.
   *
   * @param settled where the first open transaction begins, or else the end
   */
  public record Bounds(long start, long settled, long end) {}

  /** Asks without waiting. It fails if no broker answers soon, or the topic may not be seen. */
  static CompletableFuture<Survey> take(Admin admin, String topic) {
    long asked = System.nanoTime();
    return admin
        .describeTopics(List.of(topic), new DescribeTopicsOptions().timeoutMs(ANSWER_MILLIS))
        .allTopicNames()
        .toCompletionStage()
        .toCompletableFuture()
        .thenCompose(found -> measure(admin, Objects.requireNonNull(found.get(topic)), asked))
        .exceptionallyCompose(
            failure ->
                failure.getCause() instanceof UnknownTopicOrPartitionException
                    ? CompletableFuture.completedFuture(new Survey(asked, null, Map.of(), Set.of()))
                    : CompletableFuture.failedFuture(failure));
  }

  private static CompletableFuture<Survey> measure(
      Admin admin, TopicDescription topic, long asked) {
    List<TopicPartition> led =
        topic.partitions().stream()
            .filter(part -> part.leader() != null && !part.leader().isEmpty())
            .map(part -> new TopicPartition(topic.name(), part.partition()))
            .toList();
    List<ListOffsetsResult> answers =
        List.of(
            ask(admin, led, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED),
            ask(admin, led, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED),
            ask(admin, led, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED));
    return KafkaFuture.allOf(
            answers.stream().map(ListOffsetsResult::all).toArray(KafkaFuture<?>[]::new))
        .toCompletionStage()
        .toCompletableFuture()
        .handle(
            (all, someFailure) -> {
              Map<Integer, Bounds> bounds = new TreeMap<>();
              for (TopicPartition part : led) {
                long[] at = answers.stream().mapToLong(answer -> offset(answer, part)).toArray();
                if (Arrays.stream(at).allMatch(offset -> offset >= 0)) {
                  bounds.put(part.partition(), new Bounds(at[0], at[1], at[2]));
                }
              }
              Set<Integer> silent = new TreeSet<>();
              topic.partitions().forEach(part -> silent.add(part.partition()));
              silent.removeAll(bounds.keySet());
              return new Survey(asked, topic.topicId(), bounds, silent);
            });
  }

  private static ListOffsetsResult ask(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
    return admin.listOffsets(
        partitions.stream().collect(Collectors.toMap(part -> part, part -> which)),
        new ListOffsetsOptions(isolation).timeoutMs(ANSWER_MILLIS));
  }

  /** Returns -1 for a partition that did not answer. */
  private static long offset(ListOffsetsResult answer, TopicPartition partition) {
    return answer
        .partitionResult(partition)
        .toCompletionStage()
        .handle((found, failure) -> failure == null ? found.offset() : -1)
        .toCompletableFuture()
        .getNow(-1L);
  }
}
