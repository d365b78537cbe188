package dev.shortlist.cli.evaluate;

import dev.shortlist.cli.report.ContextFindings;
import dev.shortlist.cli.report.LagFindings;
import dev.shortlist.cli.report.LeftOut;
import dev.shortlist.cli.report.LogFindings;
import dev.shortlist.cli.report.Standings;
import dev.shortlist.cli.report.TrafficColumns;
import dev.shortlist.codec.Text;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.evaluation.TenantReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A tenant's evaluation as a table for a terminal. */
final class EvaluationTable {
  private EvaluationTable() {}

  static List<String> lines(TenantReport report, LeftOut leftOut) {
    List<String> lines = new ArrayList<>();
    LogReport log = report.log();
    if (log == null || report.rounds() > 0) {
      lines.add(Text.escape(report.tenant()) + ": " + optimum(report));
    } else {
      estimates(report.tenant(), log, leftOut, lines);
    }
    if (report.stretches() > 1) {
      lines.add(
          format(
              "  The constraint changes: each of %,d stretches has its own optimum.",
              report.stretches()));
    }
    if (report.outcomesLeftOut() > 0) {
      lines.add(
          format(
              "  Outcomes left out, as they cannot score another set: %,d.",
              report.outcomesLeftOut()));
    }
    Standings standings = new Standings(report);
    if (standings.scored()) {
      headline(standings.headline(), leftOut, lines);
      table(Stream.concat(report.learners().stream(), report.rivals().stream()).toList(), lines);
    } else if (log == null || report.rounds() > 0) {
      warn(leftOut, lines);
    }
    if (report.context() != null) {
      lines.add("  " + ContextFindings.ofRewards(report.context()));
    }
    LagFindings.lines(report).forEach(line -> lines.add(Text.escape("  " + line)));
    skipped(report.skipped(), lines);
    if (log != null && report.rounds() > 0) {
      estimates(report.tenant(), log, leftOut, lines);
    }
    lines.add("");
    return lines;
  }

  private static void headline(String finding, LeftOut leftOut, List<String> lines) {
    lines.add(Text.escape("  " + finding));
    warn(leftOut, lines);
  }

  private static void warn(LeftOut leftOut, List<String> lines) {
    leftOut.lines().forEach(line -> lines.add(Text.escape("  ! " + line)));
  }

  private static void skipped(List<TenantReport.Skipped> all, List<String> lines) {
    for (TenantReport.Skipped skipped : all) {
      lines.add(Text.escape("  " + skipped.label() + " was skipped: " + skipped.reason()));
    }
  }

  private static void estimates(String tenant, LogReport log, LeftOut leftOut, List<String> lines) {
    LogFindings findings = new LogFindings(log);
    lines.add(Text.escape(tenant + ": " + findings.summary()));
    headline(findings.headline(), leftOut, lines);
    if (log.context() != null) {
      lines.add("  " + ContextFindings.ofLog(log, log.context()));
    }
    findings.rivals().ifPresent(rivals -> lines.add(Text.escape("  " + rivals)));
    List<List<String>> rows = new ArrayList<>();
    rows.add(LogFindings.COLUMNS.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList());
    findings.rows().forEach(row -> rows.add(row.stream().map(Text::escape).toList()));
    String pattern =
        IntStream.range(0, LogFindings.COLUMNS.size())
            .mapToObj(
                i ->
                    (i == 0 ? "  %-" : "  %")
                        + rows.stream().mapToInt(row -> row.get(i).length()).reduce(1, Math::max)
                        + "s")
            .collect(Collectors.joining());
    rows.forEach(row -> lines.add(format(pattern, row.toArray())));

    findings.warnings().forEach(warning -> lines.add(Text.escape("  " + warning)));
    lines.add("  " + LogFindings.METHOD);
    skipped(log.skipped(), lines);
  }

  private static void table(List<LearnerReport> learners, List<String> lines) {
    int width =
        learners.stream().mapToInt(l -> Text.escape(l.label()).length()).reduce(7, Math::max);
    String row = "  %-" + width + "s  %12s  %10s  %7s  %12s  %13s%s";
    lines.add(
        format(
            row,
            "learner",
            "reward/round",
            "deviation",
            "of F*",
            "regret/round",
            "changes/round",
            traffic(learners.get(0), (heading, figure) -> heading.toLowerCase(Locale.ROOT))));
    for (LearnerReport learner : learners) {
      lines.add(
          format(
              row,
              Text.escape(learner.label()),
              format("%.4g", learner.mean()),
              learner.seeds() > 1 ? format("%.2g", learner.deviation()) : "-",
              format("%.1f%%", 100 * learner.share()),
              format("%.3g", learner.regret()),
              format("%.2f", learner.changes()),
              traffic(learner, (heading, figure) -> format("%.3f", figure))));
    }
  }

  private static String traffic(LearnerReport learner, BiFunction<String, Double, String> cell) {
    StringBuilder cells = new StringBuilder();
    TrafficColumns.of(learner)
        .forEach(
            (heading, figure) ->
                cells.append(
                    format(
                        "  %" + Math.max(7, heading.length()) + "s", cell.apply(heading, figure))));
    return cells.toString();
  }

  private static String optimum(TenantReport report) {
    if (report.rounds() == 0) {
      return "no rewards, so nothing to compare";
    }
    Optimum optimum = report.optimum();
    return format(
            "%,d round%s, hindsight optimum F* ", report.rounds(), report.rounds() == 1 ? "" : "s")
        + (optimum.exact()
            ? format("= %.6g per round (certified)", optimum.value())
            : format(
                "between %.8g and %.8g per round (the table uses the upper)",
                optimum.lower(), optimum.upper()));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
