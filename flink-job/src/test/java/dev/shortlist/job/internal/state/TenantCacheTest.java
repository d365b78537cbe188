package dev.shortlist.job.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.job.JobEvents;
import dev.shortlist.job.StoredTenant;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TenantCacheTest {
  private static final String REWARD = "'reward':{'linear':{'a':1}}";

  private final RecordingStore store = new RecordingStore();

  @Test
  void busyTenantIsWrittenOncePerFlushEvenOverBudget() throws Exception {
    TenantCache cache = new TenantCache(store, TenantSettings.standard(), 0);
    for (int now = 1; now <= 100; now++) {
      apply(cache, "a", event("a", REWARD), now);
    }
    cache.flush();
    cache.flush();
    apply(cache, "a", event("a", "'reward':{'linear':{'a':-1}}"), 101);
    cache.flush();

    assertThat(store.calls).containsExactly("read a", "write a");
    assertThat(store.tenants.get("a").lastSeenMillis()).isEqualTo(100);
  }

  @Test
  void evictsTheLeastRecentlyUsedAndReusesWhatRemovalFrees() throws Exception {
    Event large = event("a", "'configure':{'size':1,'items':[" + items(2_000) + "]}");
    Tenant sample = new Tenant("a", TenantSettings.standard());
    sample.apply(large);
    TenantCache cache =
        new TenantCache(store, TenantSettings.standard(), sample.heapBytes() * 5 / 2);

    for (String name : List.of("a", "b", "a", "c")) {
      large.setTenant(name);
      apply(cache, name, large, 0);
    }
    apply(cache, "a", event("a", "'remove':{}"), 0);
    large.setTenant("d");
    apply(cache, "d", large, 0);

    assertThat(store.calls)
        .containsExactly("read a", "read b", "read c", "write b", "delete a", "read d");
  }

  @Test
  void aLargeTenantWritesOnlyItsEventsUntilTheyOutweighIt() throws Exception {
    TenantCache cache = new TenantCache(store, TenantSettings.standard(), Long.MAX_VALUE);
    apply(cache, "a", event("a", "'configure':{'size':1,'items':[" + items(2_000) + "]}"), 0);
    cache.flush();
    int whole = store.tenants.get("a").saved().length;
    for (int checkpoint = 0; checkpoint < 300; checkpoint++) {
      apply(cache, "a", event("a", "'reward':{'linear':{'7':1}}"), 0);
      cache.flush();
    }
    int saves = Collections.frequency(store.calls, "write a");
    assertThat(saves).isBetween(2, 2 + 300 * 2 * 200 / whole);
    // Each of the 301 checkpoints stores a save or a page.
    assertThat(store.pages).hasSize(301 - saves).allMatch(page -> page.length < 200);
  }

  private static void apply(TenantCache cache, String name, Event event, long now)
      throws Exception {
    cache.apply(name, event, new EventCodec().encode(event, Format.AVRO), now);
  }

  private static String items(int count) {
    StringBuilder items = new StringBuilder("0");
    for (int i = 1; i < count; i++) {
      items.append(',').append(i);
    }
    return items.toString();
  }

  private static Event event(String tenant, String body) {
    return new EventCodec().decode(JobEvents.json("{'tenant':'" + tenant + "'," + body + "}"));
  }

  private static final class RecordingStore implements TenantCache.Store {
    final Map<String, StoredTenant> tenants = new HashMap<>();
    final List<byte[]> pages = new ArrayList<>();
    final List<String> calls = new ArrayList<>();

    @Override
    public TenantRecord read(String name) {
      calls.add("read " + name);
      StoredTenant save = tenants.get(name);
      return save == null ? null : new TenantRecord(0, save.saved(), List.of(), List.of());
    }

    @Override
    public void writeIds(String name, List<byte[]> ids) {
      calls.add("ids " + name);
    }

    @Override
    public void append(String name, StoredTenant page) {
      pages.add(page.saved());
    }

    @Override
    public void write(String name, StoredTenant tenant) {
      calls.add("write " + name);
      tenants.put(name, tenant);
    }

    @Override
    public void delete(String name) {
      calls.add("delete " + name);
      tenants.remove(name);
    }
  }
}
