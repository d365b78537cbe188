package dev.shortlist.job.internal.operator;

import dev.shortlist.job.RoutedEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * Holds events back for a moment, and hands them over in <em>runs</em>: a tenant's events in their
 * order, so that its state comes into the processor's caches once for all of them.
 *
 * <p>Runs leave one by one, the oldest first. A subtask that emptied its backlog at once would take
 * no input meanwhile, which stops the sources and so starves all other subtasks.
 */
final class Backlog {
  // More would share each trip to memory further, and crowd the events themselves out of the
  // caches.
  private static final int MOST_EVENTS = 1 << 14;
  private static final int MOST_BYTES = 4 << 20;
  private static final int LONGEST_RUN = 1 << 8;
  // Decisions in a transaction wait for the checkpoint anyway. Others wait just long enough for a
  // job that is behind to gather events.
  private static final long TRANSACTIONAL_WAIT_MILLIS = 400;
  private static final long PROMPT_WAIT_MILLIS = 1;
  // A trip to the state backend costs far more, and is shared among so many times more events.
  private static final int STRETCH = 8;
  private static final long STRETCH_MILLIS = 10_000;

  private final long waitMillis;
  private final LongSupplier clock;
  private final ThrowingConsumer<StreamRecord<RoutedEvent>, Exception> worker;
  private final Map<String, Run> runs = new LinkedHashMap<>();
  private int events;
  private int bytes;
  private int stretch = 1;
  private long stretchedAtMillis;

  private record Run(String tenant, long sinceMillis, List<StreamRecord<RoutedEvent>> events) {}

  Backlog(
      boolean usesTransactions,
      LongSupplier clock,
      ThrowingConsumer<StreamRecord<RoutedEvent>, Exception> worker) {
    waitMillis = usesTransactions ? TRANSACTIONAL_WAIT_MILLIS : PROMPT_WAIT_MILLIS;
    this.clock = clock;
    this.worker = worker;
  }

  boolean isEmpty() {
    return events == 0;
  }

  /** Returns how often to call {@link #handOverDue}. */
  long tickMillis() {
    return 2 + waitMillis / 32;
  }

  /** Notes that events have pushed tenants out of memory. */
  void evicted() {
    stretch = STRETCH;
    stretchedAtMillis = clock.getAsLong();
  }

  void add(StreamRecord<RoutedEvent> event) throws Exception {
    String tenant = event.getValue().tenant();
    Run run = runs.get(tenant);
    if (run == null) {
      run = new Run(tenant, clock.getAsLong(), new ArrayList<>());
      runs.put(tenant, run);
    }
    run.events.add(event);
    events++;
    bytes += event.getValue().payload().length;
    if (run.events.size() >= stretch * LONGEST_RUN) {
      handOver(run);
    }
    while (events > stretch * MOST_EVENTS || bytes > stretch * MOST_BYTES) {
      handOver(oldest());
    }
  }

  /** Hands over the runs that have waited long enough. */
  void handOverDue() throws Exception {
    long nowMillis = clock.getAsLong();
    stretch = nowMillis - stretchedAtMillis > STRETCH_MILLIS ? 1 : stretch;
    // A clock that was set back must not keep a run waiting.
    while (!isEmpty() && Math.abs(nowMillis - oldest().sinceMillis) >= stretch * waitMillis) {
      handOver(oldest());
    }
  }

  void handOverAll() throws Exception {
    while (!isEmpty()) {
      handOver(oldest());
    }
  }

  private Run oldest() {
    return runs.values().iterator().next();
  }

  private void handOver(Run run) throws Exception {
    runs.remove(run.tenant);
    events -= run.events.size();
    for (StreamRecord<RoutedEvent> event : run.events) {
      bytes -= event.getValue().payload().length;
      worker.accept(event);
    }
  }
}
