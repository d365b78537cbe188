package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;

/** Prints the figures for visitors who differ in docs/results.md. */
public final class PeopleBenchmark {
  private PeopleBenchmark() {}

  /** Takes the folder of the real streams, or nothing. */
  public static void main(String[] args) throws IOException {
    if (args.length != 0 && (args.length != 2 || !args[0].equals("--real"))) {
      System.err.println("usage: benchmarks/run people [--real FOLDER]");
      System.exit(2);
    }
    Sheet.heading("people: with what is known of visitors or items, and then without; ten seeds");
    for (Crowd crowd : Crowd.values()) {
      row(crowd.label, crowd::share);
    }
    row("news", (known, seed) -> new News(1, known, seed).share());
    row("news, four kinds of reader", (known, seed) -> new News(4, known, seed).share());
    for (String name :
        args.length == 0
            ? List.<String>of()
            : List.of("tools", "letters", "noise", "films", "gifts")) {
      People people =
          new People(
              Path.of(args[1], "people-" + name + ".jsonl.gz"),
              name.equals("tools") || name.equals("letters") ? 3 : 5);
      row(name + ", clicks a visit", people::clicks);
      row(name + ", pleased by rewards", people::rewards);
    }
  }

  private static void row(String label, BiFunction<Boolean, Integer, Double> run) {
    List<Sample> both =
        Sample.overSeeds(seed -> new double[] {run.apply(true, seed), run.apply(false, seed)});
    Sheet.row(label, "%-17s %s", both.get(0), both.get(1));
  }
}
