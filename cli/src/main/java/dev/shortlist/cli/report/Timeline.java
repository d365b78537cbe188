package dev.shortlist.cli.report;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LearnerReport.Chosen;
import dev.shortlist.evaluation.TenantReport;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which items one learner chose when: a row per item, stronger the more it was in the set. */
final class Timeline {
  private static final int MOST_ROWS = 24;
  private static final int MOST_COLUMNS = 60;
  private static final int SHADES = 8;

  private Timeline() {}

  static String html(TenantReport tenant, LearnerReport learner, String color) {
    Windows windows = new Windows(tenant.bucketEnds(), MOST_COLUMNS);
    // In order of when they were held, so that a shift shows as a staircase.
    List<Chosen> rows =
        learner.chosen().stream()
            .limit(MOST_ROWS)
            .sorted(Comparator.comparingDouble(Timeline::centre))
            .toList();
    StringBuilder out = new StringBuilder("<figure class=\"" + color + "\"><figcaption><b>");
    out.append(Wording.escape(Wording.learner(learner.label())) + "</b>")
        .append(rows.size() < learner.itemsEverChosen() ? "The top " + rows.size() + " of " : "")
        .append(Wording.count(learner.itemsEverChosen(), "item") + " ever chosen</figcaption>");
    if (rows.isEmpty()) {
      return out.append("</figure>\n").toString();
    }
    out.append("<div class=\"timeline\">");
    for (Chosen row : rows) {
      out.append("<bdi>" + Wording.escape(row.item()) + "</bdi><svg viewBox=\"0 -.5 ")
          .append(tenant.rounds() + " 1\" preserveAspectRatio=\"none\" aria-hidden=\"true\">")
          .append(
              cells(row, windows) + "</svg><span>" + Wording.percent(row.overall()) + "</span>");
    }
    out.append("<div class=\"axis\">" + Axis.tight(0, tenant.rounds(), true).labelsBelow());
    return out.append("<div class=\"unit\">Round</div></div></div></figure>\n").toString();
  }

  private static double centre(Chosen item) {
    double moment = 0;
    double mass = 0;
    for (int b = 0; b < item.byBucket().size(); b++) {
      moment += b * item.byBucket().get(b);
      mass += item.byBucket().get(b);
    }
    return mass == 0 ? 0 : moment / mass;
  }

  /** One path per shade, with a stroke for each run of windows in that shade. */
  private static String cells(Chosen row, Windows windows) {
    int[] shades =
        Arrays.stream(windows.means(row.byBucket()))
            .mapToInt(share -> (int) Math.min(SHADES, Math.round(share * SHADES)))
            .toArray();
    Map<Integer, String> paths = new TreeMap<>();
    int start = 0;
    for (int end = 1; end <= windows.count(); end++) {
      if (end == windows.count() || shades[end] != shades[start]) {
        String stroke = "M" + windows.roundsBefore(start) + " 0H" + windows.roundsBefore(end);
        paths.merge(shades[start], stroke, String::concat);
        start = end;
      }
    }
    paths.remove(0);
    StringBuilder out = new StringBuilder();
    paths.forEach(
        (shade, path) ->
            out.append("<path opacity=\"" + (double) shade / SHADES + "\" d=\"" + path + "\"/>"));
    return out.toString();
  }
}
