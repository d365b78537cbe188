package dev.shortlist.benchmarks.job;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.benchmarks.StandardLoad;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The time from when an event was due to be sent until a read-committed consumer has its decision.
 * Counting from the schedule, a stall of the sender hides nothing. A tenant's nth decision answers
 * its nth event, so the records need carry no time.
 */
final class Latency {
  private static final int WARM_UP_SECONDS = 5;
  private static final int LEAD_IN_EVENTS = 200_000;

  private final Rig rig;
  private final LoadRecords traffic;
  private final Plan plan;
  private final double perSecond;
  private final int warmUp;
  private final int perWindow;
  private final int[] tenants;

  Latency(Rig rig, LoadRecords traffic, Plan plan, double perSecond) {
    this.rig = rig;
    this.traffic = traffic;
    this.plan = plan;
    this.perSecond = perSecond;
    warmUp = (int) (perSecond * WARM_UP_SECONDS);
    perWindow = (int) (perSecond * plan.window().toMillis() / 1000);
    tenants = new int[warmUp + plan.windows * perWindow];
    Arrays.setAll(tenants, event -> traffic.nextTenant());
  }

  void compare(String delivery) throws Exception {
    String[] options = plan.options("--delivery=" + delivery);
    Percentiles floor;
    String events = rig.newTopic();
    // With time to spare, the pass-through job is quickest if it never waits to fill a batch.
    String[] eager =
        delivery.equals("at-least-once")
            ? plan.options("--delivery=" + delivery, "--kafka=linger.ms=0")
            : options;
    try (RunningJob job = rig.passThrough(traffic.decisionBytes(), events, eager)) {
      floor = report("pass-through, " + delivery, measure(job, events));
    }
    events = rig.newTopic();
    try (RunningJob job = rig.likeLocal(events, options)) {
      Percentiles ours = report("Shortlist, " + delivery, measure(job, events));
      Sheet.row(
          "ratio",
          "p50 %.2f, p99 %s",
          ours.median / floor.median,
          ours.p99.over(floor.p99).show(2));
    }
  }

  /** In milliseconds: the median of all events, and each window's 99th percentile. */
  private record Percentiles(double median, Spread p99) {}

  private static Percentiles report(String name, Histogram[] windows) {
    var all = new Histogram(3);
    Arrays.stream(windows).forEach(all::add);
    Spread p99 =
        Spread.of(Arrays.stream(windows).mapToDouble(window -> millis(window, 99)).toArray());
    Sheet.row(
        name, "p50 %,.1f, p99 %s, p99.9 %,.1f ms", millis(all, 50), p99.show(1), millis(all, 99.9));
    return new Percentiles(millis(all, 50), p99);
  }

  private static double millis(Histogram micros, double percentile) {
    return micros.getValueAtPercentile(percentile) / 1e3;
  }

  private Histogram[] measure(RunningJob job, String events) throws Exception {
    try (var producer = rig.producer(0);
        var consumer =
            new KafkaConsumer<>(
                Map.of(
                    "bootstrap.servers",
                    rig.servers(),
                    "isolation.level",
                    "read_committed",
                    "auto.offset.reset",
                    "earliest"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
      traffic.configure(producer, events, StandardLoad.TENANTS);
      for (int i = 0; i < LEAD_IN_EVENTS; i++) {
        traffic.visit(producer, events, traffic.nextTenant());
      }
      int leadIn = StandardLoad.TENANTS + LEAD_IN_EVENTS;
      job.awaitWritten(leadIn);
      job.checkpoint();
      consumer.assign(job.partitions());
      for (int read = 0; read < leadIn; job.checkRunning()) {
        read += consumer.poll(Duration.ofSeconds(1)).count();
      }
      long start = System.nanoTime();
      var sending =
          CompletableFuture.runAsync(
              () -> {
                for (int event = 0; event < tenants.length; event++) {
                  while (System.nanoTime() - start < dueNanos(event)) {
                    LockSupport.parkNanos(500_000);
                  }
                  traffic.visit(producer, events, tenants[event]);
                }
              });
      Histogram[] windows = receive(job, consumer, start);
      sending.join();
      return windows;
    }
  }

  private Histogram[] receive(RunningJob job, KafkaConsumer<byte[], byte[]> consumer, long start) {
    int[] awaited = new int[StandardLoad.TENANTS];
    int[] following = new int[tenants.length];
    for (int event = tenants.length - 1; event >= 0; event--) {
      following[event] = awaited[tenants[event]];
      awaited[tenants[event]] = event;
    }
    Histogram[] windows =
        Stream.generate(() -> new Histogram(3)).limit(plan.windows).toArray(Histogram[]::new);
    for (int read = 0; read < tenants.length; ) {
      var records = consumer.poll(Duration.ofSeconds(1));
      long now = System.nanoTime() - start;
      if (records.isEmpty()) {
        job.checkRunning();
      }
      for (var record : records) {
        int tenant = LoadRecords.tenantOf(record.key());
        int event = awaited[tenant];
        awaited[tenant] = following[event];
        if (event >= warmUp) {
          windows[(event - warmUp) / perWindow].recordValue((now - dueNanos(event)) / 1000);
        }
        read++;
      }
    }
    return windows;
  }

  private long dueNanos(int event) {
    return (long) (event * 1e9 / perSecond);
  }
}
