package dev.shortlist.server.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads a topic's committed records from the beginning. It joins no group and leaves no trace. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration ANSWER = Duration.ofSeconds(3);
  private static final Duration FIRST_ANSWER = Duration.ofSeconds(30);
  private static final int PARTITION_DISCOVERY_MILLIS = 10_000;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final String topic;
  private boolean connected = true;

  private TopicReader(Brokers brokers, String topic) {
    this.topic = topic;
    Map<String, Object> settings = brokers.clientSettings();
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, PARTITION_DISCOVERY_MILLIS);
    // Closing waits for the fetch that is under way.
    settings.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    assignNewPartitions(FIRST_ANSWER);
    // Connects now, so that a slow start is not taken for a quiet topic.
    consumer.assignment().forEach(partition -> consumer.position(partition, FIRST_ANSWER));
  }

  /** Throws a {@code CommandException} if the broker or the topic is not there. */
  public static TopicReader open(Brokers brokers, String topic) throws InterruptedException {
    brokers.checkTopic(topic);
    return new TopicReader(brokers, topic);
  }

  /** Returns the next records, or none after a short wait. */
  public ConsumerRecords<byte[], byte[]> poll() {
    try {
      assignNewPartitions(POLL);
      connected = true;
    } catch (TimeoutException e) {
      // The consumer drops its metadata when no broker is left, and keeps trying to reconnect.
      connected = false;
    }
    return consumer.poll(POLL);
  }

  /**
   * Whether the last poll still knew of a broker. Polling goes on where it was once one is back.
   */
  public boolean isConnected() {
    return connected;
  }

  /** Asks where the committed records end now, and throws if no broker answers soon. */
  public Map<TopicPartition, Long> ends() {
    return consumer.endOffsets(consumer.assignment(), ANSWER);
  }

  /** Whether the polls so far have returned all records before these offsets. */
  public boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey(), ANSWER) >= end.getValue());
  }

  @Override
  public void close() {
    consumer.close();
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
}
