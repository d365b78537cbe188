package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.common.kafka.SnapshotRecords;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class SnapshotViewTest {
  private final SnapshotView view = new SnapshotView();
  private final Journal journal = new Journal("shop", TenantSettings.standard());

  @Test
  void afterADamagedPatchTheTenantStaysAsItWasUntilAWholeOne() {
    apply("{'configure':{'size':3,'items':['a','b','c']}}");
    add(1, 1, journal.takePatch(true).bytes());
    assertThatThrownBy(() -> add(1, 2, new byte[] {1, 2, 3}))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("cannot read the snapshot of \"shop\"");
    apply("{'availability':{'exclude':['a']}}");
    add(1, 3, journal.takePatch(false).bytes());
    assertThat(shelf()).containsExactlyInAnyOrder("a", "b", "c");

    add(2, 1, journal.takePatch(true).bytes());
    apply("{'availability':{'exclude':['b']}}");
    add(2, 2, journal.takePatch(false).bytes());
    assertThat(shelf()).containsExactly("c");
  }

  private void apply(String event) {
    byte[] json = event.replace('\'', '"').getBytes(UTF_8);
    journal.apply(new EventCodec().decode(json), json);
  }

  private void add(long generation, int part, byte[] patch) {
    view.add(
        new ConsumerRecord<>(
            "snapshots",
            0,
            0,
            CurrentKeys.of("shop", part),
            SnapshotRecords.values("shop", generation, part, patch, 1 << 20).get(0)));
  }

  private List<String> shelf() {
    var peek = EventCodec.decodeRank("{\"peek\":true}".getBytes(UTF_8));
    return view.find("shop").snapshot.rank((Step.Rank) EventReader.read(peek)).getItems();
  }
}
