package dev.shortlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.schema.Decision;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class CurrentViewTest {
  private final DecisionCodec codec = new DecisionCodec();
  private final CurrentView view = new CurrentView(codec);

  @Test
  void aSetInPartsShowsOnlyOnceItIsWhole() {
    add(1, 1, 1, "old");
    // Compaction has taken the first part of sequence 2, and the second of sequence 3.
    add(2, 2, 2, "x");
    add(3, 1, 3, "y");
    add(3, 3, 3, "z");
    add(4, 1, 2, "a");
    assertThat(items()).containsExactly("old");

    add(4, 2, 2, "b");
    add(new byte[] {'t', CurrentKeys.MARK, '3'}, null);
    assertThat(items()).containsExactly("a", "b");

    add(new byte[] {'t'}, null);
    assertThat(view.find("t")).isNull();
    assertThat(view.list("", name -> true, "", 10)).isEmpty();
  }

  private void add(byte[] key, byte[] value) {
    view.add(new ConsumerRecord<>("current", 0, 0, key, value));
  }

  private List<String> items() {
    return codec.decode(view.find("t").json()).getItems();
  }

  private void add(long sequence, int part, int parts, String item) {
    List<String> none = List.of();
    var decision =
        new Decision(
            "t",
            sequence,
            1L,
            null,
            part == 1 ? List.of(item) : none,
            List.of(),
            part == 1 ? none : List.of(item),
            none,
            0.0,
            0.0,
            0,
            null);
    decision.setChangesOnly(part > 1);
    decision.setPart(part);
    decision.setParts(parts);
    add(null, codec.encode(decision, Format.AVRO));
  }
}
