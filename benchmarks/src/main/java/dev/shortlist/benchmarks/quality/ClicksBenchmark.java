package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.trial.ClosedLoop;
import dev.shortlist.cli.trial.IndependentClicks;
import dev.shortlist.cli.trial.OneClick;
import dev.shortlist.cli.trial.Visitors;
import dev.shortlist.evaluation.Contender;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Prints the figures for clicks in docs/results.md.
 *
 * <p>"4 of 70" is a shelf of 4 from 70 items with random click rates. In the rows with a stream's
 * name, a real user clicks one of the shown items that they like. Standard errors are up to 0.02.
 */
public final class ClicksBenchmark {
  private static final int VISITS = 40_000;
  private static final int BATCH = 50;

  private ClicksBenchmark() {}

  /** Takes the folder of the real streams, or nothing. */
  public static void main(String[] args) {
    if (args.length != 0 && (args.length != 2 || !args[0].equals("--real"))) {
      System.err.println("usage: benchmarks/run clicks [--real FOLDER]");
      System.exit(2);
    }
    Sheet.heading(
        "clicks: the share of the best shelf's, over 40,000 visits in batches of 50, ten seeds");
    Sheet.row("", "%-17s %-17s %s", "auto, impression", "auto, outcome", "thompson");
    rates("4 of 70", 70, 4, 2.5, 60, 0);
    rates("3 of 120", 120, 3, 2, 280, 0);
    rates("8 of 700", 700, 8, 1.2, 60, 0);
    rates("5 of 60, in order", 60, 5, 2, 25, 0, 1.0, 0.55, 0.3, 0.15, 0.1);
    rates("4 of 70, dealt anew halfway", 70, 4, 2.5, 60, 1);
    rates("3 of 20, often clicked", 20, 3, 2, 5, 0);
    rates("6 of 200, skewed", 200, 6, 0.5, 30, 0);
    rates("3 of 30, in order", 30, 3, 3, 40, 0, 1.0, 0.7, 0.4);
    for (String name :
        args.length == 0
            ? List.<String>of()
            : List.of("movielens-100k", "movielens-days", "groceries", "lastfm")) {
      var users = RealStreams.rewards(Path.of(args[1], name + ".jsonl.gz"));
      for (int items : new int[] {100, 1_000}) {
        Visitors visitors = new OneClick(users, new Dimensions(items, 5, false));
        measure(name + ", 5 of " + visitors.configure().getItems().size(), seed -> visitors);
      }
    }
  }

  private static void rates(
      String name,
      int items,
      int size,
      double alpha,
      double beta,
      int shifts,
      Double... attention) {
    measure(
        name,
        seed ->
            new IndependentClicks(
                new Dimensions(items, size, false).ids(),
                size,
                alpha,
                beta,
                List.of(attention),
                new Phases(VISITS, shifts),
                seed));
  }

  private static void measure(String name, IntFunction<Visitors> world) {
    List<Sample> shares =
        Sample.overSeeds(
            seed ->
                new double[] {
                  share(world.apply(seed), "auto", ClosedLoop.Feedback.IMPRESSION, seed),
                  share(world.apply(seed), "auto", ClosedLoop.Feedback.OUTCOME, seed),
                  share(world.apply(seed), "thompson", ClosedLoop.Feedback.IMPRESSION, seed)
                });
    Sheet.row(name, "%-17s %-17s %s", shares.get(0), shares.get(1), shares.get(2));
  }

  private static double share(
      Visitors visitors, String learner, ClosedLoop.Feedback feedback, int seed) {
    return new ClosedLoop(VISITS, BATCH, feedback)
        .run(visitors, Contender.of(learner).learner(), seed)
        .share();
  }
}
