package dev.shortlist.job.internal.checkpoint;

import static dev.shortlist.job.internal.checkpoint.Increment.WHOLE;

import dev.shortlist.job.internal.state.KeyedStates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.RunnableFuture;
import java.util.stream.Stream;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.state.AsyncSnapshotCallable;
import org.apache.flink.runtime.state.CheckpointStateOutputStream;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.CheckpointedStateScope;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.PlaceholderStreamStateHandle;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.memory.ByteStreamStateHandle;
import org.jspecify.annotations.Nullable;

/**
 * Takes a subtask's checkpoints. Each adds one file with what has changed, and with a few tenants
 * <em>whole</em>, in turn. A file is no longer needed once every tenant is whole in a later one. So
 * the files hold about twice the state, and only the first checkpoint after a restore writes it
 * all.
 */
public final class Increments {
  // However little changes, the tenants all have their turn within about so many checkpoints. More
  // would write less, but a restore opens as many files, and a removed tenant stays in one as long.
  static final int MOST_FILES = 200;
  // A small state is simply written whole.
  static final int LEAST_TURN_BYTES = 1 << 20;

  private record File(long checkpoint, StreamStateHandle handle) {}

  private final KeyedStates states;
  private final KeyGroupRange range;
  // For each tenant, how many values each part has gained since the newest checkpoint.
  private final Map<String, int[]> changed = new HashMap<>();
  // The same from the confirmed files up to the newest checkpoint, which may yet fail.
  private final Map<String, int[]> unconfirmed = new HashMap<>();
  // The checkpoint from which on the files hold all of a tenant. The earliest comes first.
  private final Map<String, Long> wholeSince = new LinkedHashMap<>();
  private List<File> confirmed = List.of();
  private @Nullable Upload newest;
  private long lastChange = -1;
  // The bytes that turns may still take. A large tenant leaves a debt.
  private long credit;

  /** Begins to follow the writes. */
  public Increments(KeyedStates states, KeyGroupRange range) {
    this.states = states;
    this.range = range;
    states.parts().forEach(part -> part.tenants().forEach(tenant -> wholeSince.put(tenant, 0L)));
    startAfresh();
    states.onWrite(
        (tenant, part, isAppended) -> {
          int[] gained = changed.computeIfAbsent(tenant, key -> new int[states.parts().size()]);
          gained[part] = sum(gained[part], isAppended ? 1 : WHOLE);
        });
  }

  /** Makes the next checkpoint independent of all before it. */
  public void startAfresh() {
    confirmed = List.of();
    wholeSince.keySet().forEach(tenant -> unconfirmed.put(tenant, whole()));
  }

  /** Notes what the checkpoint holds, and returns the task that writes it on another thread. */
  public RunnableFuture<SnapshotResult<KeyedStateHandle>> take(
      long checkpoint, CheckpointStreamFactory storage, CloseableRegistry tasks) throws Exception {
    Increment increment = new Increment();
    long changedBytes = 0;
    for (Map.Entry<String, int[]> change : changed.entrySet()) {
      changedBytes += increment.put(states, change.getKey(), change.getValue());
      wholeSince.putIfAbsent(change.getKey(), checkpoint);
      lastChange = checkpoint;
    }
    for (Map.Entry<String, int[]> earlier : unconfirmed.entrySet()) {
      int[] later = changed.remove(earlier.getKey());
      if (later != null) {
        Arrays.setAll(earlier.getValue(), part -> sum(earlier.getValue()[part], later[part]));
      }
      increment.put(states, earlier.getKey(), earlier.getValue());
    }
    unconfirmed.putAll(changed);
    changed.clear();
    long storedBytes = confirmed.stream().mapToLong(file -> file.handle.getStateSize()).sum();
    credit =
        Math.min(credit, 0)
            + Math.max(Math.max(changedBytes, storedBytes / MOST_FILES), LEAST_TURN_BYTES);
    takeTurns(checkpoint, increment);
    confirmed =
        confirmed.stream().filter(file -> file.checkpoint >= earliestNeeded(checkpoint)).toList();
    newest = new Upload(checkpoint, confirmed, increment, storage);
    return newest.toAsyncSnapshotFutureTask(tasks);
  }

  /**
   * Lets later checkpoints build on a completed one. That is safe only for the newest: any other's
   * file is deleted as soon as a later checkpoint, which does not name it, completes.
   */
  public void completed(long checkpoint) {
    if (newest != null && newest.checkpoint == checkpoint) {
      confirmed = newest.files;
      unconfirmed.clear();
      newest = null;
    }
  }

  /** Turns end once no file is left that has an outdated value. */
  private void takeTurns(long checkpoint, Increment increment) throws Exception {
    while (credit > 0 && earliestNeeded(checkpoint) <= Math.min(lastChange, checkpoint - 1)) {
      String tenant = wholeSince.keySet().iterator().next();
      wholeSince.remove(tenant);
      if (exists(tenant)) {
        wholeSince.put(tenant, checkpoint);
        unconfirmed.put(tenant, whole());
        credit -= increment.put(states, tenant, whole());
      }
    }
  }

  private boolean exists(String tenant) throws Exception {
    for (KeyedStates.Part<?> part : states.parts()) {
      if (!part.read(tenant).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private long earliestNeeded(long checkpoint) {
    return wholeSince.isEmpty() ? checkpoint : wholeSince.values().iterator().next();
  }

  private int[] whole() {
    int[] gained = new int[states.parts().size()];
    Arrays.fill(gained, WHOLE);
    return gained;
  }

  private static int sum(int earlier, int later) {
    return (int) Math.min(WHOLE, (long) earlier + later);
  }

  private final class Upload extends AsyncSnapshotCallable<SnapshotResult<KeyedStateHandle>> {
    final long checkpoint;
    // The earlier files, and this checkpoint's own once it is written.
    volatile List<File> files;
    private final Increment increment;
    private final CheckpointStreamFactory storage;

    Upload(
        long checkpoint, List<File> earlier, Increment increment, CheckpointStreamFactory storage) {
      this.checkpoint = checkpoint;
      files = earlier;
      this.increment = increment;
      this.storage = storage;
    }

    @Override
    protected SnapshotResult<KeyedStateHandle> callInternal() throws IOException {
      // A checkpoint that fails deletes its files, so it names the earlier ones by placeholders.
      List<HandleAndLocalPath> named = new ArrayList<>();
      for (File file : files) {
        var placeholder =
            new PlaceholderStreamStateHandle(
                file.handle.getStreamStateHandleID(), file.handle.getStateSize(), false);
        named.add(HandleAndLocalPath.of(placeholder, "increment-" + file.checkpoint));
      }
      long written = 0;
      if (!increment.isEmpty()) {
        CheckpointStateOutputStream out =
            storage.createCheckpointStateOutputStream(CheckpointedStateScope.SHARED);
        snapshotCloseableRegistry.registerCloseable(out);
        increment.write(out);
        StreamStateHandle handle = Objects.requireNonNull(out.closeAndGetHandle());
        named.add(HandleAndLocalPath.of(handle, "increment-" + checkpoint));
        files = Stream.concat(files.stream(), Stream.of(new File(checkpoint, handle))).toList();
        written = handle.getStateSize();
      }
      var nothing = new ByteStreamStateHandle(UUID.randomUUID().toString(), new byte[0]);
      return SnapshotResult.of(
          new IncrementalRemoteKeyedStateHandle(
              HeapBackend.ID, range, checkpoint, named, List.of(), nothing, written));
    }

    @Override
    protected void cleanupProvidedResources() {
      // It holds only values on the heap.
    }
  }
}
