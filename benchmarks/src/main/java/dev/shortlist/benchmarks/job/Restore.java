package dev.shortlist.benchmarks.job;

import dev.shortlist.benchmarks.Sheet;

/** The time from submitting a job with a large savepoint until a hundred tenants have answered. */
final class Restore {
  private static final int TENANTS = 16_000;

  private Restore() {}

  static void measure(Rig rig) throws Exception {
    LoadRecords traffic = LoadRecords.standard("auto");
    String events = rig.newTopic();
    String[] options = {"--checkpoint-interval=14min", "--delivery=at-least-once"};
    try (var producer = rig.producer(5)) {
      traffic.configure(producer, events, TENANTS);
      RunningJob first = rig.shortlist(events, options);
      first.awaitWritten(TENANTS);
      long bytes = rig.suspend(first);
      for (int tenant = 0; tenant < 100; tenant++) {
        traffic.visit(producer, events, tenant);
      }
      producer.flush();
      long began = System.nanoTime();
      try (RunningJob second = rig.shortlist(events, options)) {
        second.awaitWritten(100);
        Sheet.row(
            "hashmap", "%,d MB in %.1f s", bytes / 1_000_000, (System.nanoTime() - began) / 1e9);
      }
    }
  }
}
