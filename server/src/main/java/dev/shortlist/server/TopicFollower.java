package dev.shortlist.server;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.server.kafka.TopicReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Reads a topic into a view on a thread of its own, and knows how far behind that may be. */
final class TopicFollower implements AutoCloseable {
  private static final long CHECK_NANOS = 500_000_000;

  /** A topic in memory. */
  interface View {
    /**
     * Takes the next record. After an {@link InvalidRecordException} the record is passed over with
     * a warning, and after any other it comes again.
     */
    void add(byte @Nullable [] key, byte @Nullable [] value);
  }

  private final String contents;
  private final TopicReader reader;
  private final View view;
  private final Consumer<String> warnings;
  private final Thread thread;
  // Kept over a failure of the schema registry.
  private final Deque<ConsumerRecord<byte[], byte[]>> unread = new ArrayDeque<>();
  private Map<TopicPartition, Long> ends = Map.of();
  private long askedNanos;
  private long checkedNanos = System.nanoTime() - CHECK_NANOS;

  private volatile boolean isOpen = true;
  private volatile boolean isReady;
  private volatile boolean reachesKafka = true;
  private volatile long freshNanos = System.nanoTime();
  private @Nullable String problem;

  /**
   * Closing the follower closes the reader.
   *
   * @param contents what a warning calls the topic's contents, in the plural
   */
  TopicFollower(String contents, TopicReader reader, View view, Consumer<String> warnings) {
    this.contents = contents;
    this.reader = reader;
    this.view = view;
    this.warnings = warnings;
    thread = new Thread(this::run, "shortlist-" + contents);
  }

  void start() {
    thread.start();
  }

  /** Returns whether it has read all that the topic held at its start. */
  boolean isReady() {
    return isReady;
  }

  boolean reachesKafka() {
    return reachesKafka;
  }

  /** Returns how long ago the view was last known to hold all that was committed. */
  long staleSeconds() {
    return NANOSECONDS.toSeconds(System.nanoTime() - freshNanos);
  }

  @Override
  public void close() throws InterruptedException {
    isOpen = false;
    thread.join();
    reader.close();
  }

  private void run() {
    while (isOpen) {
      try {
        follow();
      } catch (RuntimeException e) {
        String now = e instanceof TimeoutException ? "Kafka does not answer" : ErrorLine.of(e);
        if (!now.equals(problem)) {
          warnings.accept(
              now + "; serving the " + contents + " as they last were, and trying again");
        }
        problem = now;
        LockSupport.parkNanos(CHECK_NANOS);
      }
    }
  }

  private void follow() {
    if (System.nanoTime() - checkedNanos >= CHECK_NANOS) {
      long asked = System.nanoTime();
      Map<TopicPartition, Long> latest = askForEnds();
      // Keep the same end offsets until they are reached: under steady traffic the newest never
      // are.
      if (ends.isEmpty()) {
        ends = latest;
        askedNanos = asked;
      }
      checkedNanos = asked;
    }
    if (unread.isEmpty()) {
      reader.poll().forEach(unread::add);
    }
    for (; !unread.isEmpty(); unread.remove()) {
      take(unread.element());
    }
    if (!ends.isEmpty() && reader.hasReached(ends)) {
      ends = Map.of();
      freshNanos = askedNanos;
      isReady = true;
      if (problem != null) {
        problem = null;
        warnings.accept("the " + contents + " are up to date again");
      }
    }
  }

  private Map<TopicPartition, Long> askForEnds() {
    try {
      Map<TopicPartition, Long> latest = reader.ends();
      reachesKafka = true;
      return latest;
    } catch (KafkaException e) {
      reachesKafka = false;
      ends = Map.of();
      throw e;
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      view.add(record.key(), record.value());
    } catch (InvalidRecordException e) {
      warnings.accept(
          "%s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
    }
  }
}
