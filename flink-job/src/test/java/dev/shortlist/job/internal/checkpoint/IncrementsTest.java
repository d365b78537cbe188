package dev.shortlist.job.internal.checkpoint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.job.StoredTenant;
import dev.shortlist.job.internal.state.KeyedStates;
import dev.shortlist.job.internal.state.KeyedStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyedStateBackendParametersImpl;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.SharedStateRegistry;
import org.apache.flink.runtime.state.SharedStateRegistryImpl;
import org.apache.flink.runtime.state.filesystem.FsCheckpointStreamFactory;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs against real files, which Flink's own registry deletes, and a map as the model. */
class IncrementsTest {
  private static final int GROUPS = 8;
  private static final KeyGroupRange ALL = KeyGroupRange.of(0, GROUPS - 1);

  @TempDir Path folder;
  private final MockEnvironment task = MockEnvironment.builder().build();
  private final SharedStateRegistry registry = new SharedStateRegistryImpl(Runnable::run);
  // Each tenant's save, and then its pages, by their numbers.
  private final Map<String, List<Long>> model = new HashMap<>();
  private KeyedStore store;
  private Increments increments;
  private long values;
  private long checkpoints;

  private record Taken(long id, KeyedStateHandle handle, Map<String, List<Long>> model) {}

  @BeforeEach
  void start() throws Exception {
    KeyedStates states = restore(List.of(), ALL, null);
    store = new KeyedStore(states);
    increments = new Increments(states, ALL);
  }

