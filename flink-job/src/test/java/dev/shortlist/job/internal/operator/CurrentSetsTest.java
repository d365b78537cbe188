package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.JobEvents.event;
import static dev.shortlist.job.JobEvents.replay;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.job.JobEvents;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.schema.Decision;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurrentSetsTest {
  private static final String ON = "--current-topic=now";
  private static final String REWARD = "'reward':{'linear':{'a':1}}}";

  private final List<Subtask> started = new ArrayList<>();
  // The topic after compaction, and the keys that the last checkpoint wrote.
  private final Map<String, Decision> topic = new TreeMap<>();
  private final List<String> written = new ArrayList<>();

  @AfterEach
  void stop() throws Exception {
    for (Subtask subtask : started) {
      subtask.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exactly-once", "at-least-once"})
  void afterEachCheckpointItHoldsEachTenantsNewestDecisionOnce(String delivery) throws Exception {
    List<RoutedEvent> events = JobEvents.mixed(4, 12, 900);
    OperatorSubtaskState state = null;
    for (int sent = 0; sent < events.size(); sent += 100) {
      Subtask subtask = start(state, 0, ON, "--delivery=" + delivery);
      subtask.send(events.subList(sent, sent + 100));
      state = checkpoint(subtask);

      Map<String, Decision> newest = new TreeMap<>();
      replay(events.subList(0, sent + 100)).forEach(one -> newest.put(one.getTenant(), one));
      // A removed tenant's last decision empties its set.
      newest
          .values()
          .removeIf(one -> one.getItems().isEmpty() && !topic.containsKey(one.getTenant()));
      assertThat(topic).isNotEmpty().isEqualTo(newest);
      assertThat(written).doesNotHaveDuplicates();
    }
    checkpoint(start(state, 0, ON));
    assertThat(written).as("after a restore with no event").isEmpty();
  }

  @Test
  void aTopicThatIsNewOrWasOffGetsEveryStoredTenant() throws Exception {
    Subtask without = start(null, 0);
    without.send(List.of(event("{'tenant':'a'," + REWARD), event("{'tenant':'b'," + REWARD)));
    OperatorSubtaskState state = checkpoint(start(checkpoint(without), 0, ON));
    assertThat(written).containsExactlyInAnyOrder("a", "b");
    assertThat(topic.get("b").getItems()).containsExactly("a");

    checkpoint(start(state, 0, "--current-topic=other"));
    assertThat(written).containsExactlyInAnyOrder("a", "b");

    Subtask off = start(state, 0);
    off.send(List.of(event("{'tenant':'a'," + REWARD)));
    checkpoint(start(checkpoint(off), 0, ON));
    assertThat(topic.get("a").getSequence()).isEqualTo(2);
  }

  @Test
  void aRemovedOrExpiredTenantGetsATombstoneEvenIfItsFirstWasLost() throws Exception {
    Subtask first = start(null, 0, ON, "--idle-expiry=100s");
    first.send(List.of(event("{'tenant':'idle'," + REWARD), event("{'tenant':'gone'," + REWARD)));
    checkpoint(first);
    Map<String, Decision> committed = Map.copyOf(topic);
    first.setProcessingTime(200_000);
    first.processElement(event("{'tenant':'gone','remove':{}}"), 200_000);
    first.processElement(event("{'tenant':'new'," + REWARD), 200_000);
    OperatorSubtaskState state = checkpoint(first);
    assertThat(topic).containsOnlyKeys("new");

    topic.clear();
    topic.putAll(committed);
    checkpoint(start(state, 9_000_000, ON));
    assertThat(topic).containsOnlyKeys("new");
  }

  @Test
  void oneVisitorsRankingStaysOut() throws Exception {
    Subtask subtask = start(null, 0, ON);
    subtask.send(
        List.of(event("{'tenant':'a'," + REWARD), event("{'tenant':'a','id':'v','rank':{}}")));
    assertThat(subtask.decisions().get(1).getRanking().getItems()).containsExactly("a");
    checkpoint(subtask);
    assertThat(topic.get("a").getSequence()).isEqualTo(2);
    assertThat(topic.get("a").getRanking()).isNull();
  }

  @Test
  void aLargeSetComesInPartsAndLeavesNoneBehind() throws Exception {
    List<String> items = IntStream.range(0, 3_000).mapToObj(i -> "item-" + i).toList();
    String configure =
        "{'tenant':'c','id':'SIZE','configure':{'size':SIZE,'emit':'changes','items':['"
            + String.join("','", items)
            + "']}}";
    Subtask first = start(null, 0, ON, "--max-decision-bytes=32768");
    first.send(List.of(event(configure.replace("SIZE", "3000"))));
    OperatorSubtaskState state = checkpoint(first);
    assertThat(topic.size()).isGreaterThan(1).isEqualTo(topic.get("c").getParts());
    assertThat(
            topic.values().stream()
                .flatMap(
                    part -> (part.getPart() == 1 ? part.getItems() : part.getAdded()).stream()))
        .containsExactlyInAnyOrderElementsOf(items);

    Subtask second = start(state, 0, ON, "--max-decision-bytes=32768");
    second.send(List.of(event(configure.replace("SIZE", "2"))));
    checkpoint(second);
    assertThat(topic).containsOnlyKeys("c");
    assertThat(topic.get("c").getItems()).hasSize(2);
    assertThat(topic.get("c").getCause()).isEqualTo("2");
  }

  private Subtask start(OperatorSubtaskState state, long millis, String... args) throws Exception {
    Subtask subtask = new Subtask("hashmap", 1, 0, args);
    started.add(subtask);
    subtask.setProcessingTime(millis);
    subtask.restore(state);
    return subtask;
  }

  private OperatorSubtaskState checkpoint(Subtask subtask) throws Exception {
    OperatorSubtaskState state = subtask.snapshot(1, 0);
    written.clear();
    for (OutputRecord output : subtask.extractOutputValues()) {
      if (output.key()[0] == CurrentKeys.MARK) {
        String key = new String(output.key(), UTF_8).substring(1);
        written.add(key);
        topic.compute(
            key,
            (same, old) ->
                output.value().length == 0 ? null : new DecisionCodec().decode(output.value()));
      }
    }
    subtask.getOutput().clear();
    return state;
  }
}
