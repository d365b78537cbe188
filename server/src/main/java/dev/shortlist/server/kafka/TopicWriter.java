package dev.shortlist.server.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Publishes events keyed by tenant, so that each tenant's events keep their order. */
public final class TopicWriter implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 30_000;

  private final KafkaProducer<byte[], byte[]> producer;
  private final Brokers brokers;
  private final String topic;
  private final AtomicReference<CommandException> firstFailure = new AtomicReference<>();

  private TopicWriter(Brokers brokers, String topic, int patienceMillis) {
    this.brokers = brokers;
    this.topic = topic;
    Map<String, Object> settings = brokers.clientSettings();
    settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    // The tenant is in both the key and the value.
    settings.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 2 * EventCodec.MAX_EVENT_BYTES);
    // Kafka refuses a delivery timeout below the request timeout, so these two go together.
    if (!settings.containsKey(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)) {
      settings.put(
          ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, Math.min(patienceMillis, PATIENCE_MILLIS) / 2);
      settings.putIfAbsent(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, patienceMillis);
    }
    settings.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, patienceMillis);
    producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Throws a {@link CommandException} if the broker or the topic is not there. */
  public static TopicWriter open(Brokers brokers, String topic) throws InterruptedException {
    return open(brokers, topic, Duration.ofMillis(PATIENCE_MILLIS));
  }

  /** The same, and gives an event up after so long. */
  public static TopicWriter open(Brokers brokers, String topic, Duration patience)
      throws InterruptedException {
    brokers.checkTopic(topic);
    return new TopicWriter(brokers, topic, (int) patience.toMillis());
  }

  /** Queues an event whose fate is the caller's concern alone. Any thread may call it. */
  public CompletableFuture<?> offer(byte[] key, byte[] event) {
    var fate = new CompletableFuture<RecordMetadata>();
    try {
      var unused =
          producer.send(
              new ProducerRecord<>(topic, key, event),
              (written, failure) -> {
                if (failure == null) {
                  fate.complete(written);
                } else {
                  fate.completeExceptionally(failure);
                }
              });
    } catch (KafkaException | IllegalStateException e) { // The latter once it is closed.
      fate.completeExceptionally(e);
    }
    return fate;
  }

  /**
   * Queues an event. Throws a {@link CommandException} once an earlier one has failed.
   *
   * @param place names the event in that message
   */
  public void send(String tenant, byte[] event, String place) {
    send(tenant.getBytes(UTF_8), event, place);
  }

  /** As {@link #send(String, byte[], String)}, with the tenant in any {@link KeyFormat}. */
  public void send(byte[] key, byte[] event, String place) {
    throwIfFailed();
    try {
      var unused =
          producer.send(
              new ProducerRecord<>(topic, key, event),
              (written, failure) -> {
                if (failure != null && firstFailure.get() == null) {
                  firstFailure.compareAndSet(null, undelivered(place, failure));
                }
              });
    } catch (KafkaException e) {
      throwIfFailed();
      throw undelivered(place, e);
    }
  }

  /** Waits until the broker has all that was sent, and throws if any of it failed. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  /** Delivers what is queued, unless an event has failed: the rest would come after a gap. */
  @Override
  public void close() {
    close(Duration.ofMillis(firstFailure.get() == null ? PATIENCE_MILLIS : 0));
  }

  /** Delivers what it can in this time, and fails the rest. */
  public void close(Duration patience) {
    producer.close(patience);
  }

  private void throwIfFailed() {
    CommandException failure = firstFailure.get();
    if (failure != null) {
      throw failure;
    }
  }

  private CommandException undelivered(String place, Exception failure) {
    String problem =
        failure instanceof RecordTooLargeException
            ? "the event is too large for " + topic + "; raise the topic's max.message.bytes"
            : brokers.servers()
                + " did not confirm the event ("
                + ErrorLine.of(failure)
                + "); check the broker";
    return new CommandException(
        place + ": " + problem + ". Sending stopped, and later events may be missing", failure);
  }
}
