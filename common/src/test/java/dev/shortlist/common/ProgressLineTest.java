package dev.shortlist.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

final class ProgressLineTest {
  private final StringWriter screen = new StringWriter();
  private Duration now = Duration.ZERO;

  @Test
  void appearsOnlyInALongRunAndLeavesNoTrace() {
    run(true);
    assertThat(screen.toString()).isEqualToNormalizingNewlines("late\r    \rstays\nend\r   \r");
  }

  @Test
  void staysOutOfALog() {
    run(false);
    assertThat(screen.toString()).isEqualToNormalizingNewlines("stays\n");
  }

  private void run(boolean terminal) {
    try (var progress = new ProgressLine(new PrintWriter(screen), terminal, () -> now.toNanos())) {
      progress.update(() -> "early");
      now = Duration.ofSeconds(3);
      progress.update(() -> "late");
      progress.update(() -> "too soon");
      progress.println("stays");
      now = Duration.ofSeconds(4);
      progress.update(() -> "end");
    }
  }
}
