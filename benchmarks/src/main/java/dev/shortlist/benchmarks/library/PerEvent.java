package dev.shortlist.benchmarks.library;

import dev.shortlist.benchmarks.StandardLoad;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Requests;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One hot tenant's time per event, from an event's bytes to its decision's. */
@State(Scope.Thread)
public class PerEvent {
  private static final int POOL = 200_000;

  /** A kind of load, and the number that varies. */
  @Param({
    "items-1000",
    "items-1000000",
    "even-1000",
    "even-1000000",
    "cache-10",
    "cache-1000",
    "batch-1",
    "batch-10",
    "batch-100"
  })
  public String load = "";

  private @Nullable FedTenant feed;

  /** Configures the tenant and draws its events. */
  @Setup
  public void draw() {
    String kind = load.substring(0, load.indexOf('-'));
    int number = Integer.parseInt(load.substring(kind.length() + 1));
    if (kind.equals("cache")) {
      feed = cache(number);
      return;
    }
    StandardLoad standard =
        switch (kind) {
          case "items" -> new StandardLoad(number);
          case "even" -> new StandardLoad(number, 0);
          default -> new StandardLoad(StandardLoad.ITEMS);
        };
    Event configure = standard.configure("auto");
    configure.getConfigure().setBatch(kind.equals("batch") ? number : 1);
    feed = new FedTenant(configure, Stream.generate(standard::next).limit(POOL));
  }

  /** Takes one event. */
  @Benchmark
  public int event() {
    return Objects.requireNonNull(feed).next();
  }

  private static FedTenant cache(int size) {
    Requests requests = new Requests(new Dimensions(100_000, size, true), new Phases(POOL, 0), 0.9);
    Configure configure = requests.configure();
    configure.setEmit("changes");
    return new FedTenant(
        Event.newBuilder().setConfigure(configure).build(),
        requests
            .rewards(1)
            .limit(POOL)
            .map(reward -> Event.newBuilder().setReward(reward).build()));
  }
}
