package dev.shortlist.benchmarks.library;

import dev.shortlist.benchmarks.Sheet;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the library's JMH benchmarks, and prints the ratios of docs/performance.md. */
@Command(
    name = "benchmarks/run library",
    mixinStandardHelpOptions = true,
    description = "Measures the library's time and memory.")
public final class LibraryBenchmark implements Callable<Integer> {
  @Option(
      names = "--cases",
      paramLabel = "FOLDER",
      description = "The paper's cases; see docs/paper.md.")
  private @Nullable Path folder;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      defaultValue = "5",
      description = "Seconds measured for each load. Default: 5.")
  private int iterations;

  private final Map<String, Statistics> times = new TreeMap<>();

  private LibraryBenchmark() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new LibraryBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws RunnerException {
    Sheet.heading(
        "microseconds an event for one tenant, with the standard deviation over the iterations");
    run(options(PerEvent.class));
    ratio("items-1000000", "items-1000");
    ratio("even-1000000", "even-1000");
    ratio("cache-1000", "cache-10");
    if (folder == null) {
      Sheet.heading("the paper's data sets are skipped; give --cases FOLDER");
    } else {
      Sheet.heading("microseconds a round on the paper's data sets");
      run(options(PaperRound.class).param("folder", folder.toString()));
      ratio("epinions-solver", "epinions-oga");
    }
    Footprint.measure();
    return 0;
  }

  private ChainedOptionsBuilder options(Class<?> benchmark) {
    return new OptionsBuilder()
        .include(benchmark.getName())
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(1)
        // A growing heap would time the first touch of its pages, which is slow in a virtual
        // machine.
        .jvmArgsAppend("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
        // On few cores the JIT is at work for that long, which would hide the differences.
        .warmupIterations(10)
        .warmupTime(TimeValue.seconds(1))
        .measurementIterations(iterations)
        .measurementTime(TimeValue.seconds(1))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private void run(ChainedOptionsBuilder options) throws RunnerException {
    for (RunResult result : new Runner(options.build()).run()) {
      String load = result.getParams().getParam("load");
      Statistics time = result.getPrimaryResult().getStatistics();
      times.put(load, time);
      Sheet.row(load, "%.2f +-%.2f", time.getMean(), time.getStandardDeviation());
    }
  }

  private void ratio(String slower, String faster) {
    Statistics top = Objects.requireNonNull(times.get(slower));
    Statistics bottom = Objects.requireNonNull(times.get(faster));
    double ratio = top.getMean() / bottom.getMean();
    double spread =
        ratio
            * Math.hypot(
                top.getStandardDeviation() / top.getMean(),
                bottom.getStandardDeviation() / bottom.getMean());
    Sheet.row(slower + " / " + faster, "%.2f +-%.2f", ratio, spread);
  }
}
