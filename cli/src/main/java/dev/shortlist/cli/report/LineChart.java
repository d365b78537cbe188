package dev.shortlist.cli.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A line chart for a {@link ReportPage}. All its words are plain text, and are escaped.
 *
 * <p>The lines are an SVG that stretches to fit, and the labels are HTML placed by percentage, so
 * text keeps its size on a phone with no script.
 */
public final class LineChart {
  private static final int MOST_POINTS = 400;
  private static final int MOST_READINGS = 24;
  private static final int MOST_DIRECT_LABELS = 13;
  private static final int LONGEST_DIRECT_LABEL = 14;
  private static final double LABEL_HEIGHT = 0.07;

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Series> lines = new ArrayList<>();
  private boolean fromZero;
  private double leastEnd = Double.NEGATIVE_INFINITY;

  /** Starts an empty chart; {@code yLabel} stands below the title, as its subtitle. */
  public LineChart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /** Adds a line. Earlier lines are drawn on top. */
  public LineChart add(Series series) {
    lines.add(series);
    return this;
  }

  /** Makes the vertical axis include zero. */
  public LineChart fromZero() {
    fromZero = true;
    return this;
  }

  /** Runs the horizontal axis at least this far, so that neighbouring charts line up. */
  LineChart until(double x) {
    leastEnd = x;
    return this;
  }

  String html() {
    List<Series> drawn = lines.stream().filter(line -> points(line).length > 0).toList();
    StringBuilder out = new StringBuilder("<figure><figcaption><b>");
    out.append(Wording.escape(title) + "</b>" + Wording.escape(yLabel) + "</figcaption>");
    if (drawn.isEmpty()) {
      return out.append("<p class=\"note\">Nothing to draw.</p></figure>\n").toString();
    }
    Axis x = xAxis(drawn);
    Axis y = yAxis(drawn);
    int longest = drawn.stream().mapToInt(line -> line.name.length()).max().orElse(0);
    boolean direct = drawn.size() <= MOST_DIRECT_LABELS && longest <= LONGEST_DIRECT_LABEL;
    if (!direct) {
      out.append("<div class=\"legend\">");
      drawn.forEach(line -> out.append(label(line, "")));
      out.append("</div>");
    }
    int widestTick = y.ticks().stream().mapToInt(t -> Wording.number(t).length()).max().orElse(0);
    out.append("<div class=\"plot\" style=\"margin-left:" + (widestTick + 1) + "ch;margin-right:")
        .append(direct ? longest + 4 : 2)
        .append("ch\">");
    for (BigDecimal tick : y.ticks()) {
      out.append(tick.signum() == 0 ? "<div class=\"y zero\"" : "<div class=\"y\"")
          .append(" style=\"top:" + top(y, tick.doubleValue()) + "%\"><span>")
          .append(Wording.number(tick) + "</span></div>");
    }
    out.append("<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\" role=\"img\"")
        .append(" aria-label=\"" + Wording.escape(title) + "\">");
    for (int i = drawn.size() - 1; i >= 0; i--) {
      out.append(paths(drawn.get(i), x, y));
    }
    out.append("</svg>").append(direct ? directLabels(drawn, y) : "");
    out.append(x.labelsBelow()).append("<div class=\"unit\">" + Wording.escape(xLabel));
    return out.append("</div></div>" + readings(drawn) + "</figure>\n").toString();
  }

  /** The indexes of the points to draw: evenly thinned, and always with both ends. */
  private int[] points(Series line) {
    return thin(
        IntStream.range(0, line.x.length)
            .filter(i -> Double.isFinite(line.x[i]) && Double.isFinite(line.y[i]))
            .toArray(),
        MOST_POINTS);
  }

  private static int[] thin(int[] all, int most) {
    return all.length <= most
        ? all
        : IntStream.range(0, most)
            .map(i -> all[(int) (i * (all.length - 1L) / (most - 1))])
            .toArray();
  }

  private int[] bandPoints(Series line) {
    return Arrays.stream(points(line))
        .filter(i -> i < line.low.length && Double.isFinite(line.high[i] - line.low[i]))
        .toArray();
  }

  private static DoubleStream pick(double[] values, int[] points) {
    return Arrays.stream(points).mapToDouble(i -> values[i]);
  }

