package dev.shortlist.common;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** One line that is redrawn during a long run, and wiped when it ends. */
public final class ProgressLine implements AutoCloseable {
  private static final long FIRST_AFTER = Duration.ofSeconds(2).toNanos();
  private static final long THEN_EVERY = Duration.ofMillis(250).toNanos();

  private final PrintWriter err;
  private final boolean shown;
  private final LongSupplier nanos;
  private long due;
  private int width;

  ProgressLine(PrintWriter err, boolean shown, LongSupplier nanos) {
    this.err = err;
    this.shown = shown;
    this.nanos = nanos;
    this.due = nanos.getAsLong() + FIRST_AFTER;
  }

  /** Shown on a terminal, unless the output scrolls by there and shows the progress itself. */
  public static ProgressLine onStandardError(PrintWriter err) {
    return new ProgressLine(
        err, isTerminal("/dev/stderr") && !isTerminal("/dev/stdout"), System::nanoTime);
  }

  /** Shown on a terminal, for a command that is silent while it works. */
  public static ProgressLine untilOutput(PrintWriter err) {
    return new ProgressLine(err, isTerminal("/dev/stderr"), System::nanoTime);
  }

  /** Cheap enough to call for every event. */
  public void update(Supplier<String> status) {
    if (shown && nanos.getAsLong() - due >= 0) {
      due = nanos.getAsLong() + THEN_EVERY;
      String text = status.get();
      wipe();
      err.print(text);
      err.flush();
      width = text.length();
    }
  }

  /** Prints a line that stays. */
  public void println(String line) {
    wipe();
    err.println(line);
  }

  @Override
  public void close() {
    wipe();
    err.flush();
  }

  private void wipe() {
    if (width > 0) {
      err.print("\r" + " ".repeat(width) + "\r");
      width = 0;
    }
  }

  /** {@link System#console} knows nothing of standard error. */
  private static boolean isTerminal(String stream) {
    try {
      String device = Path.of(stream).toRealPath().toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return false;
    }
  }
}
