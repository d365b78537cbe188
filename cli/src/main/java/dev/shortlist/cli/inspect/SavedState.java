package dev.shortlist.cli.inspect;

import dev.shortlist.cli.local.Checkpoints;
import dev.shortlist.cli.local.DataFolder;
import dev.shortlist.cli.local.Loopback;
import dev.shortlist.common.CommandException;
import dev.shortlist.job.StoredTenant;
import dev.shortlist.job.internal.checkpoint.HeapBackend;
import dev.shortlist.job.internal.state.KeyedStore;
import dev.shortlist.job.internal.state.TenantRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.state.api.OperatorIdentifier;
import org.apache.flink.state.api.SavepointReader;
import org.apache.flink.state.api.functions.KeyedStateReaderFunction;
import org.apache.flink.state.api.runtime.SavepointLoader;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Reads a savepoint with Flink's state processor, in this process and on loopback. */
public final class SavedState {

  // Flink copies a function before it runs it, so the copy finds its listener here.
  private static final Map<UUID, BiConsumer<String, TenantRecord>> LISTENERS =
      new ConcurrentHashMap<>();

  private SavedState() {}

  /** Hands over each tenant of a savepoint, a checkpoint, or a data folder's latest checkpoint. */
  public static void read(Path given, BiConsumer<String, TenantRecord> listener)
      throws IOException {
    Path folder = locate(given.toAbsolutePath().normalize());
    UUID key = UUID.randomUUID();
    LISTENERS.put(key, listener);
    try {
      String path = "file://" + folder;
      Configuration settings = Loopback.flinkSettings();
      settings.setString("restart-strategy.type", "none");
      StreamExecutionEnvironment env =
          StreamExecutionEnvironment.createLocalEnvironment(1, settings);
      env.setRuntimeMode(RuntimeExecutionMode.BATCH);
      SavepointReader.read(env, path, backend(path))
          .readKeyedState(
              OperatorIdentifier.forUid(StoredTenant.OPERATOR_UID),
              new Reader(key),
              Types.STRING,
              Types.BOOLEAN)
          .sinkTo(new DiscardingSink<>());
      env.execute("inspect");
    } catch (Exception e) {
      if (Files.notExists(folder.resolve("_metadata"))) {
        throw new CommandException(
            folder
                + " was deleted while it was read, as a running job deletes its older checkpoints; stop the job, or give a savepoint",
            e);
      }
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new CommandException(
          folder
              + " cannot be read as Shortlist's state: "
              + Objects.requireNonNullElse(cause.getMessage(), "it is cut short"),
          e);
    } finally {
      LISTENERS.remove(key);
    }
  }

  private static Path locate(Path path) throws IOException {
    for (Path above = path; above != null; above = above.getParent()) {
      boolean isReplaced = above.equals(path) || path.startsWith(Checkpoints.in(above).folder());
      if (isReplaced && DataFolder.isInUse(above)) {
        throw new CommandException(
            above
                + " is in use by 'shortlist local', which keeps replacing its checkpoint; stop it first, or ask it with GET /v1/status/TENANT");
      }
    }
    if (Files.isRegularFile(path) && path.endsWith("_metadata")) {
      return Objects.requireNonNull(path.getParent());
    }
    if (Files.isRegularFile(path.resolve("_metadata"))) {
      return path;
    }
    return Checkpoints.in(path)
        .latest()
        .orElseThrow(
            () ->
                new CommandException(
                    path
                        + " holds no state; give a savepoint or checkpoint folder, which has a _metadata file, or local's data folder"));
  }

  private static StateBackend backend(String path) throws IOException {
    // Any backend reads a canonical savepoint, but only RocksDB reads its own files.
    boolean rocksDb =
        SavepointLoader.loadSavepointMetadata(path).getOperatorStates().stream()
            .flatMap(operator -> operator.getStates().stream())
            .flatMap(subtask -> subtask.getManagedKeyedState().stream())
            .anyMatch(
                handle ->
                    handle instanceof IncrementalKeyedStateHandle
                        && !HeapBackend.isIncrements(handle));
    return rocksDb ? new EmbeddedRocksDBStateBackend() : new HeapBackend(path);
  }

  private static final class Reader extends KeyedStateReaderFunction<String, Boolean> {
    private static final long serialVersionUID = 1;

    private final UUID listener;
    private transient @Nullable ValueState<StoredTenant> state;
    private transient @Nullable ListState<StoredTenant> ids;
    private transient @Nullable ListState<StoredTenant> pages;

    Reader(UUID listener) {
      this.listener = listener;
    }

    @Override
    public void open(OpenContext context) {
      state = getRuntimeContext().getState(StoredTenant.descriptor());
      ids = getRuntimeContext().getListState(KeyedStore.idsDescriptor());
      pages = getRuntimeContext().getListState(KeyedStore.pagesDescriptor());
    }

    @Override
    public void readKey(String tenant, Context context, Collector<Boolean> out) throws Exception {
      Objects.requireNonNull(LISTENERS.get(listener))
          .accept(
              tenant,
              Objects.requireNonNull(
                  KeyedStore.read(
                      Objects.requireNonNull(state),
                      Objects.requireNonNull(ids),
                      Objects.requireNonNull(pages))));
    }
  }
}
