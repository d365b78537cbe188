package dev.shortlist.benchmarks.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times each {@link SizedEvent} at four sizes. A cost that follows the size grows about tenfold
 * from a tenth of the limit to the limit, and a square one a hundredfold.
 *
 * <p>A figure is one thread's CPU time to decode the JSON and apply it, without garbage collection,
 * as the best of the runs that fit into 0.2 s. Sorting and cache misses can make the tenfold up to
 * 25-fold. A few costs do grow with the square, and their limits keep them small: forests and
 * slots, an impression that comes after all its clicks, and the learners that hold a weight for
 * each place and item.
 */
@Command(
    name = "benchmarks/run events",
    mixinStandardHelpOptions = true,
    description = "Measures how the cost of each kind of event grows.")
public final class EventsBenchmark implements Runnable {
  private static final ThreadMXBean THREAD = ManagementFactory.getThreadMXBean();
  private static final long NANOS_FOR_REPEATS = 200_000_000;

  @Option(names = "--only", paramLabel = "REGEX", description = "Only the rows that match.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--learner", paramLabel = "TYPE", description = "Default: auto.")
  private String learner = "auto";

  private final EventCodec codec = new EventCodec();

  private EventsBenchmark() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new EventsBenchmark()).execute(args));
  }

  @Override
  public void run() {
    Sheet.heading(
        "milliseconds of one thread to decode and apply an event, at the best of its runs");
    Sheet.row(
        "",
        "%9s %9s %9s %6s %9s %9s %6s",
        "most n",
        "n = " + SizedEvent.USUAL,
        "n = " + 10 * SizedEvent.USUAL,
        "ratio",
        "most / 10",
        "most",
        "ratio");
    for (SizedEvent shape : SizedEvent.all()) {
      if (only.matcher(shape.name()).find()) {
        try {
          measure(shape);
        } catch (IllegalArgumentException e) {
          Sheet.row(shape.name(), "refused: %s", String.valueOf(e.getMessage()));
        }
      }
    }
  }

  private void measure(SizedEvent shape) {
    // The largest runs first, and so warms the compiler up for the short ones.
    double limit = millis(shape, shape.limit());
    double tenth = millis(shape, shape.limit() / 10);
    double tenfold = millis(shape, 10 * SizedEvent.USUAL);
    double usual = millis(shape, SizedEvent.USUAL);
    Sheet.row(
        shape.name(),
        "%9d %9.3f %9.3f %6.1f %9.3f %9.3f %6.1f",
        shape.limit(),
        usual,
        tenfold,
        tenfold / usual,
        tenth,
        limit,
        limit / tenth);
  }

  /** Returns the time of the slowest of a shape's timed events. */
  private double millis(SizedEvent shape, int size) {
    long best = Long.MAX_VALUE;
    long end = THREAD.getCurrentThreadCpuTime() + NANOS_FOR_REPEATS;
    do {
      Tenant tenant = new Tenant("t", TenantSettings.standard());
      shape.before().apply(size).forEach(event -> nanos(tenant, event));
      long slowest = 0;
      for (String event : shape.timed().apply(size).toList()) {
        slowest = Math.max(slowest, nanos(tenant, event));
      }
      best = Math.min(best, slowest);
    } while (THREAD.getCurrentThreadCpuTime() < end);
    return best / 1e6;
  }

  private long nanos(Tenant tenant, String json) {
    byte[] bytes = json.replace('\'', '"').getBytes(UTF_8);
    long start = THREAD.getCurrentThreadCpuTime();
    Event event = codec.decodeInPlace(bytes);
    if (event.getConfigure() != null) {
      event.getConfigure().setLearner(new LearnerSettings());
      event.getConfigure().getLearner().setType(learner);
    }
    if (tenant.apply(event) instanceof Result.Rejected rejected) {
      throw new IllegalArgumentException(rejected.message());
    }
    return THREAD.getCurrentThreadCpuTime() - start;
  }
}
