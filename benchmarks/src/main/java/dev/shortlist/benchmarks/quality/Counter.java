package dev.shortlist.benchmarks.quality;

import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Pin;
import dev.shortlist.schema.Rank;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Serves visitors as the server does: from a snapshot of a real tenant, which hears of them some at
 * a time.
 */
@SuppressWarnings("deprecation") // The job's own way to a snapshot.
final class Counter {
  private record Delayed(long due, long number, Event event) {}

  private final Journal journal = new Journal("quality", TenantSettings.standard());
  private final int batch;
  private final Queue<Delayed> underway =
      new PriorityQueue<>(
          Comparator.comparingLong(Delayed::due).thenComparingLong(Delayed::number));
  private Snapshot snapshot;
  private long visit;
  private long sent;

  Counter(Configure configure, int batch) {
    this.batch = batch;
    apply(Event.newBuilder().setConfigure(configure).build());
    snapshot = Snapshot.of(Objects.requireNonNull(journal.takePatch(true)).bytes());
  }

  /** Returns the next visitor's shelf. */
  List<String> peek(@Nullable Map<String, List<String>> context, Pin... pins) {
    if (visit % batch == 0) {
      catchUp();
    }
    Event event = new Event();
    event.setId("visit-" + ++visit);
    event.setContext(context);
    event.setRank(new Rank(null, null, List.of(pins), null, null, false));
    return snapshot.rank((Step.Rank) EventReader.read(event)).getItems();
  }

  /** The same, and logs the impression. */
  List<String> show(@Nullable Map<String, List<String>> context, Pin... pins) {
    List<String> shelf = peek(context, pins);
    Event event = send(0);
    event.setId("visit-" + visit);
    event.setContext(context);
    event.setImpression(new Impression(shelf, null, null));
    return shelf;
  }

  /** Logs the latest visitor's click, so many visits from now. */
  void click(String item, long delay) {
    send(delay).setClick(new Click("visit-" + visit, item, 1.0));
  }

  void buy(String item, double price, long delay) {
    Event event = send(delay);
    event.setId("order-" + sent);
    event.setConversion(new Conversion("visit-" + visit, item, price));
  }

  /** Returns an event to fill in, which arrives so many visits from now. */
  Event send(long delay) {
    Event event = new Event();
    underway.add(new Delayed(visit + delay, sent++, event));
    return event;
  }

  private void catchUp() {
    while (!underway.isEmpty() && underway.element().due <= visit) {
      apply(underway.remove().event);
    }
    Journal.Patch patch = journal.takePatch(false);
    if (patch != null && patch.isWhole()) {
      snapshot = Snapshot.of(patch.bytes());
    } else if (patch != null) {
      snapshot.apply(patch.bytes());
    }
  }

  private void apply(Event event) {
    // The journal is never saved, and so keeps no events.
    if (journal.apply(event, new byte[0]) instanceof Result.Rejected rejected) {
      throw new IllegalStateException(rejected.message());
    }
  }
}