  @AfterEach
  void stop() throws Exception {
    task.close();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyCompletedCheckpointRestoresHoweverOthersFailOrOverlap(long seed) throws Exception {
    Random random = new Random(seed);
    Deque<Taken> pending = new ArrayDeque<>();
    for (int step = 0; step < 150; step++) {
      for (int writes = random.nextInt(8); writes > 0; writes--) {
        String tenant = "店" + random.nextInt(60);
        if (random.nextInt(20) == 0) {
          remove(tenant);
        } else if (!model.containsKey(tenant) || random.nextInt(5) == 0) {
          save(tenant, 100_000);
        } else {
          append(tenant);
        }
      }
      if (random.nextInt(50) == 0) {
        increments.startAfresh();
      }
      pending.add(take());
      while (!pending.isEmpty() && random.nextInt(4) > 0) {
        Taken oldest = pending.remove();
        if (random.nextInt(5) == 0) {
          oldest.handle.discardState();
          continue;
        }
        complete(oldest, /* isTold= */ random.nextInt(5) > 0);
        assertThat(contents(restore(List.of(oldest.handle), ALL, null))).isEqualTo(oldest.model);
      }
    }
  }

  @Test
  void aCheckpointWritesWhatChangedAndATurnAndOldFilesGo() throws Exception {
    int state = 300 * 100_000;
    for (int tenant = 0; tenant < 300; tenant++) {
      save("t" + tenant, state / 300);
    }
    assertThat(checkpoint().getCheckpointedSize()).isGreaterThan(state);
    for (int i = 0; i < 70; i++) {
      append("t7");
      KeyedStateHandle handle = checkpoint();
      assertThat(handle.getCheckpointedSize()).isLessThan(state / 20);
      assertThat(bytesIn()).isLessThan(state * 21L / 10);
    }
    assertThat(files()).hasSizeLessThan(35);
  }

  @Test
  void aRemovedTenantLeavesTheFilesAndThenNothingMoreIsWritten() throws Exception {
    for (int tenant = 0; tenant < 50; tenant++) {
      save("t" + tenant, 100_000);
    }
    save("private-shop", 10);
    for (int i = 0; i < 10; i++) {
      checkpoint();
    }
    remove("private-shop");
    for (int i = 0; i < 12; i++) {
      checkpoint();
    }
    // Flink's serializer writes these letters as ASCII does.
    for (Path file : files()) {
      assertThat(Files.readString(file, ISO_8859_1).contains("private-shop")).isFalse();
    }
    assertThat(checkpoint().getCheckpointedSize()).isZero();
  }

  @Test
  void aCheckpointIsSharedOutAmongSubtasksAndOpensWhereItWasMovedTo() throws Exception {
    for (int tenant = 0; tenant < 40; tenant++) {
      save("t" + tenant, 100_000);
    }
    checkpoint();
    append("t1");
    List<KeyedStateHandle> handles = List.of(checkpoint());
    Path moved = Files.move(folder.resolve("here"), folder.resolve("moved 100%"));
    String from = "file://" + moved.resolve("job/chk-2/_metadata");

    var low = contents(restore(handles, KeyGroupRange.of(0, 2), from));
    var high = contents(restore(handles, KeyGroupRange.of(3, GROUPS - 1), from));
    assertThat(low).isNotEmpty().doesNotContainKeys(high.keySet().toArray(String[]::new));
    low.putAll(high);
    assertThat(low).isEqualTo(model);

    Path file = files().get(0);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 1));
    assertThatThrownBy(() -> restore(handles, ALL, from))
        .hasMessageContainingAll(file.toString(), "cut short", "restore an earlier");
  }

  private void save(String tenant, int bytes) throws Exception {
    store.write(tenant, value(bytes));
    model.put(tenant, List.of(values));
  }

  private void append(String tenant) throws Exception {
    store.append(tenant, value(100));
    model.put(tenant, Stream.concat(model.get(tenant).stream(), Stream.of(values)).toList());
  }

  private void remove(String tenant) throws Exception {
    store.delete(tenant);
    model.remove(tenant);
  }

  private StoredTenant value(int bytes) {
    return new StoredTenant(0, ByteBuffer.allocate(bytes).putLong(++values).array());
  }

  private static Map<String, List<Long>> contents(KeyedStates states) throws Exception {
    Map<String, List<Long>> found = new HashMap<>();
    for (KeyedStates.Part<?> part : states.parts()) {
      for (String tenant : part.tenants()) {
        for (Object value : part.read(tenant)) {
          found
              .computeIfAbsent(tenant, key -> new ArrayList<>())
              .add(ByteBuffer.wrap(((StoredTenant) value).saved()).getLong());
        }
      }
    }
    return found;
  }

  private KeyedStateHandle checkpoint() throws Exception {
    Taken taken = take();
    complete(taken, /* isTold= */ true);
    return taken.handle;
  }

  private Taken take() throws Exception {
    var job = new org.apache.flink.core.fs.Path("file://" + folder.resolve("here/job"));
    var storage =
        new FsCheckpointStreamFactory(
            job.getFileSystem(), job.suffix("/chk"), job.suffix("/shared"), 0, 4096);
    var upload = increments.take(++checkpoints, storage, new CloseableRegistry());
    upload.run();
    return new Taken(checkpoints, upload.get().getJobManagerOwnedSnapshot(), Map.copyOf(model));
  }

  /** Does what the job manager does. Its word to the subtask may be lost. */
  private void complete(Taken taken, boolean isTold) {
    taken.handle.registerSharedStates(registry, taken.id);
    registry.unregisterUnusedState(taken.id);
    if (isTold) {
      increments.completed(taken.id);
    }
  }

  private KeyedStates restore(List<KeyedStateHandle> handles, KeyGroupRange range, String from)
      throws Exception {
    return new KeyedStates(
        new HeapBackend(from)
            .createKeyedStateBackend(
                new KeyedStateBackendParametersImpl<>(
                    task,
                    task.getJobID(),
                    "tenants",
                    StringSerializer.INSTANCE,
                    GROUPS,
                    range,
                    null,
                    TtlTimeProvider.DEFAULT,
                    new UnregisteredMetricsGroup(),
                    handles,
                    new CloseableRegistry())));
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).toList();
    }
  }

  private long bytesIn() throws IOException {
    return files().stream().mapToLong(file -> file.toFile().length()).sum();
  }
}
