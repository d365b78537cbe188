package dev.shortlist.tenant;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Ranking;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.ranking.SnapshotWriter;
import dev.shortlist.tenant.internal.ranking.StatusPatches;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import dev.shortlist.tenant.internal.storage.StateFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stores a tenant at a cost that follows its events, and not its size: as one whole save, and then
 * <em>pages</em> of the events since. A restore applies those again. Once they outweigh the save,
 * it is time for a new one. A large catalogue's ids stay out of the save: they seldom change, and a
 * store on the heap can share their arrays with the tenant.
 *
 * @deprecated This is the job's own storage, and no program needs it. Use {@link Tenant#save} and
 *     {@link Tenant#restore}.
 */
@Deprecated(since = "0.3.0")
public final class Journal {
  // Pages of version 1 have the same layout, but the learners of release 0.2.0 behind them.
  private static final int VERSION = 2;
  // Where a round costs as much as the catalogue, a restore would soon take longer than a save.
  private static final int MOST_COSTLY_EVENTS = 8;
  private static final int LARGEST_EVENT_BYTES = 1 << 20;
  // Fewer are not worth an entry of their own in the store.
  private static final int LEAST_ID_BYTES_APART = 1 << 13;

  private static final ThreadLocal<EventCodec> CODEC = ThreadLocal.withInitial(EventCodec::new);

  private final Tenant tenant;
  private final int maxDecisionBytes;
  private @Nullable StateWriter page;
  private int pageBytes;
  private int lastPageBytes;
  // What pages may still take. Below 0 only a whole save will do.
  private long room = -1;
  private long leastCharge;
  private List<byte[]> idsApart = List.of();

  private @Nullable SnapshotWriter snapshots;
  private boolean isPatchDue;

  /**
   * What takes the place of the last save and all pages.
   *
   * @param ids what to keep beside it, or null if that stays as it was
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record Save(byte[] bytes, @Nullable List<byte[]> ids) {}

  /** What brings a server's snapshot up to date. A whole one takes the place of all before it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record Patch(byte[] bytes, boolean isWhole) {}

  /** Starts with a tenant that has seen no event. */
  public Journal(String name, TenantSettings settings) {
    this(new Tenant(name, settings), settings);
  }

  private Journal(Tenant tenant, TenantSettings settings) {
    this.tenant = tenant;
    maxDecisionBytes = settings.maxDecisionBytes();
  }

  /**
   * Restores a save with its ids, and the pages that were taken after it.
   *
   * @throws IllegalStateException if any is damaged or from a later release, or if a page has an
   *     event that this release refuses
   */
  public static Journal restore(
      byte[] saved, List<byte[]> ids, List<byte[]> pages, TenantSettings settings) {
    // Events that were accepted under another limit must be accepted again.
    int limit = pages.isEmpty() ? settings.maxDecisionBytes() : open(pages.get(0)).readInt();
    JournalReplay replay = new JournalReplay(saved, ids, limit, settings);
    int[] events = new int[pages.size()];
    for (int i = 0; i < events.length; i++) {
      StateReader page = open(pages.get(i));
      page.readInt();
      events[i] = replay.apply(page);
    }
    Journal journal = new Journal(replay.finish(), settings);
    if (replay.isAsWritten()) {
      journal.begin(saved);
      for (int i = 0; i < events.length; i++) {
        journal.room -= Math.max(events[i] * journal.leastCharge, pages.get(i).length);
      }
    }
    journal.idsApart = ids;
    return journal;
  }

  /** Throws {@link IllegalStateException} if a page is damaged, or from a later release. */
  public static void check(byte[] page) {
    open(page);
  }

  /**
   * Does as {@link #check}, and returns whether an earlier release wrote the page, so that only a
   * restore shows that it opens.
   */
  public static boolean isOfEarlierRelease(byte[] page) {
    return version(new StateReader(page)) < VERSION;
  }

  /** Returns the tenant, to which events go only through {@link #apply}. */
  public Tenant tenant() {
    return tenant;
  }

  /**
   * Applies an event.
   *
   * @param encoded the same event, as JSON or single-object Avro
   */
  public Result apply(Event event, byte[] encoded) {
    Result result = tenant.apply(event);
    isPatchDue |=
        result instanceof Result.Accepted
            && (event.getRank() == null || !event.getRank().getPeek());
    if (room >= 0 && result instanceof Result.Accepted accepted) {
      if (event.getConfigure() != null
          || event.getRemove() != null
          || encoded.length > LARGEST_EVENT_BYTES) {
        room = -1;
      } else if (event.getRank() == null) {
        note(encoded, accepted.decisions());
      } else if (!event.getRank().getPeek()) {
        note(
            asImpression(event, Objects.requireNonNull(accepted.decision()).getRanking()),
            accepted.decisions());
      }
      page = room < 0 ? null : page;
    }
    return result;
  }

  /** Returns whether it is time to {@link #save}. */
  public boolean isFull() {
    return room < 0;
  }

  /** Returns the events since the last page or save, or null if it is time to {@link #save}. */
  public byte @Nullable [] takePage() {
    if (isFull()) {
      return null;
    }
    StateWriter out = page();
    out.writeInt(0);
    tenant.state.counters.write(out);
    write(tenant.state.order, out);
    byte[] bytes = out.finish();
    room -= bytes.length - pageBytes;
    lastPageBytes = bytes.length;
    pageBytes = 0;
    page = null;
    return bytes;
  }

  /** Saves the tenant. If that is to be whole, its bytes alone suit {@link Tenant#restore}. */
  public Save save(boolean whole) {
    Ids ids = whole || tenant.isEmpty() ? null : tenant.state.selection().catalogue.ids();
    List<byte[]> before = idsApart;
    idsApart = ids == null || ids.byteCount() < LEAST_ID_BYTES_APART ? List.of() : ids.seal();
    byte[] saved = StateFormat.save(tenant.state, idsApart.isEmpty());
    begin(saved);
    return new Save(saved, idsApart.equals(before) ? null : idsApart);
  }

  /**
   * Returns the next patch, of which the first is whole; or null if the tenant is empty, or none is
   * needed.
   */
  public @Nullable Patch takePatch(boolean whole) {
    return takePatch(whole, StatusPatches.Outside.NONE);
  }

  /** The same, given what only the job knows. */
  public @Nullable Patch takePatch(boolean whole, StatusPatches.Outside outside) {
    if (tenant.isEmpty()
        || !(whole || isPatchDue || snapshots == null || !snapshots.status.hasTold(outside))) {
      return null;
    }
    snapshots = snapshots == null ? new SnapshotWriter() : snapshots;
    snapshots.status.take(outside);
    isPatchDue = false;
    Outlook outlook = tenant.state.selection().learner.outlook();
    boolean isWhole = whole || snapshots.needsWhole(tenant.state, outlook);
    return new Patch(snapshots.write(tenant.state, outlook, isWhole), isWhole);
  }

  /** Returns about how much memory it holds, with its tenant. */
  public long heapBytes() {
    return tenant.heapBytes() + (page == null ? 0 : 2L * Math.max(pageBytes, lastPageBytes));
  }

  private void begin(byte[] saved) {
    page = null;
    pageBytes = 0;
    room = tenant.isEmpty() ? -1 : saved.length;
    leastCharge =
        tenant.isEmpty() || tenant.state.selection().configuration.hasCheapRounds()
            ? 0
            : room / MOST_COSTLY_EVENTS;
  }

  private void note(byte[] encoded, List<Decision> decisions) {
    StateWriter out = page();
    out.writeBytes(encoded, encoded.length);
    // An order changes with most events, and the page ends with all of it anyway.
    for (Decision decision : isOrdered() ? List.<Decision>of() : decisions) {
      if (!decision.getAdded().isEmpty() || !decision.getRemoved().isEmpty()) {
        out.writeBoolean(true);
        write(decision.getAdded(), out);
        write(decision.getRemoved(), out);
      }
    }
    out.writeBoolean(false);
    room -= Math.max(leastCharge, out.size() - pageBytes);
    pageBytes = out.size();
  }

  /**
   * A later release may rank otherwise, and the clicks must still find what was shown. Nor is the
   * visitor stored.
   */
  private byte[] asImpression(Event rank, Ranking shelf) {
    var request = (Step.Rank) EventReader.read(rank);
    return CODEC
        .get()
        .encode(
            request.logged(rank, shelf, tenant.state.selection().configuration.holdout()),
            Format.AVRO);
  }

  private boolean isOrdered() {
    return tenant.state.selection().configuration.isOrdered();
  }

  private StateWriter page() {
    if (page == null) {
      page = new StateWriter(Math.max(256, lastPageBytes));
      page.writeInt(VERSION);
      page.writeInt(maxDecisionBytes);
    }
    return page;
  }

  private static StateReader open(byte[] page) {
    StateReader in = new StateReader(page);
    version(in);
    return in;
  }

  private static int version(StateReader in) {
    int version = in.readInt();
    if (version < 1 || version > VERSION) {
      throw StateFormat.unreadable(
          "has a journal of version " + version + ", which this release does not know");
    }
    return version;
  }

  private static void write(List<String> ids, StateWriter out) {
    out.writeInt(ids.size());
    ids.forEach(out::writeString);
  }
}
