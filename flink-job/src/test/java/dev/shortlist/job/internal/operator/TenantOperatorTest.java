package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.JobEvents.byTenant;
import static dev.shortlist.job.JobEvents.event;
import static dev.shortlist.job.JobEvents.json;
import static dev.shortlist.job.JobEvents.record;
import static dev.shortlist.job.JobEvents.replay;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.job.JobEvents;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.job.StoredTenant;
import dev.shortlist.job.internal.state.KeyedStates;
import dev.shortlist.job.internal.state.KeyedStore;
import dev.shortlist.schema.Decision;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TenantOperatorTest {
  private static final String REWARD = "'reward':{'linear':{'a':1}}";

  private final List<Subtask> started = new ArrayList<>();

  @AfterEach
  void stop() throws Exception {
    for (Subtask subtask : started) {
      subtask.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"hashmap,64m", "hashmap,0", "hashmap,24k", "rocksdb,64m", "rocksdb,0", "rocksdb,24k"})
  void decidesAsTheLibraryDoesAcrossCheckpoints(String backend, String cache) throws Exception {
    List<RoutedEvent> events = JobEvents.mixed(1, 12, 900);
    List<Decision> committed = new ArrayList<>();
    OperatorSubtaskState checkpoint = null;
    for (int from = 0; from < events.size(); from += 300) {
      Subtask subtask = start(backend, checkpoint, "--tenant-cache", cache);
      subtask.send(events.subList(from, from + 200));
      subtask.snapshot(1, 0);
      subtask.send(events.subList(from + 200, from + 300));
      checkpoint = subtask.snapshot(2, 0);
      committed.addAll(subtask.decisions());
      // What follows the checkpoint is lost in the crash, and must not leak into it.
      subtask.send(events.subList(0, 50));
    }
    assertThat(committed).hasSizeGreaterThan(600).isEqualTo(replay(events));
  }

  @Test
  void aFullBacklogKeepsEachTenantsOrderAndABarrierEmptiesIt() throws Exception {
    List<RoutedEvent> events = JobEvents.mixed(3, 12, 20_000);
    Subtask subtask = start("hashmap", null);
    for (RoutedEvent event : events) {
      ((TenantOperator) subtask.getOperator()).processElement(new StreamRecord<>(event));
    }
    subtask.prepareSnapshotPreBarrier(1);
    assertThat(byTenant(subtask.decisions())).isEqualTo(byTenant(replay(events)));
  }

  @ParameterizedTest
  @CsvSource({"10,false,''", "3600,true,''", "3600,false,'gone 2 [], busy 2 [b]'"})
  void afterTheTransactionTimeoutTheLatestSetsAreStatedAgain(
      int secondsDown, boolean stopped, String expected) throws Exception {
    String configure = "'configure':{'size':1,'items':['a','b'],'start':['a'],'emit':'changes'}}";
    Subtask first = start("hashmap", null);
    for (String tenant : List.of("quiet", "busy", "gone")) {
      first.send(List.of(event("{'tenant':'" + tenant + "'," + configure)));
    }
    first.setProcessingTime(1_000);
    first.prepareSnapshotPreBarrier(1);
    first.notifyOfCompletedCheckpoint(1);
    first.send(
        List.of(
            event("{'tenant':'busy','availability':{'exclude':['a']}}"),
            event("{'tenant':'gone','remove':{}}")));
    first.prepareSnapshotPreBarrier(2);
    OperatorSubtaskState state =
        stopped
            ? first
                .snapshotWithLocalState(2, 0, SavepointType.suspend(SavepointFormatType.CANONICAL))
                .getJobManagerOwnedState()
            : first.snapshot(2, 0);

    Subtask second = new Subtask("hashmap", 1, 0);
    second.setProcessingTime(1_000L * secondsDown);
    started.add(second);
    second.restore(state);

    assertThat(
            String.join(
                ", ",
                second.decisions().stream()
                    .map(d -> d.getTenant() + " " + d.getSequence() + " " + d.getItems())
                    .toList()))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"hashmap,rocksdb", "rocksdb,hashmap"})
  void savepointMovesToAnotherBackendAndParallelism(String before, String after) throws Exception {
    List<RoutedEvent> events = JobEvents.mixed(2, 20, 600);
    Subtask first = start(before, null);
    first.send(events.subList(0, 300));
    OperatorSubtaskState savepoint =
        first
            .snapshotWithLocalState(1, 0, SavepointType.savepoint(SavepointFormatType.CANONICAL))
            .getJobManagerOwnedState();

    List<Decision> decisions = new ArrayList<>(first.decisions());
    for (int index = 0; index < 3; index++) {
      Subtask part = new Subtask(after, 3, index);
      started.add(part);
      part.restore(
          AbstractStreamOperatorTestHarness.repartitionOperatorState(
              savepoint, JobOptions.MAX_PARALLELISM, 1, 3, index));
      for (RoutedEvent event : events.subList(300, 600)) {
        if (KeyGroupRangeAssignment.assignKeyToParallelOperator(
                event.tenant(), JobOptions.MAX_PARALLELISM, 3)
            == index) {
          part.send(List.of(event));
        }
      }
      decisions.addAll(part.decisions());
    }
    assertThat(byTenant(decisions)).isEqualTo(byTenant(replay(events)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hashmap", "rocksdb"})
  void removedTenantsWithoutEventIdsLeaveNoState(String backend) throws Exception {
    Subtask first = start(backend, null);
    first.send(
        List.of(event("{'tenant':'a'," + REWARD + "}"), event("{'tenant':'b'," + REWARD + "}")));
    OperatorSubtaskState checkpoint = first.snapshot(1, 0);
    assertThat(first.storedTenants()).containsExactlyInAnyOrder("a", "b");

    // One is changed in the cache when it is removed, one is only stored, one was never seen.
    Subtask second = start(backend, checkpoint);
    second.send(List.of(event("{'tenant':'a'," + REWARD + "}")));
    for (String tenant : List.of("a", "b", "c")) {
      second.send(List.of(event("{'tenant':'" + tenant + "','remove':{}}")));
    }
    second.snapshot(2, 0);
    assertThat(second.storedTenants()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hashmap", "rocksdb"})
  void aRetriedRemoveStaysARetryAcrossARestore(String backend) throws Exception {
    RoutedEvent reward = event("{'tenant':'a','id':'old'," + REWARD + "}");
    RoutedEvent remove = event("{'tenant':'a','id':'gone','remove':{}}");
    Subtask first = start(backend, null);
    first.send(List.of(reward, remove));

    Subtask second = start(backend, first.snapshot(1, 0));
    second.send(List.of(reward, event("{'tenant':'a','id':'new'," + REWARD + "}"), remove));
    Subtask third = start(backend, second.snapshot(2, 0));
    third.send(List.of(remove, event("{'tenant':'a','id':'next'," + REWARD + "}")));

    assertThat(second.decisions()).map(Decision::getCause).containsExactly("new");
    assertThat(third.decisions()).map(Decision::getSequence).containsExactly(2L);
  }

  @Test
  void whatARemovedTenantLeavesExpires() throws Exception {
    Subtask subtask = start("hashmap", null, "--idle-expiry", "100s");
    subtask.processElement(event("{'tenant':'a','id':'gone','remove':{}}"), 1_000_000);
    subtask.snapshot(1, 0);
    assertThat(subtask.storedTenants()).containsExactly("a");

    subtask.setProcessingTime(1_000_000);
    subtask.snapshot(2, 0);
    assertThat(subtask.storedTenants()).isEmpty();
  }

  // After the first time an expiry is due, and after the second also sets to state again.
  @ParameterizedTest
  @ValueSource(longs = {200_000, 2_000_000})
  void nothingIsEmittedAfterTheEndOfInput(long millis) throws Exception {
    Subtask subtask = start("hashmap", null, "--idle-expiry=100s", "--current-topic=now");
    subtask.processElement(event("{'tenant':'a'," + REWARD + "}"), millis);
    subtask.getOperator().finish();
    assertThat(subtask.getOutput()).as("the decision, and the current set").hasSize(2);

    subtask.setProcessingTime(millis);
    subtask.snapshot(1, 0);
    assertThat(subtask.getOutput()).hasSize(2);
  }

  @Test
  void rejectsBadRecordsWithoutStateAndGoesOn() throws Exception {
    Subtask subtask = start("hashmap", null);
    RoutedEvent good = event("{'tenant':'good'," + REWARD + "}");
    subtask.send(
        List.of(
            record(null, null, 0),
            record(json("keyed"), json("not json"), 1),
            record(null, json("{" + REWARD + "}"), 2),
            record(json("keyed"), json("{'tenant':''," + REWARD + "}"), 3),
            record(new byte[] {-1, -2}, json("{" + REWARD + "}"), 4),
            record(null, json("{'tenant':'typo','rewrd':{}}"), 5),
            record(null, json("{'tenant':'negative','reward':{'linear':{'a':-1}}}"), 6),
            good));
    subtask.snapshot(1, 0);

    List<JsonNode> rejected = subtask.rejections();
    assertThat(rejected)
        .extracting(r -> r.get("offset").asInt())
        .containsExactly(0, 1, 2, 3, 4, 5, 6);
    assertThat(rejected)
        .extracting(r -> r.get("tenant").textValue())
        .containsExactly(null, "keyed", null, null, null, "typo", "negative");
    assertThat(rejected).allSatisfy(r -> assertThat(r.get("reason").asText()).isNotBlank());
    assertThat(rejected.subList(2, 5))
        .extracting(r -> r.get("reason").asText())
        .containsOnly(Tenants.NO_TENANT.reason());
    assertThat(rejected.get(6).get("field").asText()).startsWith("reward.linear");
    assertThat(subtask.decisions()).hasSize(1).isEqualTo(replay(List.of(good)));
    assertThat(subtask.storedTenants()).containsExactly("good");
  }

  @Test
  void keyIsTheTenantOnlyWhereTheBodyHasNone() throws Exception {
    Subtask subtask = start("hashmap", null, "--output-format", "json");
    RoutedEvent named = record(json("other"), json("{'tenant':'店'," + REWARD + "}"), 0);
    subtask.send(List.of(named, record(json("店"), json("{" + REWARD + "}"), 1)));

    assertThat(subtask.decisions()).hasSize(2).isEqualTo(replay(List.of(named, named)));
    for (OutputRecord output : subtask.extractOutputValues()) {
      assertThat(new String(output.key(), UTF_8)).isEqualTo("店");
      assertThat(new ObjectMapper().readTree(output.value()).get("tenant").asText()).isEqualTo("店");
    }
  }

  @Test
  void unconfiguredTenantsTakeTheDefaultConfigure(@TempDir Path folder) throws Exception {
    Path file = Files.write(folder.resolve("default.json"), json("{'size':2,'items':['x','y']}"));
    Subtask subtask = start("hashmap", null, "--default-configure", file.toString());
    subtask.send(List.of(event("{'tenant':'a'," + REWARD + "}")));
    assertThat(subtask.decisions().get(0).getItems()).containsExactlyInAnyOrder("x", "y");
  }

  @Test
  void damagedTenantIsRefusedAndNotReplaced() throws Exception {
    Subtask subtask = start("hashmap", null);
    subtask.getOperator().setCurrentKey("a");
    subtask
        .getOperator()
        .getKeyedStateBackend()
        .getPartitionedState(
            VoidNamespace.INSTANCE,
            VoidNamespaceSerializer.INSTANCE,
            new ValueStateDescriptor<>("tenant", StoredTenant.descriptor().getSerializer()))
        .update(new StoredTenant(0, new byte[] {127, 1, 2}));

    assertThatThrownBy(() -> subtask.send(List.of(record(json("a"), json("{" + REWARD + "}"), 41))))
        .hasMessageContaining("offset 41 of shortlist.events partition 3")
        .hasCauseInstanceOf(IllegalStateException.class);
    assertThat(subtask.decisions()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"hashmap,true", "hashmap,false", "rocksdb,true", "rocksdb,false"})
  void damagedOrNewerTenantIsRefusedAtTheRestore(String backend, boolean damaged) throws Exception {
    StateWriter out = new StateWriter(16);
    out.writeInt(9999);
    byte[] saved = out.finish();
    if (damaged) {
      saved[0] ^= 1;
    }
    Subtask first = start(backend, null);
    first.send(List.of(event("{'tenant':'good'," + REWARD + "}")));
    first.getOperator().setCurrentKey("bad");
    first
        .getOperator()
        .getKeyedStateBackend()
        .getPartitionedState(
            VoidNamespace.INSTANCE,
            VoidNamespaceSerializer.INSTANCE,
            new ValueStateDescriptor<>("tenant", StoredTenant.descriptor().getSerializer()))
        .update(new StoredTenant(0, saved));
    // An increment would hold only what the operator itself wrote.
    first.prepareSnapshotPreBarrier(1);
    OperatorSubtaskState savepoint =
        first
            .snapshotWithLocalState(1, 0, SavepointType.savepoint(SavepointFormatType.CANONICAL))
            .getJobManagerOwnedState();

    Subtask second = new Subtask(backend, 1, 0);
    second.initializeState(savepoint);
    assertThatThrownBy(second::open)
        .hasMessageContainingAll("Cannot restore tenant", "bad", damaged ? "checksum" : "9999");
    second.getOperator().close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hashmap", "rocksdb"})
  void idleTenantsExpireButNotWhileTheJobCatchesUp(String backend) throws Exception {
    RoutedEvent busy = event("{'tenant':'busy'," + REWARD + "}");
    RoutedEvent idle = event("{'tenant':'idle'," + REWARD + "}");
    Subtask first = start(backend, null);
    first.send(List.of(busy, idle));

    Subtask second = new Subtask(backend, 1, 0, "--idle-expiry", "100s");
    second.setProcessingTime(1_000_000);
    started.add(second);
    second.restore(first.snapshot(1, 0));
    second.snapshot(2, 0);
    assertThat(second.storedTenants()).as("after downtime").hasSize(2);

    second.processElement(busy, 50_000);
    second.setProcessingTime(1_030_000);
    second.snapshot(3, 0);
    assertThat(second.storedTenants()).as("in the backlog").hasSize(2);

    second.setProcessingTime(1_060_000);
    second.snapshot(4, 0);
    assertThat(second.storedTenants()).containsExactly("busy");

    // This one is in the cache too.
    second.setProcessingTime(1_101_000);
    second.snapshot(5, 0);
    assertThat(second.storedTenants()).isEmpty();
    assertThat(second.numProcessingTimeTimers()).isZero();
    second.send(List.of(busy));
    assertThat(second.decisions()).last().isEqualTo(first.decisions().get(0));
  }

  @ParameterizedTest
  @CsvSource({"hashmap,1g", "hashmap,0", "rocksdb,1g", "rocksdb,0"})
  void idsLieApartInACheckpointAndNotInASavepoint(String backend, String cache) throws Exception {
    List<Integer> items = IntStream.range(0, 20_000).boxed().toList();
    List<RoutedEvent> events = new ArrayList<>();
    List<Decision> decisions = new ArrayList<>();
    OperatorSubtaskState state = null;
    for (String body :
        List.of(
            "'availability':{'include':" + items + "}",
            "'reward':{'linear':{'new':1}}",
            "'configure':{'size':1}",
            "'reward':{'linear':{'new':1,'19999':5}}")) {
      Subtask subtask = start(backend, state, "--tenant-cache", cache);
      for (String tenant : List.of("a", "b")) {
        events.add(event("{'tenant':'" + tenant + "'," + body + "}"));
        subtask.send(events.subList(events.size() - 1, events.size()));
      }
      state = subtask.snapshot(1, 0);
      decisions.addAll(subtask.decisions());
    }
    assertThat(decisions).hasSize(8).isEqualTo(replay(events));

    Subtask last = start(backend, state);
    KeyedStore store = new KeyedStore(new KeyedStates(last.getOperator().getKeyedStateBackend()));
    assertThat(store.read("a").ids()).isNotEmpty();
    last.send(List.of(event("{'tenant':'b','remove':{}}")));
    last.snapshotWithLocalState(2, 0, SavepointType.savepoint(SavepointFormatType.CANONICAL));
    assertThat(store.namesInParts()).isEmpty();
    assertThat(Tenant.describe(store.read("a").saved(), TenantSettings.standard()).knownItems())
        .isEqualTo(20_001);
  }

  private Subtask start(String backend, OperatorSubtaskState state, String... args)
      throws Exception {
    Subtask subtask = new Subtask(backend, 1, 0, args);
    started.add(subtask);
    subtask.restore(state);
    return subtask;
  }
}
