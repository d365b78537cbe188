package dev.shortlist.server;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.shortlist.common.ErrorLine;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicWriter;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sends impressions to Kafka without making anyone wait, and counts those that it cannot keep.
 *
 * <p>A producer's {@code send} blocks while it lacks metadata or room, so a thread of its own calls
 * it. That producer retries for days, and writes each event once however often it tries.
 */
final class ImpressionLog implements AutoCloseable {
  // About 50,000 impressions of ten items: a minute's outage at 800 calls a second.
  private static final int ROOM_BYTES = 32 << 20;
  private static final int OVERHEAD_BYTES = 200;
  private static final Duration PATIENCE = Duration.ofDays(7);
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final TopicWriter writer;
  private final Function<String, byte[]> keys;
  private final Duration lastChance;
  private final Consumer<String> warnings;
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "shortlist-impressions"));
  private final Semaphore room = new Semaphore(ROOM_BYTES);
  private final AtomicInteger queued = new AtomicInteger();

  private long lost;
  private long warnedOf;
  private long warnedNanos = System.nanoTime() - BETWEEN_WARNINGS.toNanos();
  private String cause = "";

  /** Closing gives Kafka the time of {@code lastChance} to take what is queued. */
  ImpressionLog(
      Brokers brokers,
      String topic,
      Function<String, byte[]> keys,
      Duration lastChance,
      Consumer<String> warnings)
      throws InterruptedException {
    writer = TopicWriter.open(brokers, topic, PATIENCE);
    this.keys = keys;
    this.lastChance = lastChance;
    this.warnings = warnings;
  }

  /** Queues an event, or returns false and counts it as lost. Any thread may call it. */
  boolean offer(String tenant, byte[] event) {
    byte[] key = keys.apply(tenant);
    int bytes = key.length + event.length + OVERHEAD_BYTES;
    if (!room.tryAcquire(bytes)) {
      lose("the queue is full, since Kafka is down or slow");
      return false;
    }
    queued.incrementAndGet();
    sender.execute(
        () -> {
          var unused =
              writer.offer(key, event).whenComplete((written, failure) -> settle(bytes, failure));
        });
    return true;
  }

  /** Returns how many Kafka has yet to confirm. */
  int queued() {
    return queued.get();
  }

  synchronized long lost() {
    return lost;
  }

  @Override
  public void close() throws InterruptedException {
    long deadline = System.nanoTime() + lastChance.toNanos();
    sender.shutdown();
    sender.awaitTermination(lastChance.toNanos(), NANOSECONDS);
    // This fails all that is left, in the producer and in the sender's queue.
    writer.close(Duration.ofNanos(Math.max(0, deadline - System.nanoTime())));
    sender.awaitTermination(lastChance.toNanos(), NANOSECONDS);
    warn();
  }

  private void settle(int bytes, @Nullable Throwable failure) {
    if (failure != null) {
      lose(
          sender.isShutdown()
              ? "Kafka did not confirm them before the server stopped"
              : "Kafka refused one (" + ErrorLine.of(failure) + ")");
    }
    room.release(bytes);
    queued.decrementAndGet();
  }

  private synchronized void lose(String why) {
    lost++;
    cause = why;
    if (!sender.isShutdown() && System.nanoTime() - warnedNanos >= BETWEEN_WARNINGS.toNanos()) {
      warn();
    }
  }

  private synchronized void warn() {
    if (lost > warnedOf) {
      warnings.accept("impressions are lost, " + lost + " so far: " + cause);
      warnedOf = lost;
      warnedNanos = System.nanoTime();
    }
  }
}
