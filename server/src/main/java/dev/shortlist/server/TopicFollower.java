package dev.shortlist.server;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.server.kafka.Survey;
import dev.shortlist.server.kafka.TopicReader;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a topic into a view on a thread of its own, and knows how far behind each partition may be.
 * A partition is up to date once all that it held at some time has been read, open transactions
 * included: committed records wait behind those.
 */
final class TopicFollower implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofMillis(500);
  private static final String NO_KAFKA = "Kafka does not answer";

  /** A topic in memory. */
  interface View {
    /**
     * Takes the next record. After an {@link InvalidRecordException} the record is passed over with
     * a warning, and after any other it comes again.
     */
    void add(ConsumerRecord<byte[], byte[]> record);

    /** Forgets all, as the topic has been made anew. */
    void clear();

    /** Hears that a partition has nothing before an offset any more. */
    default void trim(int partition, long start) {}
  }

  /** How far one partition has been read. */
  private static final class Progress {
    // Whether all that was committed at the start has been read, which ends at this offset.
    volatile boolean isRead;
    long firstEnd = -1;
    // The survey whose end is to be reached next. Under steady traffic the newest never is.
    @Nullable Survey goal;
    volatile long freshNanos = System.nanoTime();
  }

  private final String contents;
  private final TopicReader reader;
  private final View view;
  private final Duration longestTransaction;
  private final Consumer<String> warnings;
  private final Thread thread;
  private final long startNanos = System.nanoTime();
  private final Map<Integer, Progress> partitions = new ConcurrentHashMap<>();
  // Kept over a failure of the schema registry.
  private final Deque<ConsumerRecord<byte[], byte[]>> unread = new ArrayDeque<>();
  private @Nullable Uuid id;
  private volatile boolean isOpen = true;
  private volatile boolean isReady;
  private volatile @Nullable String problem;

  /**
   * Closing the follower closes the reader.
   *
   * @param contents what a warning calls the topic's contents, in the plural
   * @param longestTransaction one that is open for longer is a problem
   */
  TopicFollower(
      String contents,
      TopicReader reader,
      View view,
      Duration longestTransaction,
      Consumer<String> warnings) {
    this.contents = contents;
    this.reader = reader;
    this.view = view;
    this.longestTransaction = longestTransaction;
    this.warnings = warnings;
    thread = new Thread(this::run, "shortlist-" + contents);
  }

  void start() {
    thread.start();
  }

  String contents() {
    return contents;
  }

  /** Returns whether it has read all that was committed at its start, and can be read. */
  boolean isReady() {
    return isReady;
  }

  /** Throws a {@link Refusal} unless it {@link #isReady}. */
  void checkReady() {
    if (!isReady) {
      throw new Refusal(503, "the server is still reading " + reader.topic() + "; try again");
    }
  }

  /** Throws a {@link Refusal} unless what the view lacks is known not to be there. */
  void checkComplete() {
    if (!partitions.values().stream().allMatch(progress -> progress.isRead)) {
      throw new Refusal(
          503,
          "the server has not read all of " + reader.topic() + " yet; see /health, and try again");
    }
  }

  boolean reachesKafka() {
    return !NO_KAFKA.equals(problem);
  }

  /** Returns why the view is not keeping up, or null. */
  @Nullable String problem() {
    return problem;
  }

  /** Returns how long ago the view was last known to hold all of the topic. */
  long staleSeconds() {
    return secondsSince(
        partitions.values().stream().mapToLong(each -> each.freshNanos).min().orElse(startNanos));
  }

  /** The same for one partition. */
  long staleSeconds(int partition) {
    Progress progress = partitions.get(partition);
    return progress == null ? staleSeconds() : secondsSince(progress.freshNanos);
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
        report(follow());
      } catch (RuntimeException | OutOfMemoryError e) {
        report(describe(e));
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }

  /** Reads on, and returns what is in the way, if anything. */
  private @Nullable String follow() {
    if (unread.isEmpty()) {
      reader.poll().forEach(unread::add);
    }
    Survey survey = reader.survey();
    if (survey != null && survey.id() != null && !survey.id().equals(id)) {
      if (id != null) {
        startOver();
      }
      id = survey.id();
    }
    for (; !unread.isEmpty(); unread.remove()) {
      take(unread.element());
    }
    String obstacle = survey == null ? null : compare(survey);
    Throwable failure = reader.failure();
    return failure == null ? obstacle : describe(failure);
  }

  private void startOver() {
    warnings.accept(reader.topic() + " has been made anew; reading the " + contents + " again");
    isReady = false;
    view.clear();
    partitions.clear();
  }

  private @Nullable String compare(Survey survey) {
    if (survey.id() == null) {
      return "the topic " + reader.topic() + " is gone";
    }
    String obstacle = null;
    boolean areAllRead = !survey.bounds().isEmpty();
    for (var entry : survey.bounds().entrySet()) {
      int partition = entry.getKey();
      Progress progress = advance(partition, entry.getValue(), survey);
      areAllRead &= progress.isRead;
      if (isHeldBack(partition, progress, entry.getValue(), survey)) {
        obstacle = place(partition) + " is held back by an open transaction";
      }
    }
    for (int partition : survey.silent()) {
      partitions.computeIfAbsent(partition, unused -> new Progress());
      obstacle = place(partition) + " is offline";
    }
    if (areAllRead) {
      isReady = true;
    }
    return obstacle;
  }

  private Progress advance(int partition, Survey.Bounds bounds, Survey survey) {
    Progress progress = partitions.computeIfAbsent(partition, unused -> new Progress());
    long position = reader.position(partition);
    view.trim(partition, bounds.start());
    progress.firstEnd = progress.firstEnd < 0 ? bounds.settled() : progress.firstEnd;
    if (position >= progress.firstEnd) {
      progress.isRead = true;
    }
    Survey goal = Objects.requireNonNullElse(progress.goal, survey);
    boolean isReached = position >= end(goal, partition);
    if (isReached) {
      progress.freshNanos = goal.askedNanos();
    }
    progress.goal = isReached ? null : goal;
    return progress;
  }

  private boolean isHeldBack(int partition, Progress progress, Survey.Bounds now, Survey survey) {
    Survey goal = progress.goal;
    return goal != null
        && now.settled() < end(goal, partition)
        && survey.askedNanos() - goal.askedNanos() > longestTransaction.toNanos();
  }

  private static long end(Survey survey, int partition) {
    return Objects.requireNonNull(survey.bounds().get(partition)).end();
  }

  private void report(@Nullable String now) {
    if (!Objects.equals(now, problem)) {
      warnings.accept(
          now == null
              ? "the " + contents + " are being read again"
              : now + "; serving the " + contents + " as they last were, and trying again");
    }
    problem = now;
  }

  private static String describe(Throwable failure) {
    return failure instanceof TimeoutException ? NO_KAFKA : ErrorLine.of(failure);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      view.add(record);
    } catch (InvalidRecordException e) {
      warnings.accept(
          "%s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
    }
  }

  private String place(int partition) {
    return "partition " + partition + " of " + reader.topic();
  }

  private static long secondsSince(long nanos) {
    return NANOSECONDS.toSeconds(System.nanoTime() - nanos);
  }
}
