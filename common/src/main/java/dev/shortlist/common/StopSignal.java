package dev.shortlist.common;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/**
 * Turns Ctrl-C or SIGTERM into an exception in the command's own thread, and holds the JVM until
 * this is closed, so that {@code try} blocks clean up as on any other exit.
 *
 * <p>The command polls, because interrupting a thread closes the file it is writing, and a Kafka
 * broker answers that by halting the JVM.
 */
public final class StopSignal implements AutoCloseable {
  private static final int GRACE_SECONDS = 30;

  private final CountDownLatch raised = new CountDownLatch(1);
  private final CountDownLatch closed = new CountDownLatch(1);

  private StopSignal() {}

  public static StopSignal install() {
    var signal = new StopSignal();
    Runtime.getRuntime().addShutdownHook(new Thread(signal::raise, "shortlist-stop"));
    return signal;
  }

  /** Throws {@link Stopped} if the process has been told to stop. */
  public void check() {
    if (raised.getCount() == 0) {
      throw new Stopped();
    }
  }

  /** Sleeps, but throws {@link Stopped} as soon as the process is told to stop. */
  public void sleep(Duration duration) throws InterruptedException {
    if (raised.await(duration.toMillis(), MILLISECONDS)) {
      throw new Stopped();
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private void raise() {
    raised.countDown();
    try {
      if (!closed.await(GRACE_SECONDS, SECONDS)) {
        System.err.println("shortlist: gave up waiting for a clean stop");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Unwinds a command that was told to stop. It is not reported as a failure. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
