package dev.shortlist.job.internal.checkpoint;

import dev.shortlist.job.internal.state.KeyedStates;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.state.AbstractKeyedStateBackend;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.KeyedStateBackendParametersImpl;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StateBackendFactory;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.jspecify.annotations.Nullable;

/** Flink's hashmap backend, which also restores the checkpoints of {@link Increments}. */
public final class HeapBackend extends HashMapStateBackend {
  /** Tells these checkpoints from RocksDB's, and so never changes. */
  static final UUID ID = UUID.fromString("5c0271a7-4ea9-4b1d-9c3e-1d5a0f6b7e21");

  private static final long serialVersionUID = 1;

  private final @Nullable String restoredFrom;

  /** What {@code state.backend.type} names. */
  public static final class Factory implements StateBackendFactory<HeapBackend> {
    @Override
    public HeapBackend createFromConfig(ReadableConfig config, ClassLoader classes) {
      return new HeapBackend(config.get(StateRecoveryOptions.SAVEPOINT_PATH))
          .configure(config, classes);
    }
  }

  /** Creates the backend, given the checkpoint's folder if it may have been moved. */
  public HeapBackend(@Nullable String restoredFrom) {
    this.restoredFrom = restoredFrom;
  }

  public static boolean isIncrements(KeyedStateHandle handle) {
    return handle instanceof IncrementalRemoteKeyedStateHandle files
        && files.getBackendIdentifier().equals(ID);
  }

  @Override
  public HeapBackend configure(ReadableConfig config, ClassLoader classes) {
    var configured = new HeapBackend(restoredFrom);
    configured.latencyTrackingConfigBuilder = latencyTrackingConfigBuilder.configure(config);
    configured.sizeTrackingConfigBuilder = sizeTrackingConfigBuilder.configure(config);
    return configured;
  }

  @Override
  public <K> AbstractKeyedStateBackend<K> createKeyedStateBackend(
      KeyedStateBackendParameters<K> given) throws IOException {
    List<KeyedStateHandle> plain =
        given.getStateHandles().stream().filter(handle -> !isIncrements(handle)).toList();
    AbstractKeyedStateBackend<K> backend =
        super.createKeyedStateBackend(
            new KeyedStateBackendParametersImpl<>(given).setStateHandles(plain));
    for (KeyedStateHandle handle : given.getStateHandles()) {
      if (isIncrements(handle)) {
        for (HandleAndLocalPath file :
            ((IncrementalRemoteKeyedStateHandle) handle).getSharedState()) {
          apply(located(file.getHandle()), backend, given);
        }
      }
    }
    return backend;
  }

  @SuppressWarnings("unchecked") // Only the tenants' operator writes increments, keyed by name.
  private static void apply(
      StreamStateHandle file,
      AbstractKeyedStateBackend<?> backend,
      KeyedStateBackendParameters<?> given)
      throws IOException {
    try (InputStream in = file.openInputStream()) {
      given.getCancelStreamRegistry().registerCloseable(in);
      Increment.apply(
          in,
          new KeyedStates((KeyedStateBackend<String>) backend),
          tenant ->
              given
                  .getKeyGroupRange()
                  .contains(
                      KeyGroupRangeAssignment.assignToKeyGroup(
                          tenant, given.getNumberOfKeyGroups())));
      given.getCancelStreamRegistry().unregisterCloseable(in);
    } catch (Exception e) {
      backend.dispose();
      throw new IOException(
          "Cannot read %s of the checkpoint: %s; restore an earlier checkpoint or savepoint"
              .formatted(
                  file.maybeGetPath().map(Path::toString).orElse("the _metadata"),
                  Objects.requireNonNullElse(e.getMessage(), "it is cut short")));
    }
  }

  /**
   * Flink names a file at {@code JOB/shared/} by its whole path. Where the job's folder has been
   * moved or copied, this finds it beside the {@code JOB/chk-N} that is restored.
   */
  private StreamStateHandle located(StreamStateHandle file) throws IOException {
    if (restoredFrom == null || !(file instanceof FileStateHandle original)) {
      return file;
    }
    Path job = new Path(restoredFrom.replaceFirst("/_metadata$", "")).getParent();
    Path was = original.getFilePath();
    if (job == null || !job.getName().equals(was.getParent().getParent().getName())) {
      return file;
    }
    Path beside = new Path(new Path(job, was.getParent().getName()), was.getName());
    return beside.getFileSystem().exists(beside)
        ? new FileStateHandle(beside, file.getStateSize())
        : file;
  }
}
