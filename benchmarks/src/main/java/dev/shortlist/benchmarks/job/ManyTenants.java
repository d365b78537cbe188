package dev.shortlist.benchmarks.job;

import dev.shortlist.benchmarks.Sheet;
import java.lang.management.ManagementFactory;

/**
 * What small tenants add to the live heap, and a checkpoint's time when all of them have changed.
 */
final class ManyTenants {
  private static final int ITEMS = 50;

  private record Cost(Spread megabytes, Spread checkpointMillis) {}

  private ManyTenants() {}

  static void compare(Rig rig, Plan plan) throws Exception {
    var traffic = LoadRecords.rewards(1, ITEMS, ITEMS, "auto");
    // The larger goes first, so that code not yet compiled cannot flatter the ratio.
    Cost many = measure(rig, traffic, 100_000, plan.windows);
    Cost few = measure(rig, traffic, 10_000, plan.windows);
    Spread heap = many.megabytes.over(few.megabytes);
    Spread time = many.checkpointMillis.over(few.checkpointMillis);
    Sheet.row("heap", "%s", heap.show(1));
    Sheet.row("checkpoint time", "%s", time.show(1));
  }

  private static Cost measure(Rig rig, LoadRecords traffic, int tenants, int repeats)
      throws Exception {
    double[] megabytes = new double[repeats];
    double[] millis = new double[repeats];
    String events = rig.newTopic();
    // Without transactions there are no markers, so the offsets count the decisions exactly.
    try (RunningJob job =
        rig.shortlist(
            events,
            "--checkpoint-interval=14min",
            "--delivery=at-least-once",
            "--tenant-cache=1500m")) {
      try (var producer = rig.producer(5)) {
        traffic.configure(producer, events, 1);
      }
      job.awaitWritten(1);
      long empty = liveHeap();
      try (var producer = rig.producer(5)) {
        traffic.configure(producer, events, tenants);
      }
      for (int round = 0; round <= repeats; round++) {
        try (var producer = rig.producer(5)) {
          for (int tenant = 0; tenant < tenants; tenant++) {
            traffic.visit(producer, events, tenant);
          }
        }
        job.awaitWritten(1 + (round + 2L) * tenants);
        double seconds = job.checkpoint();
        if (round > 0) {
          millis[round - 1] = seconds * 1e3;
          megabytes[round - 1] = (liveHeap() - empty) / 1e6;
        }
      }
    }
    var cost = new Cost(Spread.of(megabytes), Spread.of(millis));
    Sheet.row(
        tenants + " tenants",
        "%s MB, checkpoint in %s ms",
        cost.megabytes.show(0),
        cost.checkpointMillis.show(0));
    return cost;
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
