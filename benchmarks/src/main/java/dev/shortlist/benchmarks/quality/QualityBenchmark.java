package dev.shortlist.benchmarks.quality;

import dev.shortlist.cli.paper.Case;
import dev.shortlist.cli.paper.CaseFolder;
import dev.shortlist.common.CommandException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the figures of docs/results.md. */
@Command(
    name = "benchmarks/run quality",
    description = "Measures how well the default learner chooses.")
public final class QualityBenchmark implements Runnable {
  enum Section {
    SHELVES,
    TRACES,
    LAG,
    HEAVY,
    CASES,
    SHIFTS,
    TRAPS,
    STICKY,
    OUTCOMES,
    CACHE,
    OVERLAP
  }

  @Option(
      names = "--cases",
      paramLabel = "FOLDER",
      description = "The paper's cases; see docs/paper.md.")
  private @Nullable Path folder;

  @Option(
      names = "--real",
      paramLabel = "FOLDER",
      description =
          "Real streams: events as *.jsonl.gz, and traces as *.txt.gz; see docs/results.md.")
  private @Nullable Path real;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  @Parameters(
      paramLabel = "SECTION",
      description =
          "shelves, traces, lag, heavy, cases, shifts, traps, sticky, outcomes, cache or overlap. Default: all.")
  private Set<Section> sections = EnumSet.allOf(Section.class);

  private QualityBenchmark() {}

  /** Exits with 0 once all is measured. */
  public static void main(String[] args) {
    execute(new QualityBenchmark(), args);
  }

  /** Runs a command with sections, and exits. */
  static void execute(Runnable benchmark, String[] args) {
    System.exit(
        new CommandLine(benchmark)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  if (!(e instanceof CommandException)) {
                    throw e;
                  }
                  command.getErr().println(e.getMessage());
                  return 1;
                })
            .execute(args));
  }

  @Override
  public void run() {
    List<Case> cases = folder == null ? List.of() : CaseFolder.read(folder);
    for (Section section : EnumSet.copyOf(sections)) {
      Runnable measurement =
          switch (section) {
            case SHELVES -> () -> Shelves.measure(real);
            case TRACES -> () -> Caches.measureTraces(real);
            case LAG -> () -> LateSets.measure(real);
            case HEAVY -> () -> HeavyOverlap.measure(cases);
            case CASES -> () -> PublishedCases.measure(cases);
            case SHIFTS -> Shifts::measure;
            case TRAPS -> Traps::measure;
            case STICKY -> Steadiness::measure;
            case OUTCOMES -> () -> LateOutcomes.measure(cases);
            case CACHE -> Caches::measureZipf;
            case OVERLAP -> Overlap::measure;
          };
      measurement.run();
    }
  }
}
