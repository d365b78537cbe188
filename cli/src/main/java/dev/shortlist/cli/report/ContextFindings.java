package dev.shortlist.cli.report;

import dev.shortlist.evaluation.ContextReport;
import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.LogReport.Entry;
import java.util.OptionalDouble;

/** What context adds, in plain words for any medium. */
public final class ContextFindings {
  private ContextFindings() {}

  /** Returns how much more the first figure is, where 0.05 is 5%, unless the second is 0. */
  public static OptionalDouble gain(double personal, double shared) {
    double gain = personal / shared - 1;
    return Double.isFinite(gain) ? OptionalDouble.of(gain) : OptionalDouble.empty();
  }

  /** Returns whether both estimates are judged, and their intervals lie apart. */
  public static boolean tellsApart(ContextReport<Entry> context) {
    Estimate personal = context.personal().estimate();
    Estimate shared = context.shared().estimate();
    return isJudged(context) && (personal.low() > shared.high() || personal.high() < shared.low());
  }

  /** Returns the finding from rewards. */
  public static String ofRewards(ContextReport<Double> context) {
    return verdict(context.personal(), context.shared(), "")
        + ": auto earned "
        + both(Wording.number(context.personal()), "a round", Wording.number(context.shared()));
  }

  /** Returns the finding from a log. It names a gain only where the intervals lie apart. */
  public static String ofLog(LogReport log, ContextReport<Entry> context) {
    if (!isJudged(context)) {
      return "This log cannot tell what context adds: it shows too few of auto's choices. Log some visits with a shelf drawn at random.";
    }
    LogFindings findings = new LogFindings(log);
    Estimate personal = context.personal().estimate();
    Estimate shared = context.shared().estimate();
    return (tellsApart(context)
            ? findings.hedged(verdict(personal.value(), shared.value(), "about "))
            : "This log cannot tell what context adds, since the intervals overlap")
        + ": auto would have earned "
        + both(findings.withInterval(personal), "per shown item", findings.withInterval(shared));
  }

  private static boolean isJudged(ContextReport<Entry> context) {
    return context.personal().judged() && context.shared().judged();
  }

  private static String verdict(double personal, double shared, String about) {
    OptionalDouble gain = gain(personal, shared);
    if (gain.isEmpty()) {
      return personal > 0 ? "Context adds all that is earned" : "Context adds nothing";
    }
    return (personal < shared ? "Context costs " : "Context adds ")
        + about
        + Wording.percent(Math.abs(gain.getAsDouble()));
  }

  private static String both(String personal, String unit, String shared) {
    return "%s %s with a shelf for each visitor, and %s with one for everybody."
        .formatted(personal, unit, shared);
  }
}
