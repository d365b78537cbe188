package dev.shortlist.job.internal.state;

import dev.shortlist.job.StoredTenant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;

/**
 * All keyed state of the operator. A tenant has five <em>parts</em>, each a list of values that
 * never change. Every write passes through here, so that a checkpoint can be told what is new.
 * Flink sets the key anew for the next event.
 */
public final class KeyedStates {
  /** Is told of each write to a tenant's part. */
  public interface Listener {
    void wrote(String tenant, int part, boolean isAppended);
  }

  private final KeyedStateBackend<String> backend;
  // Checkpoints hold the names of the parts, and their order.
  private final List<Part<?>> parts = new ArrayList<>();
  final Part<StoredTenant> saves;
  final Part<StoredTenant> ids;
  final Part<StoredTenant> pages;
  final Part<long[]> chains;
  final Part<long[]> refused;
  private Listener listener = (tenant, part, isAppended) -> {};

  public KeyedStates(KeyedStateBackend<String> backend) throws Exception {
    this.backend = backend;
    ToIntFunction<StoredTenant> length = stored -> stored.saved().length;
    saves = new Single<>(StoredTenant.descriptor(), length);
    ids = new Many<>(KeyedStore.idsDescriptor(), length);
    pages = new Many<>(KeyedStore.pagesDescriptor(), length);
    chains = numbers("snapshotChain");
    refused = numbers("refused");
    Collections.addAll(parts, saves, ids, pages, chains, refused);
  }

  public List<Part<?>> parts() {
    return parts;
  }

  public void onWrite(Listener listener) {
    this.listener = listener;
  }

  private Part<long[]> numbers(String name) throws Exception {
    return new Single<>(
        new ValueStateDescriptor<>(name, LongPrimitiveArraySerializer.INSTANCE),
        numbers -> Long.BYTES * numbers.length);
  }

  private <S extends State> S open(StateDescriptor<S, ?> descriptor) throws Exception {
    return backend.getPartitionedState(
        VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, descriptor);
  }

  /** One of Flink's states. */
  public abstract class Part<T> {
    public final TypeSerializer<T> serializer;
    public final ToIntFunction<T> bytes;
    private final String name;

    private Part(String name, TypeSerializer<T> serializer, ToIntFunction<T> bytes) {
      this.name = name;
      this.serializer = serializer;
      this.bytes = bytes;
    }

    /** Returns a tenant's values, which hold only until the next write. */
    public abstract List<T> read(String tenant) throws Exception;

    public abstract void replace(String tenant, List<T> values) throws Exception;

    public void append(String tenant, T value) throws Exception {
      throw new IllegalStateException("The state " + name + " holds one value");
    }

    /** Returns a copy, as a backend's own stream of keys does not survive access to the state. */
    public List<String> tenants() {
      try (Stream<String> keys = backend.getKeys(name, VoidNamespace.INSTANCE)) {
        return keys.toList();
      }
    }

    void writing(String tenant, boolean isAppended) {
      backend.setCurrentKey(tenant);
      listener.wrote(tenant, parts.indexOf(this), isAppended);
    }
  }

  private final class Single<T> extends Part<T> {
    private final ValueState<T> state;

    Single(ValueStateDescriptor<T> descriptor, ToIntFunction<T> bytes) throws Exception {
      super(descriptor.getName(), descriptor.getSerializer(), bytes);
      state = open(descriptor);
    }

    @Override
    public List<T> read(String tenant) throws IOException {
      backend.setCurrentKey(tenant);
      T value = state.value();
      return value == null ? List.of() : List.of(value);
    }

    @Override
    public void replace(String tenant, List<T> values) throws IOException {
      writing(tenant, false);
      state.update(values.isEmpty() ? null : values.get(0));
    }
  }

  private final class Many<T> extends Part<T> {
    private final ListState<T> state;

    Many(ListStateDescriptor<T> descriptor, ToIntFunction<T> bytes) throws Exception {
      super(descriptor.getName(), descriptor.getElementSerializer(), bytes);
      state = open(descriptor);
    }

    @Override
    public List<T> read(String tenant) throws Exception {
      backend.setCurrentKey(tenant);
      return listOf(state);
    }

    @Override
    public void replace(String tenant, List<T> values) throws Exception {
      writing(tenant, false);
      state.update(values);
    }

    @Override
    public void append(String tenant, T value) throws Exception {
      writing(tenant, true);
      state.add(value);
    }
  }

  /** Both backends hand out a list, which need not be copied. */
  static <T> List<T> listOf(ListState<T> state) throws Exception {
    Iterable<T> values = Objects.requireNonNullElse(state.get(), List.of());
    return values instanceof List<T> list
        ? list
        : StreamSupport.stream(values.spliterator(), false).toList();
  }
}
