package dev.shortlist.job.internal.state;

import dev.shortlist.job.StoredTenant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.jspecify.annotations.Nullable;

/**
 * Keyed state by tenant name: a save, the ids that lie apart from it, and the journal's pages after
 * it.
 */
public final class KeyedStore implements TenantCache.Store {
  private final KeyedStates states;

  public KeyedStore(KeyedStates states) {
    this.states = states;
  }

  /** Checkpoints hold this name. */
  public static ListStateDescriptor<StoredTenant> idsDescriptor() {
    return new ListStateDescriptor<>("ids", StoredTenant.descriptor().getSerializer());
  }

  /** Checkpoints hold this name. */
  public static ListStateDescriptor<StoredTenant> pagesDescriptor() {
    return new ListStateDescriptor<>("journal", StoredTenant.descriptor().getSerializer());
  }

  /** Returns a save with its ids and pages, or null if the current key has none. */
  public static @Nullable TenantRecord read(
      ValueState<StoredTenant> saves, ListState<StoredTenant> ids, ListState<StoredTenant> pages)
      throws Exception {
    StoredTenant save = saves.value();
    return save == null ? null : record(save, KeyedStates.listOf(ids), KeyedStates.listOf(pages));
  }

  private static TenantRecord record(
      StoredTenant save, List<StoredTenant> ids, List<StoredTenant> journal) {
    return new TenantRecord(
        (journal.isEmpty() ? save : journal.get(journal.size() - 1)).lastSeenMillis(),
        save.saved(),
        ids.stream().map(StoredTenant::saved).toList(),
        journal.stream().map(StoredTenant::saved).toList());
  }

  public ChainStore chains() {
    return new ChainStore(states);
  }

  public List<String> names() {
    return states.saves.tenants();
  }

  /** Returns the tenants whose save is not all of them. */
  public Set<String> namesInParts() {
    Set<String> names = new LinkedHashSet<>(states.pages.tenants());
    names.addAll(states.ids.tenants());
    return names;
  }

  @Override
  public @Nullable TenantRecord read(String name) throws Exception {
    List<StoredTenant> save = states.saves.read(name);
    return save.isEmpty()
        ? null
        : record(save.get(0), states.ids.read(name), states.pages.read(name));
  }

  @Override
  public void write(String name, StoredTenant save) throws Exception {
    states.saves.replace(name, List.of(save));
    states.pages.replace(name, List.of());
  }

  @Override
  public void writeIds(String name, List<byte[]> apart) throws Exception {
    states.ids.replace(name, apart.stream().map(page -> new StoredTenant(0, page)).toList());
  }

  @Override
  public void append(String name, StoredTenant page) throws Exception {
    states.pages.append(name, page);
  }

  @Override
  public void delete(String name) throws Exception {
    states.saves.replace(name, List.of());
    states.ids.replace(name, List.of());
    states.pages.replace(name, List.of());
  }
}
