package dev.shortlist.server.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a topic's committed records from the beginning, and again if the topic is made anew. It
 * joins no group and leaves no trace.
 */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration ANSWER = Duration.ofSeconds(3);
  private static final Duration FIRST_ANSWER = Duration.ofSeconds(30);
  private static final long SURVEY_NANOS = 500_000_000;
  private static final int PARTITION_DISCOVERY_MILLIS = 10_000;

  private final Brokers brokers;
  private final String topic;
  private final Admin admin;
  private KafkaConsumer<byte[], byte[]> consumer;
  private boolean connected = true;
  private @Nullable Uuid id;
  private CompletableFuture<Survey> underWay;
  private long askedNanos = System.nanoTime();
  private @Nullable Survey survey;
  private @Nullable Throwable failure;

  private TopicReader(Brokers brokers, String topic) {
    this.brokers = brokers;
    this.topic = topic;
    admin = Admin.create(brokers.clientSettings());
    underWay = Survey.take(admin, topic);
    consumer = newConsumer(brokers);
  }

  /** Throws a {@code CommandException} if the broker or the topic is not there. */
  public static TopicReader open(Brokers brokers, String topic) throws InterruptedException {
    brokers.checkTopic(topic);
    var reader = new TopicReader(brokers, topic);
    try {
      reader.connect();
      return reader;
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  public String topic() {
    return topic;
  }

  /** Returns the next records, or none after a short wait. */
  public ConsumerRecords<byte[], byte[]> poll() {
    keepSurveying();
    try {
      assignNewPartitions(POLL);
      connected = true;
    } catch (TimeoutException e) {
      // The consumer drops its metadata when no broker is left, and keeps trying to reconnect.
      connected = false;
    }
    if (consumer.assignment().isEmpty()) {
      LockSupport.parkNanos(POLL.toNanos());
      return ConsumerRecords.empty();
    }
    return consumer.poll(POLL);
  }

  /**
   * Whether the last poll still knew of a broker. Polling goes on where it was once one is back.
   */
  public boolean isConnected() {
    return connected;
  }

  /**
   * Returns the newest survey that worked. The last poll's records are of the topic with its id.
   */
  public @Nullable Survey survey() {
    return survey;
  }

  /** Returns why the newest survey failed, if it did. */
  public @Nullable Throwable failure() {
    return failure;
  }

  /** Returns the offset before which the polls have returned all, or -1 while that is unknown. */
  public long position(int partition) {
    var wanted = new TopicPartition(topic, partition);
    try {
      return consumer.assignment().contains(wanted) ? consumer.position(wanted, Duration.ZERO) : -1;
    } catch (TimeoutException e) {
      return -1;
    }
  }

  /** Asks where the committed records end now, and throws if no broker answers soon. */
  public Map<TopicPartition, Long> ends() {
    return consumer.endOffsets(consumer.assignment(), ANSWER);
  }

  /** Whether the polls so far have returned all records before these offsets. */
  public boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> position(end.getKey().partition()) >= end.getValue());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    consumer.close();
  }

  /** Connects now, so that a slow start is not taken for a quiet topic. */
  private void connect() {
    assignNewPartitions(FIRST_ANSWER);
    for (PartitionInfo info : consumer.partitionsFor(topic, FIRST_ANSWER)) {
      if (info.leader() != null) {
        consumer.position(new TopicPartition(topic, info.partition()), FIRST_ANSWER);
      }
    }
  }

  private void keepSurveying() {
    if (!underWay.isDone()) {
      return;
    }
    try {
      survey = underWay.join();
      failure = null;
      if (survey.id() != null) {
        // A consumer would keep its positions in the topic that is gone.
        if (id != null && !id.equals(survey.id())) {
          consumer.close();
          consumer = newConsumer(brokers);
        }
        id = survey.id();
      }
    } catch (CompletionException e) {
      failure = e.getCause();
    }
    if (System.nanoTime() - askedNanos >= SURVEY_NANOS) {
      askedNanos = System.nanoTime();
      underWay = Survey.take(admin, topic);
    }
  }

  /** Cheap: the consumer answers from the metadata that it keeps fresh. */
  private void assignNewPartitions(Duration patience) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic, patience).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    if (partitions.size() > consumer.assignment().size()) {
      consumer.assign(partitions);
    }
  }

  private static KafkaConsumer<byte[], byte[]> newConsumer(Brokers brokers) {
    Map<String, Object> settings = brokers.clientSettings();
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, PARTITION_DISCOVERY_MILLIS);
    // Closing waits for the fetch that is under way.
    settings.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
