package dev.shortlist.cli.paper;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The paper's Table 2: each learner's average reward over F*, at its best setting in hindsight. */
final class RewardTable {
  private static final String ROW = "  %-14s %6s %6s %6s %7s %10s %11s  %s";

  private RewardTable() {}

  /** Hands over the table's lines, each as soon as it is measured. */
  static void print(Path folder, Consumer<String> lines) {
    List<Case> cases = CaseFolder.read(folder);
    lines.accept(
        "Average reward / F* after round T/3, 2T/3 and T: the mean of "
            + Trial.SEEDS
            + " seeds, at the best setting.");
    for (Case each : cases) {
      lines.accept("");
      lines.accept(
          String.format(
              Locale.ROOT,
              "%s: T = %d, F* = %.6g",
              Text.escape(each.name()),
              each.rewards().size(),
              each.optimum()));
      lines.accept(
          ROW.formatted("learner", "T/3", "2T/3", "T", "sd", "published", "difference", "setting"));
      for (Grid grid : Grid.values()) {
        if (grid.suits(each.configure())) {
          lines.accept(row(each, grid));
        }
      }
    }
  }

  private static String row(Case each, Grid grid) {
    Trial best = tune(each, grid);
    double[] ratio = Arrays.stream(best.mean()).map(mean -> mean / each.optimum()).toArray();
    int last = ratio.length - 1;
    Double published = each.published().get(grid.type);
    return ROW.formatted(
            grid.type,
            figure(ratio[ratio.length / 3]),
            figure(ratio[2 * ratio.length / 3]),
            figure(ratio[last]),
            figure(best.deviation()[last] / each.optimum()),
            published == null ? "-" : figure(published),
            published == null ? "-" : String.format(Locale.ROOT, "%+.3f", ratio[last] - published),
            best.setting())
        .stripTrailing();
  }

  /** Of equally good settings, the first in the grid wins. */
  private static Trial tune(Case each, Grid grid) {
    try {
      return grid.settings().parallelStream()
          .map(learner -> new Trial(each.configure(), learner, each.rewards()))
          .reduce((best, next) -> next.last() > best.last() ? next : best)
          .orElseThrow();
    } catch (CommandException e) {
      throw new CommandException(each.name() + ", " + grid.type + ": " + ErrorLine.of(e), e);
    }
  }

  private static String figure(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }
}
