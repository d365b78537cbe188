package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the figures for budgets in docs/results.md. */
@Command(
    name = "benchmarks/run budgets",
    description = "Measures the default learner on items with costs.")
public final class BudgetsBenchmark implements Runnable {
  enum Section {
    CACHES,
    BASKETS,
    TIME
  }

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "Holds sized-*.txt.gz and priced-*.txt.gz; see docs/results.md.")
  private @Nullable Path data;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  @Parameters(paramLabel = "SECTION", description = "caches, baskets or time. Default: all.")
  private Set<Section> sections = EnumSet.allOf(Section.class);

  private BudgetsBenchmark() {}

  /** Exits with 0 once all is measured. */
  public static void main(String[] args) {
    QualityBenchmark.execute(new BudgetsBenchmark(), args);
  }

  @Override
  public void run() {
    for (Section section : EnumSet.copyOf(sections)) {
      if (section == Section.TIME) {
        RequestTime.measure();
      } else if (data == null) {
        Sheet.row("skipped", "give --data FOLDER");
      } else if (section == Section.CACHES) {
        SizedCaches.measure(data);
      } else {
        PricedBaskets.measure(data);
      }
    }
  }
}
