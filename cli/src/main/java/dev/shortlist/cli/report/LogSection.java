package dev.shortlist.cli.report;

import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.TenantReport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The estimates from one tenant's log of clicks, with their intervals drawn on one scale. */
final class LogSection {
  private LogSection() {}

  static void add(LogReport log, LeftOut leftOut, ReportPage page) {
    LogFindings findings = new LogFindings(log);
    page.headline(Wording.escape(findings.headline()), leftOut);
    findings.rivals().ifPresent(page::paragraph);
    page.paragraph("The log has " + findings.summary() + ".");
    if (log.context() != null) {
      page.paragraph(ContextFindings.ofLog(log, log.context()));
    }
    findings.warnings().forEach(page::paragraph);
    List<Estimate> estimates =
        Stream.concat(
                log.learners().stream().map(LogReport.Entry::estimate), Stream.of(log.logged()))
            .toList();
    // The interval of a learner that is not judged would dwarf the others, so it is cut off.
    double scale =
        log.learners().stream()
            .filter(one -> one.estimate().matched() > 0)
            .mapToDouble(one -> one.judged() ? one.estimate().high() : one.estimate().value())
            .reduce(log.logged().high(), Math::max);
    List<List<String>> rows = new ArrayList<>();
    for (List<String> texts : findings.rows()) {
      int row = rows.size();
      List<String> cells = new ArrayList<>(texts.stream().map(Wording::escape).toList());
      String color =
          row < log.learners().size() && log.learners().get(row).judged() ? "c0" : "muted";
      cells.set(1, "<b>" + cells.get(1) + "</b>");
      cells.set(
          3,
          interval(estimates.get(row), scale, color)
              + "<span class=\"share\">"
              + cells.get(3)
              + "</span>");
      rows.add(cells);
    }
    page.markup(Table.html("Estimates from clicks", LogFindings.COLUMNS, rows))
        .markup("<p class=\"note\">" + LogFindings.METHOD);
    for (TenantReport.Skipped skipped : log.skipped()) {
      page.markup(
          "<br>"
              + Wording.escape(skipped.label())
              + " did not run: "
              + Wording.escape(skipped.reason()));
    }
    page.markup("</p>\n");
  }

  private static String interval(Estimate estimate, double scale, String color) {
    return estimate.matched() == 0
        ? ""
        : "<span class=\"bar interval %s\"><i style=\"margin-left:%s%%;width:%s%%\"></i><u style=\"left:%s%%\"></u></span>"
            .formatted(
                color,
                Wording.position(estimate.low() / scale),
                Wording.position((Math.min(scale, estimate.high()) - estimate.low()) / scale),
                Wording.position(estimate.value() / scale));
  }
}
