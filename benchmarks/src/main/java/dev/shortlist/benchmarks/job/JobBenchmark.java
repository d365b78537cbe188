package dev.shortlist.benchmarks.job;

import dev.shortlist.benchmarks.Sheet;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** Prints the whole job's figures of docs/performance.md. */
@Command(name = "benchmarks/run job", description = "Measures the whole job over a real broker.")
public final class JobBenchmark implements Callable<Integer> {
  enum Section {
    THROUGHPUT,
    PARALLELISM,
    ROCKSDB,
    LATENCY,
    TOPICS,
    PEER,
    TOPN,
    DRIFT,
    JSON,
    CONFLUENT,
    BUDGET,
    CLICKS,
    CONTEXT,
    CACHE,
    CATALOGUE,
    RESTORE,
    TENANTS
  }

  @Parameters(
      paramLabel = "SECTION",
      description = "Any of ${COMPLETION-CANDIDATES}, in either case. Default: all.")
  private List<Section> sections = List.of(Section.values());

  @Mixin private Plan plan = new Plan();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private @Nullable Throughput standard;
  private double fullLoad;

  private JobBenchmark() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new JobBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    if (plan.windows < 1 || plan.backlog < 1_000_000 || plan.checkpointInterval.toMillis() < 10) {
      throw new ParameterException(
          new CommandLine(new JobBenchmark()),
          "give --windows 1 or more, --backlog 1000000 or more, and --checkpoint-interval 10ms or more");
    }

    Sheet.heading("The whole job: median (least to most) of " + plan.windows + " windows");
    Sheet.row(
        "machine",
        "%d cores, %,d MB of heap",
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory() >> 20);

    Sheet.row("checkpoint interval", "%,d ms", plan.checkpointInterval.toMillis());
    try (var rig = new Rig()) {
      for (Section section : sections) {
        measure(section, rig);
      }
    }
    return 0;
  }

  private void measure(Section section, Rig rig) throws Exception {
    switch (section) {
      case THROUGHPUT -> {
        Sheet.heading("The standard load against a pass-through job");
        Throughput load = standard(rig);
        fullLoad = load.compare(load.shortlist(), load.passThrough());
      }
      case PARALLELISM -> {
        Sheet.heading("Parallelism 2 against 1");
        Throughput load = standard(rig);
        load.compare(load.shortlist(), load.shortlist("--parallelism=1"));
      }
      case ROCKSDB -> {
        Sheet.heading("RocksDB against hashmap");
        Throughput load = standard(rig);
        Throughput.Job cached = load.shortlist("--state-backend=rocksdb");
        load.compare(cached, load.shortlist());
        Sheet.heading("RocksDB with a cache for a tenth of the tenants, against all cached");
        load.compare(load.shortlist("--state-backend=rocksdb", "--tenant-cache=22m"), cached);
      }
      case LATENCY -> {
        double perSecond = (fullLoad > 0 ? fullLoad : standard(rig).shortlist().rate()) / 3;
        Sheet.heading("Latency at a third of full load");
        Sheet.row("load", "%,.0f events/s", perSecond);
        var latency = new Latency(rig, LoadRecords.standard("auto"), plan, perSecond);
        latency.compare("at-least-once");
        latency.compare("exactly-once");
      }
      case TOPICS -> {
        Sheet.heading("With a current and a snapshot topic against without");
        standard(rig).compare(standard(rig).shortlist(), standard(rig).decisionsOnly());
      }
      case PEER -> {
        Sheet.heading("The standard load against a plain Top-N job");
        standard(rig).compare(standard(rig).shortlist(), standard(rig).plainTopN());
      }
      case DRIFT -> againstPassThrough("A drifting load", rig, LoadRecords.drifting());
      case JSON -> againstPassThrough("The standard load in JSON", rig, LoadRecords.json());
      case CONFLUENT -> {
        try (var registry = new FixedRegistry()) {
          againstPassThrough(
              "The standard load in Confluent's framing", rig, LoadRecords.confluent(registry));
        }
      }
      case BUDGET ->
          againstPassThrough("The standard load under a budget", rig, LoadRecords.budgeted());
      case TOPN -> {
        Sheet.heading("topN against auto");
        var topN = new Throughput(rig, LoadRecords.standard("topN"), plan);
        topN.compare(topN.shortlist(), standard(rig).shortlist());
        topN.discard();
      }
      case CLICKS -> againstPassThrough("Impressions and clicks", rig, LoadRecords.clicks());
      case CONTEXT ->
          againstPassThrough(
              "Clicks with five attributes of context", rig, LoadRecords.audiences());
      case CACHE -> againstPassThrough("Caches of 1,000", rig, LoadRecords.cache());
      case CATALOGUE -> {
        Sheet.heading("500 tenants of 20,000 items against 200, with the same events");
        var large = new Throughput(rig, LoadRecords.rewards(500, 20_000, 200, "auto"), plan);
        var small = new Throughput(rig, LoadRecords.rewards(500, 200, 200, "auto"), plan);
        large.compare(large.shortlist(), small.shortlist());
        large.discard();
        small.discard();
      }
      case RESTORE -> {
        Sheet.heading("A restore, until the first decisions");
        Restore.measure(rig);
      }
      case TENANTS -> {
        Sheet.heading("100,000 small tenants against 10,000");
        ManyTenants.compare(rig, plan);
      }
    }
  }

  private Throughput standard(Rig rig) throws Exception {
    if (standard == null) {
      standard = new Throughput(rig, LoadRecords.standard("auto"), plan);
      standard.warmUp();
    }
    return standard;
  }

  private void againstPassThrough(String load, Rig rig, LoadRecords traffic) throws Exception {
    Sheet.heading(load + " against a pass-through job");
    var rates = new Throughput(rig, traffic, plan);
    rates.compare(rates.shortlist(), rates.passThrough());
    rates.discard();
  }
}
