package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.JobEvents.event;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.common.kafka.SnapshotChains;
import dev.shortlist.job.JobEvents;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.internal.kafka.CompactedTopic;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotPublisherTest {
  private static final String ON = "--snapshot-topic=snapshots";
  private static final List<String> SHOPS = List.of("a", "b", "c", "店");
  private static final int ITEMS = 16;

  private final List<Subtask> started = new ArrayList<>();
  private final List<ProducerRecord<byte[], byte[]>> topic = new ArrayList<>();
  private final Random random = new Random(1);
  private long checkpoints;
  private int visits;

  @AfterEach
  void stop() throws Exception {
    for (Subtask subtask : started) {
      subtask.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--tenant-cache=64m", "--tenant-cache=1k"})
  void readersRankAsTheJobDoesOverRestoresAndCompaction(String cache) throws Exception {
    OperatorSubtaskState state = null;
    for (int run = 0; run < 2; run++) {
      Subtask subtask = start(state, 0, ON, cache);
      if (run == 0) {
        configure(subtask, SHOPS, ITEMS);
      }
      for (int i = 0; i < 3; i++) {
        visit(subtask, SHOPS);
        state = checkpoint(subtask);
        assertReadersAgree(subtask, SHOPS);
      }
    }
  }

  @Test
  void retriesAndRejectionsAreCountedOnceOverARestoreAndEndWithTheirTenant() throws Exception {
    String event = "{'tenant':'t','id':'e','reward':{}}";
    String bad = "{'tenant':'t','reward':{'linear':{'a':-1}}}";
    Subtask first = start(null, 0, ON);
    for (String json : List.of(bad, event, event, bad, "{'tenant':'nobody','rewrd':{}}")) {
      send(first, json);
    }
    OperatorSubtaskState state = checkpoint(first);
    send(first, bad);
    Subtask second = start(state, 0, ON);
    send(second, event);
    checkpoint(second);
    assertThat(topic).allMatch(record -> tenant(record).equals("t"));
    assertThat(snapshots(topic).get("t").status().counts())
        .contains(entry("accepted", 1L), entry("duplicate", 2L), entry("rejected", 1L));

    send(second, "{'tenant':'t','remove':{}}");
    send(second, "{'tenant':'t','reward':{}}");
    checkpoint(second);
    assertThat(snapshots(topic).get("t").status().counts())
        .contains(entry("accepted", 1L), entry("duplicate", 0L), entry("rejected", 0L));
  }

  @Test
  void trafficFollowsWhatChangedAndAChainHasAnEnd() throws Exception {
    String limit = "--max-decision-bytes=32768";
    Subtask first = start(null, 0, ON, limit);
    configure(first, List.of("large"), 150_000);
    configure(first, List.of("quiet"), 10);
    OperatorSubtaskState state = checkpoint(first);
    assertThat(topic)
        .hasSizeGreaterThan(3)
        .allMatch(record -> record.key().length + record.value().length <= 32_768);
    int wholeParts = topic.size();
    Subtask second = start(state, 0, ON, limit);
    checkpoint(second);
    assertThat(topic).as("after a restore with no event").hasSize(wholeParts);

    for (int patch = 0; patch < SnapshotPublisher.MOST_PATCHES; patch++) {
      reward(second, "large", patch);
    }
    List<ProducerRecord<byte[], byte[]>> chain = topic.subList(wholeParts, topic.size());
    assertThat(chain).allMatch(record -> tenant(record).equals("large"));
    assertThat(chain).filteredOn(record -> record.key().length == "large".length()).hasSize(1);
    assertThat(chain.get(chain.size() - 1).value()).hasSizeLessThan(2_000);

    reward(second, "large", 0);
    assertThat(compacted(topic)).hasSizeLessThan(2 * wholeParts);
    assertReadersAgree(second, List.of("large", "quiet"));
  }

  @Test
  void manyTenantsTakeTurnsOfAFewSecondsAlsoOverARestoreButARemovalNeverWaits() throws Exception {
    List<String> shops = IntStream.range(0, 300).mapToObj(i -> "s" + i).toList();
    Subtask first = start(null, 0, ON);
    configure(first, shops, 4);
    first.setProcessingTime(500);
    OperatorSubtaskState state = checkpoint(first);
    assertThat(snapshots(topic)).containsOnlyKeys(shops.subList(0, 50));
    int committed = topic.size();

    send(first, "{'tenant':'s0','remove':{}}");
    checkpoint(first);
    assertThat(snapshots(topic))
        .hasSize(50 + SnapshotPublisher.PROMPT_TENANTS - 1)
        .doesNotContainKey("s0");
    for (long millis = 2_000; millis <= SnapshotPublisher.LONGEST_WAIT_MILLIS; millis += 1_000) {
      first.setProcessingTime(millis);
      checkpoint(first);
    }
    assertThat(snapshots(topic)).hasSize(299);

    topic.subList(committed, topic.size()).clear();
    fill(start(state, 600, ON));
    assertThat(snapshots(topic)).containsOnlyKeys(shops);
  }

  @Test
  void aTopicThatIsNewOrWasOffCatchesUp() throws Exception {
    Subtask without = start(null, 0);
    visit(without, SHOPS);
    Subtask with = start(checkpoint(without), 0, ON);
    OperatorSubtaskState state = fill(with);
    assertReadersAgree(with, SHOPS);

    Subtask off = start(state, 0);
    visit(off, SHOPS);
    send(off, "{'tenant':'plain','reward':{'linear':{'a':1}}}");
    send(off, "{'tenant':'a','remove':{}}");
    Subtask again = start(checkpoint(off), 0, ON);
    state = fill(again);
    assertReadersAgree(again, List.of("b", "c", "店", "plain"));

    off = start(state, 0);
    // With no event ids, this one leaves nothing in the store.
    send(off, "{'tenant':'plain','remove':{}}");
    fill(start(checkpoint(off), 0, ON));
    assertThat(read(topic)).containsOnlyKeys("b", "c", "店");
  }

  @Test
  void aLostTransactionIsMadeUpForAndTenantsThatWentLeaveNothing() throws Exception {
    Subtask first = start(null, 0, ON, "--idle-expiry=100s");
    configure(first, SHOPS, ITEMS);
    for (int i = 0; i < 2; i++) {
      visit(first, SHOPS);
      checkpoint(first);
    }
    // The first sweep counts from the oldest of those events, and so finds nobody idle.
    first.setProcessingTime(50_000);
    checkpoint(first);
    int committed = topic.size();
    assertThat(compacted(topic)).hasSize(2 * SHOPS.size());

    first.setProcessingTime(200_000);
    send(first, "{'tenant':'a','remove':{}}");
    send(first, "{'tenant':'b','remove':{}}");
    visit(first, List.of("b", "c"));
    OperatorSubtaskState state = checkpoint(first);
    assertReadersAgree(first, List.of("b", "c"));

    topic.subList(committed, topic.size()).clear();
    Subtask second = start(state, 9_000_000, ON);
    fill(second);
    assertReadersAgree(second, List.of("b", "c"));

    send(second, "{'tenant':'b','remove':{}}");
    send(second, "{'tenant':'c','remove':{}}");
    for (int i = 1; i <= 2; i++) {
      second.setProcessingTime(9_000_000 + i);
      checkpoint(second);
      second.notifyOfCompletedCheckpoint(checkpoints);
    }
    assertThat(compacted(topic)).isEmpty();
    checkpoint(second);
    assertThat(
            second
                .getOperator()
                .getKeyedStateBackend()
                .getKeys("snapshotChain", VoidNamespace.INSTANCE))
        .isEmpty();
  }

  @Test
  void recordsOfAFailedRunDoNoHarmAfterARescale() throws Exception {
    String delivery = "--delivery=at-least-once";
    Subtask failed = start(null, 0, ON, delivery);
    configure(failed, SHOPS, ITEMS);
    OperatorSubtaskState state = checkpoint(failed);
    for (int i = 0; i < 3; i++) {
      visit(failed, SHOPS);
      checkpoint(failed);
    }
    Map<String, Ranking> expected = new HashMap<>();
    for (int index = 0; index < 2; index++) {
      Subtask part = new Subtask("hashmap", 2, index, ON, delivery);
      started.add(part);
      part.restore(
          AbstractStreamOperatorTestHarness.repartitionOperatorState(
              state, JobOptions.MAX_PARALLELISM, 1, 2, index));
      for (String shop : SHOPS) {
        if (KeyGroupRangeAssignment.assignKeyToParallelOperator(shop, JobOptions.MAX_PARALLELISM, 2)
            == index) {
          for (int i = 0; i < 2; i++) {
            visit(part, List.of(shop));
            checkpoint(part);
          }
          expected.put(shop, peek(part, shop));
        }
      }
    }
    assertThat(read(topic)).isEqualTo(read(compacted(topic))).isEqualTo(expected);
  }

  /**
   * Checks one reader that saw every record, one that came late, and one that compaction overtook.
   */
  private void assertReadersAgree(Subtask subtask, List<String> tenants) throws Exception {
    Map<String, Ranking> expected = new HashMap<>();
    for (String tenant : tenants) {
      expected.put(tenant, peek(subtask, tenant));
    }
    assertThat(read(topic)).isEqualTo(expected);
    assertThat(read(compacted(topic))).isEqualTo(expected);
    int half = topic.size() / 2;
    List<ProducerRecord<byte[], byte[]>> overtaken = new ArrayList<>(topic.subList(0, half));
    overtaken.addAll(newest(topic.subList(half, topic.size())));
    assertThat(read(overtaken)).isEqualTo(expected);
  }

  private static Ranking peek(Subtask subtask, String tenant) throws Exception {
    send(subtask, peekAt(tenant));
    List<OutputRecord> outputs = subtask.extractOutputValues();
    return new DecisionCodec().decode(outputs.get(outputs.size() - 1).value()).getRanking();
  }

  private static String peekAt(String tenant) {
    return "{'tenant':'%s','id':'look','context':{'taste':1},'rank':{'peek':true,'exclude':['i0']}}"
        .formatted(tenant);
  }

  private static Map<String, Snapshot> snapshots(List<ProducerRecord<byte[], byte[]>> records) {
    SnapshotChains chains = new SnapshotChains();
    Map<String, Snapshot> snapshots = new HashMap<>();
    for (ProducerRecord<byte[], byte[]> record : records) {
      SnapshotChains.Update update = chains.add(record.key(), record.value());
      if (update instanceof SnapshotChains.Whole whole) {
        snapshots.put(whole.tenant(), Snapshot.of(whole.patch()));
      } else if (update instanceof SnapshotChains.FollowUp next) {
        snapshots.get(next.tenant()).apply(next.patch());
      } else if (update != null) {
        snapshots.remove(update.tenant());
      }
    }
    return snapshots;
  }

  /** Returns what a server that read these records would answer to a peek at each tenant. */
  private static Map<String, Ranking> read(List<ProducerRecord<byte[], byte[]>> records) {
    Map<String, Ranking> rankings = new HashMap<>();
    snapshots(records)
        .forEach(
            (tenant, snapshot) -> {
              Step step = EventReader.read(new EventCodec().decode(JobEvents.json(peekAt(tenant))));
              rankings.put(tenant, snapshot.rank((Step.Rank) step));
            });
    return rankings;
  }

  /** Returns each key's last record, in the topic's order. */
  private static List<ProducerRecord<byte[], byte[]>> newest(
      List<ProducerRecord<byte[], byte[]>> records) {
    Map<String, ProducerRecord<byte[], byte[]>> byKey = new LinkedHashMap<>();
    for (ProducerRecord<byte[], byte[]> record : records) {
      String key = new String(record.key(), UTF_8);
      byKey.remove(key);
      byKey.put(key, record);
    }
    return List.copyOf(byKey.values());
  }

  private static List<ProducerRecord<byte[], byte[]>> compacted(
      List<ProducerRecord<byte[], byte[]>> records) {
    return newest(records).stream().filter(record -> record.value() != null).toList();
  }

  private static String tenant(ProducerRecord<byte[], byte[]> record) {
    return new String(record.key(), 0, CurrentKeys.tenantBytes(record.key()), UTF_8);
  }

  private static void configure(Subtask subtask, List<String> tenants, int items) throws Exception {
    List<String> ids = IntStream.range(0, items).mapToObj(i -> "'i" + i + "'").toList();
    for (String tenant : tenants) {
      send(
          subtask,
          "{'tenant':'%s','configure':{'size':4,'order':'best','items':%s}}"
              .formatted(tenant, ids));
    }
  }

  /**
   * Shows the shops in turn to visitors of two tastes, who click by their taste. They see every
   * item, as a follow-up patch is exact only for those that events have named.
   */
  private void visit(Subtask subtask, List<String> shops) throws Exception {
    for (int i = 0; i < shops.size() * ITEMS / 2; i++) {
      String shop = shops.get(i % shops.size());
      int taste = random.nextInt(2);
      int pair = i / shops.size() * 2;
      send(
          subtask,
          "{'tenant':'%s','id':'v%d','context':{'taste':%d},'impression':{'items':['i%d','i%d']}}"
              .formatted(shop, ++visits, taste, pair, pair + 1));
      send(
          subtask,
          "{'tenant':'%s','click':{'impression':'v%d','item':'i%d'}}"
              .formatted(shop, visits, pair + taste));
    }
  }

  private void reward(Subtask subtask, String tenant, int item) throws Exception {
    send(subtask, "{'tenant':'%s','reward':{'linear':{'i%d':1}}}".formatted(tenant, item));
    subtask.prepareSnapshotPreBarrier(++checkpoints);
    collect(subtask);
  }

  private static void send(Subtask subtask, String json) throws Exception {
    subtask.processElement(event(json), subtask.getProcessingTime());
  }

  private Subtask start(OperatorSubtaskState state, long millis, String... args) throws Exception {
    Subtask subtask = new Subtask("hashmap", 1, 0, args);
    started.add(subtask);
    subtask.setProcessingTime(millis);
    subtask.restore(state);
    return subtask;
  }

  private OperatorSubtaskState checkpoint(Subtask subtask) throws Exception {
    OperatorSubtaskState state = subtask.snapshot(++checkpoints, 0);
    collect(subtask);
    return state;
  }

  /** Takes enough checkpoints to fill the topic, even at one tenant each. */
  private OperatorSubtaskState fill(Subtask subtask) throws Exception {
    for (int i = 0; i < SHOPS.size(); i++) {
      checkpoint(subtask);
    }
    return checkpoint(subtask);
  }

  private void collect(Subtask subtask) {
    for (OutputRecord output : subtask.extractOutputValues()) {
      if (CompactedTopic.SNAPSHOTS.holds(output)) {
        topic.add(CompactedTopic.addressed(output, "snapshots", 1));
      }
    }
    subtask.getOutput().clear();
  }
}
