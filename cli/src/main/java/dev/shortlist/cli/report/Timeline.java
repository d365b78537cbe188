package dev.shortlist.cli.report;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LearnerReport.Chosen;
import dev.shortlist.evaluation.TenantReport;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Which items one learner chose when: a row per item, stronger the more it was in the set. */
final class Timeline {
  private static final int MOST_ROWS = 24;
  private static final int MOST_COLUMNS = 60;
  private static final int SHADES = 8;
  private static final int WIDEST_NAME = 16;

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
    out.append(Wording.name(learner.label()) + "</b>")
        .append(rows.size() < learner.itemsEverChosen() ? "The top " + rows.size() + " of " : "")
        .append(Wording.count(learner.itemsEverChosen(), "item") + " ever chosen</figcaption>");
    if (rows.isEmpty()) {
      return out.append("</figure>\n").toString();
    }
    int longest = rows.stream().mapToInt(row -> row.item().length()).max().orElse(0);
    out.append("<div class=\"timeline\" style=\"--names:" + Math.min(WIDEST_NAME, longest + 2))
        .append("ch\"><svg viewBox=\"0 0 " + tenant.rounds() + " ")
        .append(rows.size() + "\" preserveAspectRatio=\"none\" role=\"img\"")
        .append(" aria-label=\"Items chosen over time\">" + cells(rows, windows) + "</svg>");
    for (Chosen row : rows) {
      String name = Wording.name(row.item());
      out.append(
              "<div class=\"row\" title=\""
                  + name
                  + ": in the set "
                  + Wording.percent(row.overall()))
          .append(" of the time\"><span>" + name + "</span></div>");
    }
    out.append(Axis.tight(0, tenant.rounds(), true).labelsBelow());
    return out.append("<div class=\"unit\">Round</div></div></figure>\n").toString();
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
  private static String cells(List<Chosen> rows, Windows windows) {
    List<StringBuilder> paths = Stream.generate(StringBuilder::new).limit(SHADES + 1).toList();
    for (int row = 0; row < rows.size(); row++) {
      int[] shades =
          Arrays.stream(windows.means(rows.get(row).byBucket()))
              .mapToInt(share -> (int) Math.min(SHADES, Math.round(share * SHADES)))
              .toArray();
      int start = 0;
      for (int end = 1; end <= windows.count(); end++) {
        if (end == windows.count() || shades[end] != shades[start]) {
          paths
              .get(shades[start])
              .append("M" + windows.roundsBefore(start) + " " + row)
              .append(".5H" + windows.roundsBefore(end));
          start = end;
        }
      }
    }
    StringBuilder out = new StringBuilder();
    for (int shade = 1; shade <= SHADES; shade++) {
      out.append("<path opacity=\"" + (double) shade / SHADES + "\" d=\"")
          .append(paths.get(shade))
          .append("\"/>");
    }
    return out.toString();
  }
}
