package dev.shortlist.job.internal.state;

import dev.shortlist.job.StoredTenant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Keyed state by tenant name: a save, the ids that lie apart from it, and the journal's pages after
 * it. Flink sets the key anew for the next event.
 */
public final class KeyedStore implements TenantCache.Store {
  private final KeyedStateBackend<String> backend;
  private final ValueState<StoredTenant> saves;
  private final ListState<StoredTenant> ids;
  private final ListState<StoredTenant> pages;

  public KeyedStore(KeyedStateBackend<String> backend) throws Exception {
    this.backend = backend;
    saves =
        backend.getPartitionedState(
            VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, StoredTenant.descriptor());
    ids =
        backend.getPartitionedState(
            VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, idsDescriptor());
    pages =
        backend.getPartitionedState(
            VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, pagesDescriptor());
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
    if (save == null) {
      return null;
    }
    List<StoredTenant> journal = all(pages);
    return new TenantRecord(
        (journal.isEmpty() ? save : journal.get(journal.size() - 1)).lastSeenMillis(),
        save.saved(),
        all(ids).stream().map(StoredTenant::saved).toList(),
        journal.stream().map(StoredTenant::saved).toList());
  }

  /** Opens the state that only a job with a snapshot topic has. */
  public ChainStore chains() throws Exception {
    return new ChainStore(backend);
  }

  public List<String> names() {
    return keys(StoredTenant.descriptor().getName());
  }

  /** Returns the tenants whose save is not all of them. */
  public Set<String> namesInParts() {
    Set<String> names = new LinkedHashSet<>(keys(pagesDescriptor().getName()));
    names.addAll(keys(idsDescriptor().getName()));
    return names;
  }

  @Override
  public @Nullable TenantRecord read(String name) throws Exception {
    backend.setCurrentKey(name);
    return read(saves, ids, pages);
  }

  @Override
  public void write(String name, StoredTenant save) throws Exception {
    backend.setCurrentKey(name);
    saves.update(save);
    pages.clear();
  }

  @Override
  public void writeIds(String name, List<byte[]> apart) throws Exception {
    backend.setCurrentKey(name);
    ids.update(apart.stream().map(page -> new StoredTenant(0, page)).toList());
  }

  @Override
  public void append(String name, StoredTenant page) throws Exception {
    backend.setCurrentKey(name);
    pages.add(page);
  }

  @Override
  public void delete(String name) {
    backend.setCurrentKey(name);
    saves.clear();
    ids.clear();
    pages.clear();
  }

  private static List<StoredTenant> all(ListState<StoredTenant> state) throws Exception {
    List<StoredTenant> all = new ArrayList<>();
    Objects.<Iterable<StoredTenant>>requireNonNullElse(state.get(), List.of()).forEach(all::add);
    return all;
  }

  /** Returns a copy, as a backend's own stream of keys does not survive access to the state. */
  private List<String> keys(String state) {
    try (Stream<String> keys = backend.getKeys(state, VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }
}