  private Axis xAxis(List<Series> drawn) {
    double[] all =
        drawn.stream().flatMapToDouble(line -> pick(line.x, points(line))).sorted().toArray();
    double low = all[0];
    double high = Math.max(leastEnd, all[all.length - 1]);
    boolean nearZero = low > 0 && low < high / 10;
    return Axis.tight(nearZero ? 0 : low, high, Arrays.stream(all).allMatch(v -> v % 1 == 0));
  }

  private Axis yAxis(List<Series> drawn) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Series line : drawn) {
      pick(line.y, points(line)).forEach(range);
      pick(line.low, bandPoints(line)).forEach(range);
      pick(line.high, bandPoints(line)).forEach(range);
    }
    if (fromZero) {
      range.accept(0);
    }
    return Axis.rounded(range.getMin(), range.getMax());
  }

  private String paths(Series line, Axis x, Axis y) {
    StringBuilder out = new StringBuilder("<g class=\"" + classes(line) + "\">");
    int[] band = bandPoints(line);
    if (band.length > 1) {
      int[] back = IntStream.range(0, band.length).map(i -> band[band.length - 1 - i]).toArray();
      out.append("<polygon points=\"" + trace(line.x, line.high, band, x, y))
          .append(" " + trace(line.x, line.low, back, x, y) + "\"/>");
    }
    int[] points = points(line);
    String trace = trace(line.x, line.y, points, x, y);
    boolean dot = line.x[points[0]] == line.x[points[points.length - 1]];
    out.append(dot ? "<path class=\"dot\" d=\"M" + trace + "h0" : "<path d=\"M" + trace);
    return out.append("\"/></g>").toString();
  }

  private static String trace(double[] xs, double[] ys, int[] points, Axis x, Axis y) {
    return Arrays.stream(points)
        .mapToObj(i -> Wording.position(x.share(xs[i])) + "," + top(y, ys[i]))
        .collect(Collectors.joining(" "));
  }

  private static String top(Axis y, double value) {
    return Wording.position(1 - y.share(value));
  }

  private String classes(Series line) {
    return line.classes(lines.indexOf(line));
  }

  private String label(Series line, String attributes) {
    return "<span class=\"key %s\"%s><i></i>%s</span>"
        .formatted(classes(line), attributes, Wording.escape(line.name));
  }

  private double end(Series line) {
    int[] points = points(line);
    return line.y[points[points.length - 1]];
  }

  /** Names each line at its end, pushing labels down to part them, then up to keep them inside. */
  private String directLabels(List<Series> drawn, Axis y) {
    List<Series> order =
        drawn.stream().sorted(Comparator.comparingDouble(this::end).reversed()).toList();
    double[] tops = order.stream().mapToDouble(line -> 1 - y.share(end(line))).toArray();
    for (int i = 1; i < tops.length; i++) {
      tops[i] = Math.max(tops[i], tops[i - 1] + LABEL_HEIGHT);
    }
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < tops.length; i++) {
      double top = Math.min(tops[i], 1 - (tops.length - 1 - i) * LABEL_HEIGHT);
      out.append(label(order.get(i), " style=\"top:" + Wording.position(top) + "%\""));
    }
    return out.toString();
  }

  /** Every line's values, in a table that opens below the chart. */
  private String readings(List<Series> drawn) {
    Series longest =
        drawn.stream().max(Comparator.comparingInt(line -> line.x.length)).orElseThrow();
    double[] at = pick(longest.x, thin(points(longest), MOST_READINGS)).toArray();
    List<int[]> points = drawn.stream().map(this::points).toList();
    List<String> header = new ArrayList<>(List.of(xLabel));
    drawn.forEach(line -> header.add(line.name));
    List<List<String>> rows = new ArrayList<>();
    for (double x : at) {
      List<String> row = new ArrayList<>(List.of(Wording.number(BigDecimal.valueOf(x))));
      for (int i = 0; i < drawn.size(); i++) {
        row.add(Wording.number(valueAt(drawn.get(i), points.get(i), x)));
      }
      rows.add(row);
    }
    return "<details><summary>Figures</summary>" + Table.html(title, header, rows) + "</details>";
  }

  private static double valueAt(Series line, int[] points, double x) {
    int before = -1;
    for (int i : points) {
      if (line.x[i] == x) {
        return line.y[i];
      }
      if (line.x[i] > x) {
        return before < 0
            ? Double.NaN
            : line.y[i]
                + (line.y[before] - line.y[i]) * (line.x[i] - x) / (line.x[i] - line.x[before]);
      }
      before = i;
    }
    return Double.NaN;
  }
}
