package dev.shortlist.common.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.codec.InvalidRecordException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class SnapshotChainsTest {
  private static final String TENANT = "café";
  private static final int MAX_BYTES = 64;
  private static final String LARGE = "0123456789".repeat(9);

  private final SnapshotChains chains = new SnapshotChains();
  private final List<String> updates = new ArrayList<>();

  @Test
  void largePatchesAreCutToFitAndJoinedAgain() {
    List<byte[]> whole = values(7, 1, LARGE);
    assertThat(whole)
        .hasSize(3)
        .allMatch(value -> value.length + CurrentKeys.of(TENANT, 1000).length <= MAX_BYTES);
    for (int i = 0; i < 3; i++) {
      add(1 + i, whole.get(i));
    }
    send(7, 4, LARGE + "!");
    assertThat(updates).containsExactly("whole " + LARGE, "then " + LARGE + "!");
  }

  @Test
  void repeatsArePassedOver() {
    send(7, 1, "a");
    send(7, 2, "b");
    send(7, 1, "a");
    send(7, 2, "b");
    send(7, 3, "c");
    assertThat(updates).containsExactly("whole a", "then b", "then c");
  }

  @Test
  void afterAGapOnlyAWholePatchCounts() {
    send(6, 2, "its start was compacted");
    send(7, 1, "a");
    send(8, 2, "its start was lost");
    send(7, 2, "b");
    send(7, 4, "after a gap");
    add(1, values(9, 1, LARGE).get(0));
    send(10, 1, "c");
    assertThat(updates).containsExactly("whole a", "then b", "whole c");
  }

  @Test
  void onlyTheFirstPartsTombstoneRemoves() {
    send(7, 1, "a");
    add(2, null);
    send(7, 2, "b");
    add(1, null);
    send(7, 3, "c");
    assertThat(updates).containsExactly("whole a", "then b", "gone");
  }

  @Test
  void foreignRecordsAreRefusedWithTheCure() {
    assertThatThrownBy(() -> add(1, "{\"tenant\":\"shop\",\"sequence\":1}".getBytes(UTF_8)))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("check --snapshot-topic");
    byte[] later = values(7, 1, "a").get(0);
    later[3]++;
    assertThatThrownBy(() -> add(1, later)).hasMessageContaining("the same release");
  }

  private static List<byte[]> values(long generation, int part, String patch) {
    return SnapshotRecords.values(TENANT, generation, part, patch.getBytes(UTF_8), MAX_BYTES);
  }

  private void send(long generation, int firstPart, String patch) {
    int part = firstPart;
    for (byte[] value : values(generation, firstPart, patch)) {
      add(part++, value);
    }
  }

  private void add(int part, byte @Nullable [] value) {
    SnapshotChains.Update update = chains.add(CurrentKeys.of(TENANT, part), value);
    if (update == null) {
      return;
    }
    assertThat(update.tenant()).isEqualTo(TENANT);
    if (update instanceof SnapshotChains.Whole whole) {
      updates.add("whole " + new String(whole.patch(), UTF_8));
    } else if (update instanceof SnapshotChains.FollowUp next) {
      updates.add("then " + new String(next.patch(), UTF_8));
    } else {
      updates.add("gone");
    }
  }
}
