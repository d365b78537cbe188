package dev.shortlist.job.internal.state;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;

/**
 * Keyed state by tenant name: where its chain on the snapshot topic ends, and the counts for it
 * that the tenant cannot keep.
 */
public final class ChainStore {
  /**
   * A chain of so many patches, in so many records.
   *
   * @param mostParts the most records that any of the tenant's chains has had
   */
  public record Chain(long generation, int patches, int parts, int mostParts) {}

  /** How many of a tenant's events changed nothing. */
  public record Refused(long duplicates, long rejected) {
    public static final Refused NONE = new Refused(0, 0);
  }

  // Checkpoints hold these names.
  private static final String REFUSED = "refused";
  private static final String NAME = "snapshotChain";

  private final KeyedStateBackend<String> backend;
  private final ValueState<long[]> chains;
  private final ValueState<long[]> refused;

  public ChainStore(KeyedStateBackend<String> backend) throws Exception {
    this.backend = backend;
    chains = state(NAME);
    refused = state(REFUSED);
  }

  private ValueState<long[]> state(String name) throws Exception {
    return backend.getPartitionedState(
        VoidNamespace.INSTANCE,
        VoidNamespaceSerializer.INSTANCE,
        new ValueStateDescriptor<>(name, LongPrimitiveArraySerializer.INSTANCE));
  }

  public Refused refused(String name) throws IOException {
    backend.setCurrentKey(name);
    long[] stored = refused.value();
    return stored == null ? Refused.NONE : new Refused(stored[0], stored[1]);
  }

  public void count(String name, boolean isDuplicate) throws IOException {
    Refused before = refused(name);
    refused.update(
        new long[] {
          before.duplicates + (isDuplicate ? 1 : 0), before.rejected + (isDuplicate ? 0 : 1)
        });
  }

  public void forgetRefused(String name) {
    backend.setCurrentKey(name);
    refused.clear();
  }

  public List<String> names() {
    try (Stream<String> keys = backend.getKeys(NAME, VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }

  /** Returns a tenant's chain, which is empty if it has none. */
  public Chain read(String name) throws IOException {
    backend.setCurrentKey(name);
    long[] stored = chains.value();
    return stored == null
        ? new Chain(0, 0, 0, 0)
        : new Chain(stored[0], (int) stored[1], (int) stored[2], (int) stored[3]);
  }

  public void write(String name, Chain chain) throws IOException {
    backend.setCurrentKey(name);
    chains.update(new long[] {chain.generation, chain.patches, chain.parts, chain.mostParts});
  }

  public void delete(String name) {
    backend.setCurrentKey(name);
    chains.clear();
  }
}
