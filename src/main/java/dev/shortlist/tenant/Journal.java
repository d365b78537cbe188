package dev.shortlist.tenant;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.reading.Step;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stores a tenant at a cost that follows its events, and not its size: as one whole save, and then
 * <em>pages</em> of the events since. A restore applies those again. Once they outweigh the save,
 * it is time for a new one. A large catalogue's ids stay out of the save: they seldom change, and a
 * store on the heap can share their arrays with the tenant.
 *
 * <p>A later release may choose otherwise from the same events. So a page also holds what consumers
 * were told, which is the counters and the set's changes, and that has the last word.
 */
public final class Journal {
  private static final int VERSION = 1;
  // Where a round costs as much as the catalogue, a restore would soon take longer than a save.
  private static final int MOST_COSTLY_EVENTS = 8;
  private static final int LARGEST_EVENT_BYTES = 1 << 20;
  // Fewer are not worth an entry of their own in the store.
  private static final int LEAST_ID_BYTES_APART = 1 << 13;

  private final Tenant tenant;
  private final int maxDecisionBytes;
  private @Nullable StateWriter page;
  private int pageBytes;
  private int lastPageBytes;
  // What pages may still take. Below 0 only a whole save will do.
  private long room = -1;
  private long leastCharge;
  private List<byte[]> idsApart = List.of();

  /**
   * What takes the place of the last save and all pages.
   *
   * @param ids what to keep beside it, or null if that stays as it was
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record Save(byte[] bytes, @Nullable List<byte[]> ids) {}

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
   * @throws IllegalStateException if any is damaged, or from a later release
   */
  public static Journal restore(
      byte[] saved, List<byte[]> ids, List<byte[]> pages, TenantSettings settings) {
    // Events that were accepted under another limit must be accepted again.
    int limit = pages.isEmpty() ? settings.maxDecisionBytes() : open(pages.get(0)).readInt();
    Journal journal =
        new Journal(
            new Tenant(
                StateFormat.restore(saved, ids, limit),
                new TenantSettings(settings.defaultConfigure(), limit)),
            settings);
    journal.begin(saved);
    boolean asTold = pages.isEmpty() || journal.replay(pages);
    if (!asTold || limit != settings.maxDecisionBytes()) {
      journal = new Journal(Tenant.restore(journal.tenant.save(), settings), settings);
    }
    journal.idsApart = ids;
    return journal;
  }

  /** Throws {@link IllegalStateException} if a page is damaged, or from a later release. */
  public static void check(byte[] page) {
    open(page);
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
    if (room >= 0 && result instanceof Result.Accepted accepted) {
      if (event.getConfigure() != null
          || event.getRemove() != null
          || encoded.length > LARGEST_EVENT_BYTES) {
        room = -1;
      } else {
        note(encoded, accepted.decisions());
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
    Ids ids = whole || tenant.isEmpty() ? null : tenant.selection().catalogue.ids();
    List<byte[]> before = idsApart;
    idsApart = ids == null || ids.byteCount() < LEAST_ID_BYTES_APART ? List.of() : ids.seal();
    byte[] saved = StateFormat.save(tenant.state, idsApart.isEmpty());
    begin(saved);
    return new Save(saved, idsApart.equals(before) ? null : idsApart);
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
        tenant.isEmpty() || tenant.selection().hasCheapRounds() ? 0 : room / MOST_COSTLY_EVENTS;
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

  private boolean isOrdered() {
    return tenant.selection().configuration.isOrdered();
  }

  private StateWriter page() {
    if (page == null) {
      page = new StateWriter(Math.max(256, lastPageBytes));
      page.writeInt(VERSION);
      page.writeInt(maxDecisionBytes);
    }
    return page;
  }

  /**
   * Returns whether the events have led to the set that consumers were told of. If not, that one is
   * put in use.
   */
  private boolean replay(List<byte[]> pages) {
    EventCodec codec = new EventCodec();
    // 1 for an item that only consumers hold, and -1 for one that only the tenant does.
    Object2IntOpenHashMap<String> surplus = new Object2IntOpenHashMap<>();
    for (byte[] bytes : pages) {
      StateReader in = open(bytes);
      in.readInt();
      long charged = 0;
      for (byte[] event = in.readBytes(); event.length > 0; event = in.readBytes()) {
        if (tenant.apply(codec.decodeInPlace(event)) instanceof Result.Accepted accepted) {
          accepted.decisions().forEach(own -> count(own.getRemoved(), own.getAdded(), surplus));
        }
        while (in.readBoolean()) {
          count(read(in), read(in), surplus);
        }
        charged += leastCharge;
      }
      tenant.state.counters.read(in);
      tenant.state.order = read(in);
      in.finish();
      room -= Math.max(charged, bytes.length);
    }
    if (isOrdered()) {
      surplus.clear();
      count(tenant.state.order, tenant.state.current.ids(), surplus);
    }
    Ids differing = new Ids(0);
    surplus.keySet().stream()
        .filter(id -> surplus.getInt(id) != 0)
        .forEach(id -> differing.add(id.getBytes(UTF_8)));
    // This release may have forgotten an item that consumers hold, and must take it back from them.
    int[] apart = tenant.selection().admit(new Step.Availability(differing, 0));
    Ids ids = tenant.selection().catalogue.ids();
    return tenant.state.current.move(apart, item -> surplus.getInt(ids.name(item)) > 0).isNone();
  }

  private static void count(
      List<String> more, List<String> fewer, Object2IntOpenHashMap<String> surplus) {
    more.forEach(id -> surplus.addTo(id, 1));
    fewer.forEach(id -> surplus.addTo(id, -1));
  }

  private static StateReader open(byte[] page) {
    StateReader in = new StateReader(page);
    int version = in.readInt();
    if (version != VERSION) {
      throw StateFormat.unreadable(
          "has a journal of version " + version + ", which this release does not know");
    }
    return in;
  }

  private static void write(List<String> ids, StateWriter out) {
    out.writeInt(ids.size());
    ids.forEach(out::writeString);
  }

  private static List<String> read(StateReader in) {
    return Stream.generate(in::readString).limit(in.readInt()).toList();
  }
}
