package dev.shortlist.cli.demo;

import dev.shortlist.schema.Decision;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** One scenario's table, printed a row at a time. The first learner's set stands beside it. */
final class Scoreboard {
  private static final String LABEL = "  %-10s";
  private static final String FIGURE = "%9.2f";

  private final PrintWriter out;
  private List<Decision> previous = List.of();
  private int rounds;

  /** Prints the description and the table's head. */
  Scoreboard(PrintWriter out, List<String> learners, String description) {
    this.out = out;
    out.printf("%n%s%n%n", description);
    out.printf(LABEL + "    %s%n", "", "reward per round");
    out.printf(LABEL, "rounds");
    learners.forEach(learner -> out.printf("%9s", learner));
    out.printf("    then %s chooses%n", learners.get(0));
    out.flush();
  }

  /** Shows the rounds since the last row, given each learner's decision after them. */
  void row(int lastRound, List<Decision> decisions) {
    out.printf(LABEL, (rounds + 1) + "-" + lastRound);
    for (int i = 0; i < decisions.size(); i++) {
      double before = previous.isEmpty() ? 0 : previous.get(i).getTotalEarned();
      out.printf(
          Locale.ROOT, FIGURE, (decisions.get(i).getTotalEarned() - before) / (lastRound - rounds));
    }
    out.println("    " + String.join(", ", decisions.get(0).getItems()));
    out.flush();
    previous = decisions;
    rounds = lastRound;
  }

  void end() {
    out.printf(LABEL, "all");
    previous.forEach(last -> out.printf(Locale.ROOT, FIGURE, last.getTotalEarned() / rounds));
    out.println();
    out.flush();
  }
}
