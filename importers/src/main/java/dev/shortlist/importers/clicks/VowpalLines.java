package dev.shortlist.importers.clicks;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Layout;
import dev.shortlist.importers.table.LineRows;
import dev.shortlist.importers.table.Numbers;
import dev.shortlist.importers.table.RowFormat;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Vowpal Wabbit's text format for contextual bandits: {@code action:cost:probability | features}.
 * In the form with a line for each action, the chosen line's tag, or else its features, are the
 * item, and the {@code shared} line above describes the visitor.
 *
 * <p>A namespace becomes a column that lists its features. A feature with a value gets a column of
 * its own, so that numbers can be banded.
 */
final class VowpalLines {
  // The cells before the features, whose names cannot hold a colon.
  private static final List<String> LABEL = List.of("action:", "cost:", "probability:");

  private static final String NUMBER = "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,2})?";
  // Other actions that were allowed may stand around the chosen one.
  private static final Pattern CHOSEN =
      Pattern.compile(
          "(?:\\d+ +)*+([^\\s:|]++):(%1$s):(%1$s)(?=[ |])([^|]*+)\\|.*".formatted(NUMBER));
  private static final Pattern SHARED = Pattern.compile("shared\\b[^|]*\\|.*");
  private static final Pattern SLOTS =
      Pattern.compile("(ccb|slates) (shared|action|slot)\\b.*\\|.*");

  private final Lines lines;
  private final List<String> names = new ArrayList<>(LABEL);
  private final boolean hasLineForEachAction;
  private final BigDecimal costOfNothing;
  private String shared = "|";
  private long previousLine;

  private VowpalLines(Lines lines, List<String> sample, List<Matcher> chosen) {
    this.lines = lines;
    hasLineForEachAction =
        sample.stream().anyMatch(SHARED.asMatchPredicate())
            || chosen.stream().allMatch(line -> line.group(1).equals("0"));
    sample.stream()
        .filter((hasLineForEachAction ? SHARED : CHOSEN).asMatchPredicate())
        .flatMap(line -> features(line).keySet().stream())
        .distinct()
        .forEach(names::add);
    costOfNothing =
        chosen.stream()
            .map(line -> new BigDecimal(line.group(2)))
            .reduce(BigDecimal.ZERO, BigDecimal::max);
    lines
        .tally()
        .note(
            lines.number() + 1,
            "is in Vowpal Wabbit's format; a cost below %s is a click, worth the difference"
                .formatted(costOfNothing.toPlainString()));
  }

  /** Null unless the lines are in this format. The columns are the item, click and propensity. */
  static @Nullable RowFormat format(Lines lines, List<Column> columns) {
    List<String> sample =
        lines.sample().stream().map(Cells::trim).filter(line -> !line.isEmpty()).toList();
    if (Headers.most(sample, SLOTS.asMatchPredicate())) {
      throw lines
          .source()
          .failure(
              "is in Vowpal Wabbit's format for slots, whose chances depend on the slots before; export a table with a row for each shown item");
    }
    List<Matcher> chosen = sample.stream().map(CHOSEN::matcher).filter(Matcher::matches).toList();
    // In a table parted by |, a time of day looks like a label. Its seconds give it away.
    if (chosen.isEmpty()
        || lines.source().separator() != null
        || !Headers.most(sample, line -> line.contains("|"))
        || chosen.stream().anyMatch(line -> line.group(3).matches("\\d\\d.*"))) {
      return null;
    }
    VowpalLines format = new VowpalLines(lines, sample, chosen);
    return LineRows.of(lines, format.names, columns, format::cells);
  }

  static boolean hasFeatures(Layout layout) {
    return layout.width() > LABEL.size() && layout.header().containsAll(LABEL);
  }

  private List<String> cells(String line) {
    // An empty line ends an example.
    if (lines.number() > previousLine + 1) {
      shared = "|";
    }
    previousLine = lines.number();
    Matcher chosen = CHOSEN.matcher(line);
    if (SHARED.matcher(line).matches()) {
      shared = line;
      throw LeftOut.because("shared lines, which give their example its context");
    } else if (!chosen.matches()) {
      throw line.matches("[^|:]*\\|.*")
          ? LeftOut.because("lines with no label, such as actions that were not chosen")
          : LeftOut.unreadable(
              "lines that are not in Vowpal Wabbit's format",
              Text.quote(line) + " is not action:cost:probability | features; correct it");
    }
    BigDecimal worth = costOfNothing.subtract(new BigDecimal(chosen.group(2)));
    if (worth.signum() < 0) {
      throw lines
          .source()
          .failure(
              lines.number(),
              "its cost is above all of the first lines'; move a line with the highest cost to the top");
    }
    String tag = chosen.group(4).strip().replaceFirst("^'", "");
    String described = tag.isEmpty() ? line.substring(line.indexOf('|') + 1).strip() : tag;
    List<String> cells = new ArrayList<>();
    cells.add(hasLineForEachAction ? described : chosen.group(1));
    cells.add(Numbers.withCertainPoint(worth.toPlainString()));
    cells.add(chosen.group(3));
    Map<String, String> features = features(hasLineForEachAction ? shared : line);
    for (String name : names.subList(LABEL.size(), names.size())) {
      cells.add(Objects.requireNonNullElse(features.remove(name), ""));
    }
    if (!features.isEmpty()) {
      lines
          .tally()
          .remark(
              lines.number(), "lines with features that the first lines lack, read without them");
    }
    return cells;
  }

  private static Map<String, String> features(String line) {
    Map<String, String> cells = new LinkedHashMap<>();
    for (String part : line.substring(line.indexOf('|') + 1).split("\\|", -1)) {
      String[] words = part.split("\\s+", -1);
      String space = words[0].replaceFirst(":.*", "");
      for (int i = 1; i < words.length; i++) {
        String[] pair = words[i].split(":", 2);
        if (pair.length == 2) {
          cells.put(
              (space.isEmpty() ? "" : space + ".") + pair[0], Numbers.withCertainPoint(pair[1]));
        } else if (!pair[0].isEmpty()) {
          cells.merge(space.isEmpty() ? "features" : space, pair[0], (a, b) -> a + "|" + b);
        }
      }
    }
    return cells;
  }
}
