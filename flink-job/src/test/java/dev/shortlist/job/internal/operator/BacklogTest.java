package dev.shortlist.job.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.job.RoutedEvent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private final List<String> handed = new ArrayList<>();
  private long now = 1_000_000;
  private final Backlog backlog =
      new Backlog(true, () -> now, event -> handed.add(event.getValue().tenant()));

  @Test
  void aRunLeavesWholeOnceItsFirstEventHasWaited() throws Exception {
    add("a", "b", "a");
    now += 399;
    add("c", "b");
    backlog.handOverDue();
    assertThat(handed).isEmpty();

    now++;
    backlog.handOverDue();
    assertThat(handed).containsExactly("a", "a", "b", "b");

    now -= 3_600_000;
    backlog.handOverDue();
    assertThat(handed).as("after the clock was set back").endsWith("c");
  }

  @Test
  void aFullBacklogNeverKeepsTheInputWaitingForMoreThanOneRun() throws Exception {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      int before = handed.size();
      add(random.nextBoolean() ? "busy" : "t" + random.nextInt(1_000));
      assertThat(new HashSet<>(handed.subList(before, handed.size()))).hasSizeLessThan(2);
      assertThat(handed.size() - before).isLessThanOrEqualTo(256);
    }
    assertThat(handed).hasSizeGreaterThanOrEqualTo(100_000 - 16_384);
    backlog.handOverAll();
    assertThat(handed).hasSize(100_000);
  }

  private void add(String... tenants) throws Exception {
    for (String tenant : tenants) {
      backlog.add(new StreamRecord<>(new RoutedEvent(tenant, 0, 0, new byte[1])));
    }
  }
}
