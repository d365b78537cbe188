package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Requests;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;

/**
 * The processor's time for a request with a cost, from its bytes to its decision's.
 *
 * <p>The run without costs has the same requests, and a size of as many objects as the budget held.
 * The ratio of the two moves by up to 0.35 from run to run.
 */
final class RequestTime {
  private static final int REQUESTS = 400_000;
  private static final int RUNS = 5;

  private final EventCodec events = new EventCodec();
  private final DecisionCodec decisions = new DecisionCodec();
  // How many items the last run ended with.
  private int held;

  private RequestTime() {}

  static void measure() {
    Sheet.heading(
        "time: µs a request, over the second half of 400,000 Zipf(0.9) requests; median of five runs");
    for (int items : new int[] {10_000, 1_000_000}) {
      new RequestTime().row(items);
    }
  }

  private void row(int items) {
    Random random = new Random(0);
    Map<String, Double> bytes = new HashMap<>();
    List<Event> requests =
        new Requests(new Dimensions(items, 1, true), new Phases(REQUESTS, 0), 0.9)
            .ids(0)
            .limit(REQUESTS)
            .map(
                id ->
                    new SizedCaches.Request(
                            id,
                            bytes.computeIfAbsent(
                                id, any -> Math.ceil(StrictMath.exp(random.nextGaussian(8, 1)))))
                        .event(1))
            .toList();
    List<byte[]> priced = requests.stream().map(this::encode).toList();
    List<byte[]> plain =
        requests.stream().map(each -> encode(TenantRun.event(each.getReward()))).toList();
    double[] with = new double[RUNS];
    double[] without = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      with[run] = micros(Configure.newBuilder().setBudget(3e6), priced);
      without[run] = micros(Configure.newBuilder().setSize(held), plain);
    }
    Arrays.sort(with);
    Arrays.sort(without);
    Sheet.row(
        bytes.size() + " objects, " + held + " held",
        "with costs %.2f  without %.2f  ratio %.2f",
        with[RUNS / 2],
        without[RUNS / 2],
        with[RUNS / 2] / without[RUNS / 2]);
  }

  private byte[] encode(Event event) {
    event.setTenant("quality");
    return events.encode(event, Format.AVRO);
  }

  private double micros(Configure.Builder configure, List<byte[]> requests) {
    TenantRun run = new TenantRun(configure.setEmit("changes").build());
    held = 0;
    Consumer<Decision> send =
        decision -> {
          held += decision.getAdded().size() - decision.getRemoved().size();
          decisions.encode(decision, Format.AVRO);
        };
    Consumer<byte[]> serve = request -> run.apply(events.decodeInPlace(request), send);
    requests.subList(0, REQUESTS / 2).forEach(serve);
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    requests.subList(REQUESTS / 2, REQUESTS).forEach(serve);
    long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
    return nanos / 1e3 / (REQUESTS / 2.0);
  }
}
