package dev.shortlist.job.internal.state;

import dev.shortlist.job.StoredTenant;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.util.function.BiConsumerWithException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the most recently used tenants decoded, in front of a store of their bytes.
 *
 * <p>A changed tenant is written only when it is evicted or at {@link #flush}, and then mostly as a
 * page of its {@link Journal}. The tenant in use stays even if it alone is over the budget: it must
 * be in memory for each of its events anyway.
 */
public final class TenantCache {
  /** Where tenants are kept by name. */
  public interface Store {
    @Nullable TenantRecord read(String name) throws Exception;

    /** Replaces the save, and drops its pages. */
    void write(String name, StoredTenant save) throws Exception;

    /** Replaces the ids that lie apart from the save. */
    void writeIds(String name, List<byte[]> ids) throws Exception;

    void append(String name, StoredTenant page) throws Exception;

    void delete(String name) throws Exception;
  }

  /** A map node, an entry and a name, beyond the name's characters. */
  private static final int ENTRY_BYTES = 256;

  // Weighing a tenant visits all of its parts, so it waits for so many bytes of events.
  private static final int BYTES_BETWEEN_WEIGHINGS = 2048;
  // A restore applies about so many events in the time that it takes to write a save.
  private static final int MOST_EVENTS_AT_EVICTION = 32;

  private static final int EVENT_BYTES = 128;

  private final Store store;
  private final TenantSettings settings;
  private final long budgetBytes;
  private final Map<String, Cached> tenants =
      new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
  private final Set<Cached> changed = new LinkedHashSet<>();
  private BiConsumerWithException<String, Journal, Exception> evicted = (name, journal) -> {};
  private @Nullable Cached latest;
  private long usedBytes;
  private long evictions;

  public TenantCache(Store store, TenantSettings settings, long budgetBytes) {
    this.store = store;
    this.settings = settings;
    this.budgetBytes = budgetBytes;
  }

  /** Applies an event, which is also given as JSON or single-object Avro. */
  public Result apply(String name, Event event, byte[] encoded, long nowMillis) throws Exception {
    Cached cached = latest != null && latest.name.equals(name) ? latest : tenants.get(name);
    if (cached == null) {
      cached = load(name);
      tenants.put(name, cached);
    }
    latest = cached;
    Result result = cached.journal.apply(event, encoded);
    // A removed tenant is stored too, if it remembers event ids: their retries may still come.
    if (cached.journal.tenant().isBlank()) {
      forget(name);
      return result;
    }
    if (!(result instanceof Result.Rejected)) {
      if (!cached.isChanged) {
        changed.add(cached);
      }
      cached.isChanged = true;
      cached.lastSeenMillis = nowMillis;
      cached.sinceSave++;
    }
    // Saving now keeps the checkpoint's pause short. A tenant that outruns its journal between any
    // two checkpoints would only be saved twice.
    if (cached.isChanged && cached.maySaveEarly && cached.journal.isFull()) {
      changed.remove(cached);
      save(cached, false);
    }
    cached.unweighed += encoded.length;
    if (cached.bytes == 0
        || cached.unweighed > BYTES_BETWEEN_WEIGHINGS
        || event.getConfigure() != null
        || event.getRemove() != null) {
      weigh(cached);
    }
    return result;
  }

  /** Sets who gets a last look at each tenant that has to leave memory. */
  public void onEviction(BiConsumerWithException<String, Journal, Exception> listener) {
    evicted = listener;
  }

  /** Returns how many tenants have had to leave memory. */
  public long evictions() {
    return evictions;
  }

  /** Brings the store up to date. The tenants stay decoded. */
  public void flush() throws Exception {
    for (Cached cached : changed) {
      writeBack(cached);
    }
    changed.clear();
  }

  /** Stores a tenant in one piece, with no pages and no ids apart. */
  public void fold(String name) throws Exception {
    save(find(name), true);
  }

  /** Returns a tenant to look at. One that is not in memory does not push out another. */
  public Tenant get(String name) throws Exception {
    return journal(name).tenant();
  }

  /** As {@link #get}, with the journal around it. */
  public Journal journal(String name) throws Exception {
    return find(name).journal;
  }

  /** Drops a tenant from memory and from the store. */
  public void forget(String name) throws Exception {
    Cached cached = tenants.remove(name);
    if (cached != null) {
      usedBytes -= cached.bytes;
      changed.remove(cached);
    }
    latest = null;
    store.delete(name);
  }

  private Cached find(String name) throws Exception {
    Cached cached = tenants.get(name);
    return cached == null ? load(name) : cached;
  }

  private Cached load(String name) throws Exception {
    TenantRecord stored = store.read(name);
    Cached cached =
        new Cached(name, stored == null ? new Journal(name, settings) : stored.restore(settings));
    if (stored != null) {
      cached.lastSeenMillis = stored.lastSeenMillis();
      cached.sinceSave = stored.pages().stream().mapToLong(page -> page.length).sum() / EVENT_BYTES;
    }
    return cached;
  }

  private void weigh(Cached cached) throws Exception {
    usedBytes -= cached.bytes;
    cached.bytes = cached.journal.heapBytes() + ENTRY_BYTES + 2L * cached.name.length();
    cached.unweighed = 0;
    usedBytes += cached.bytes;
    Iterator<Cached> oldestFirst = tenants.values().iterator();
    while (usedBytes > budgetBytes && oldestFirst.hasNext()) {
      Cached oldest = oldestFirst.next();
      if (!oldest.equals(cached)) {
        evicted.accept(oldest.name, oldest.journal);
        changed.remove(oldest);
        if (oldest.sinceSave > MOST_EVENTS_AT_EVICTION) {
          save(oldest, false);
        } else if (oldest.isChanged) {
          writeBack(oldest);
        }
        usedBytes -= oldest.bytes;
        oldestFirst.remove();
        evictions++;
      }
    }
  }

  private void writeBack(Cached cached) throws Exception {
    byte[] page = cached.journal.takePage();
    if (page == null) {
      save(cached, false);
      return;
    }
    store.append(cached.name, new StoredTenant(cached.lastSeenMillis, page));
    cached.maySaveEarly = true;
    cached.isChanged = false;
  }

  private void save(Cached cached, boolean whole) throws Exception {
    Journal.Save save = cached.journal.save(whole);
    store.write(cached.name, new StoredTenant(cached.lastSeenMillis, save.bytes()));
    if (save.ids() != null) {
      store.writeIds(cached.name, save.ids());
    }
    cached.sinceSave = 0;
    cached.maySaveEarly = false;
    cached.isChanged = false;
  }

  private static final class Cached {
    final String name;
    final Journal journal;
    long bytes;
    long unweighed;
    // About how many events a restore would have to apply.
    long sinceSave;
    long lastSeenMillis;
    boolean isChanged;
    boolean maySaveEarly;

    Cached(String name, Journal journal) {
      this.name = name;
      this.journal = journal;
    }
  }
}
