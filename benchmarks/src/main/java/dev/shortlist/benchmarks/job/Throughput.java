package dev.shortlist.benchmarks.job;

import dev.shortlist.benchmarks.Sheet;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Events a second, of jobs that work through one load's backlog. */
final class Throughput {
  /** Past this share of the backlog, the shorter partition may have run out. */
  private static final double USABLE = 0.8;

  private static final int WARM_UP_EVENTS = 100_000;
  private static final Duration WARM_UP = Duration.ofSeconds(12);

  private final Rig rig;
  private final LoadRecords traffic;
  private final Plan plan;
  private final String topic;

  /** A job that can be started on this backlog again and again. */
  final class Job {
    private final String name;
    private final Callable<RunningJob> start;
    private String checkpoint = "";

    private Job(String name, Callable<RunningJob> start) {
      this.name = name;
      this.start = start;
    }

    /** Starts the job, and returns its events a second in one window. */
    double rate() throws Exception {
      try (RunningJob job = start.call()) {
        while (read(job) < WARM_UP_EVENTS) {
          Thread.sleep(100);
        }
        long warm = System.nanoTime() + WARM_UP.toNanos();
        while (System.nanoTime() - warm < 0 && read(job) < USABLE * plan.backlog / 3) {
          Thread.sleep(200);
        }
        long from = read(job);
        long began = System.nanoTime();
        long to = from;
        // A job that is too fast for the backlog gets fewer whole checkpoint intervals.
        for (long left = plan.window().dividedBy(plan.checkpointInterval);
            left > 0 && to + (to - from) / 2 < USABLE * plan.backlog;
            left--) {
          Thread.sleep(plan.checkpointInterval.toMillis());
          to = read(job);
        }
        double rate = (to - from) * 1e9 / (System.nanoTime() - began);
        if (to == from || to > USABLE * plan.backlog) {
          throw new IllegalStateException(
              name + " ran out of events within one window; raise --backlog");
        }
        checkpoint = job.lastCheckpoints();
        return rate;
      }
    }
  }

  Throughput(Rig rig, LoadRecords traffic, Plan plan) throws InterruptedException {
    this.rig = rig;
    this.traffic = traffic;
    this.plan = plan;
    topic = rig.newTopic();
    try (var producer = rig.producer(50)) {
      traffic.configure(producer, topic, traffic.tenants);
      for (int sent = 0; sent < plan.backlog; ) {
        sent += traffic.visit(producer, topic, traffic.nextTenant());
      }
    }
  }

  Job passThrough() {
    int bytes = traffic.decisionBytes();
    return new Job("pass-through", () -> rig.passThrough(bytes, topic, options()));
  }

  Job plainTopN() {
    return new Job("plain Top-N", () -> rig.mapping(new PlainTopN(), topic, options()));
  }

  /** Shortlist as {@code local} runs it, but for these options. */
  Job shortlist(String... own) {
    return new Job(
        ("Shortlist " + String.join(" ", own)).strip(), () -> rig.likeLocal(topic, options(own)));
  }

  Job decisionsOnly() {
    return new Job("Shortlist, decisions only", () -> rig.shortlist(topic, options()));
  }

  private String[] options(String... own) {
    return plan.options(
        Stream.concat(Stream.of(own), traffic.options().stream()).toArray(String[]::new));
  }

  /**
   * Prints one job's rate against another's, and returns the first's. They take turns, as both the
   * machine's speed and the JIT's progress change within minutes.
   */
  double compare(Job measured, Job against) throws Exception {
    double[] theirs = new double[plan.windows];
    double[] ours = new double[plan.windows];
    double[] ratios = new double[plan.windows];
    for (int turn = 0; turn < plan.windows; turn++) {
      theirs[turn] = against.rate();
      ours[turn] = measured.rate();
      ratios[turn] = ours[turn] / theirs[turn];
    }
    Sheet.row(against.name, "%s events/s, %s", Spread.of(theirs).show(0), against.checkpoint);
    Sheet.row(measured.name, "%s events/s, %s", Spread.of(ours).show(0), measured.checkpoint);
    Sheet.row("ratio", "%s", Spread.of(ratios).show(2));
    return Spread.of(ours).median();
  }

  /**
   * Runs both jobs for a while. On few cores the JIT needs a minute for Kafka and Flink, which
   * would count against whichever job came first.
   */
  void warmUp() throws Exception {
    runFor(plan.warmUp.dividedBy(2), passThrough().start);
    runFor(plan.warmUp.dividedBy(2), shortlist().start);
  }

  private void runFor(Duration time, Callable<RunningJob> start) throws Exception {
    for (long end = System.nanoTime() + time.toNanos(); System.nanoTime() - end < 0; ) {
      try (RunningJob job = start.call()) {
        while (System.nanoTime() - end < 0 && read(job) < USABLE * plan.backlog) {
          Thread.sleep(200);
        }
      }
    }
  }

  /** Frees the backlog's disk. */
  void discard() throws Exception {
    rig.deleteTopic(topic);
  }

  /** Returns how many events the job has read. Its consumers are the only ones in this process. */
  private static long read(RunningJob job) throws JMException {
    job.checkRunning();
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    long read = 0;
    for (ObjectName consumer :
        beans.queryNames(
            new ObjectName("kafka.consumer:type=consumer-fetch-manager-metrics,client-id=*"),
            null)) {
      try {
        read += ((Number) beans.getAttribute(consumer, "records-consumed-total")).longValue();
      } catch (JMException e) {
        // A consumer that only looks up offsets has come or gone meanwhile.
      }
    }
    return read;
  }
}
