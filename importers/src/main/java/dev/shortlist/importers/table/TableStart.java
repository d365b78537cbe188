package dev.shortlist.importers.table;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Decoder;
import dev.shortlist.importers.text.IdCells;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what stands above a table's rows, and finds the table's layout from its first lines. */
final class TableStart {
  private static final int MOST_LINES_ABOVE_HEADER = 30;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\\t]*");
  private static final Pattern JSON =
      Pattern.compile("\\s*(\\[\\s*)?(\\{\\s*(\".*)?)?(?<=[^\\s])\\s*");

  private final Lines lines;
  private final Source source;
  private final ExpectedTable shape;
  private final List<Separator> separators;
  private final List<String> raw;

  /** The first lines, with comments made empty. */
  private final List<String> sample;

  private final Separator prevailing;

  TableStart(Lines lines, ExpectedTable shape) {
    this.lines = lines;
    this.source = lines.source();
    this.shape = shape;
    separators = separators(lines);
    raw = lines.sample();
    sample = raw.stream().map(line -> shape.isComment(line) ? "" : line).toList();
    prevailing = Separator.prevailing(sample, separators);
  }

  /** Leaves the lines at the first row of data. */
  Layout read() {
    if (source.separator() == null && !raw.isEmpty() && JSON.matcher(raw.get(0)).matches()) {
      throw failure(
          0, "is JSON, which is read only as one object a line; convert it, as with jq -c '.[]'");
    }
    Layout layout = Boolean.FALSE.equals(source.header()) ? null : byNames();
    return layout == null ? byOrder() : layout;
  }

  /** The one that is given or that Excel's first line declares, or else the usual ones. */
  private static List<Separator> separators(Lines lines) {
    List<Separator> separators = Separator.USUAL;
    Matcher declared = DECLARED.matcher(String.valueOf(lines.peek(0)));
    if (declared.matches()) {
      lines.skip(1);
      separators = List.of(new Separator(declared.group(1)));
    }
    String given = lines.source().separator();
    return given == null ? separators : List.of(Separator.named(given));
  }

  private @Nullable Layout byNames() {
    List<Separator> tried =
        separators.size() == 1
            ? separators
            : Stream.concat(separators.stream(), Stream.of(Separator.NONE)).toList();
    for (int i = 0; i < Math.min(raw.size(), MOST_LINES_ABOVE_HEADER); i++) {
      for (Separator separator : tried) {
        // NumPy and SNAP write their header as the last comment.
        List<String> names = Cells.filled(separator.split(raw.get(i).replaceFirst("^[#%] ", "")));
        if (!namesTheColumns(names) || !canBeHeader(i, separator, names.size())) {
          continue;
        }
        checkFit(i, separator, names);
        ColumnChoice choice = choice(i, names, rowsFrom(i + 1, separator));
        Map<Column, Integer> places = new HashMap<>();
        shape.columns().forEach(column -> places.put(column, choice.place(column)));
        return begin(i, new Layout(separator, names, names.size(), places));
      }
    }
    return null;
  }

  private boolean namesTheColumns(List<String> row) {
    return shape.columns().stream().anyMatch(c -> row.stream().anyMatch(c::answersTo))
        && shape.columns().stream()
            .allMatch(c -> !c.isExpected() || c.placeIn(row) != Column.ABSENT);
  }

  /** Words in a title or a comment, or an id that happens to be "page", make no header. */
  private boolean canBeHeader(int line, Separator separator, int width) {
    if (sample.get(line).isEmpty()) {
      List<List<String>> rows = rowsFrom(line + 1, separator);
      if (rows.isEmpty()
          || sample.get(line + 1).isEmpty()
          || Headers.commonestWidth(rows) != width
          || namesTheColumns(rows.get(0))
          || !sample.subList(0, line).stream().allMatch(String::isBlank)) {
        return false;
      }
    }
    return (separator.equals(prevailing) || (width > 1 && !separator.equals(Separator.SPACE)))
        && sample.subList(0, line).stream()
            .allMatch(
                above ->
                    separator.split(above).stream().filter(cell -> !cell.isEmpty()).count() < width
                        || above.strip().contains(" "));
  }

  /** A header with a name too many or too few would shift the columns. */
  private void checkFit(int line, Separator separator, List<String> names) {
    List<List<String>> rows = rowsFrom(line + 1, separator);
    int usual = Headers.commonestWidth(rows);
    boolean fits =
        separator.equals(Separator.SPACE)
            ? usual == names.size()
            : rows.stream()
                    .anyMatch(
                        row ->
                            row.size() >= names.size() && Cells.filled(row).size() <= names.size())
                || sample.stream().anyMatch(separator::leavesQuoteOpen);
    if (!fits && !rows.isEmpty()) {
      int first = line + 1;
      while (Cells.filled(separator.split(sample.get(first))).isEmpty()) {
        first++;
      }
      throw failure(
          first,
          "the header has %d names, but its rows have %d cells, as in %s; correct it, put quotes around values that hold the separator, or give --skip %d and a number from 1 with %s%s"
              .formatted(
                  names.size(),
                  usual,
                  Text.quote(String.join(separator.text(), rows.get(0))),
                  lines.number() + line + 1,
                  options(shape.columns().stream().filter(Column::required).toList()),
                  shape.otherCures()));
    }
  }

  /** For a table whose columns are known by number, or by their usual order. */
  private Layout byOrder() {
    int width = Headers.commonestWidth(rowsFrom(0, prevailing));
    int start = 0;
    while (start < sample.size()
        && isAboveTable(Cells.filled(prevailing.split(sample.get(start))), width)) {
      start++;
    }
    if (start == sample.size()) {
      throw source.failure("holds no rows; check the file, and --skip");
    }
    List<List<String>> rows = rowsFrom(start, prevailing);
    List<String> first = Cells.filled(rows.get(0));
    boolean indexed = first.get(0).isEmpty() && Headers.countsUp(first.subList(1, first.size()));
    boolean known = shape.columns().stream().anyMatch(c -> first.stream().anyMatch(c::answersTo));
    boolean inOrder =
        indexed || Boolean.TRUE.equals(source.header()) || (!known && shape.hasOwnHeader(rows));
    boolean header =
        Objects.requireNonNullElse(source.header(), inOrder || known || Headers.standsOut(rows));
    int shift = indexed ? 1 : 0;
    List<List<String>> data =
        rows.stream().skip(header ? 1 : 0).map(row -> row.subList(shift, row.size())).toList();
    List<Column> order =
        data.isEmpty() || (header && !inOrder) ? List.of() : shape.unnamed(prevailing, data);
    Map<Column, Integer> places = new HashMap<>();
    ColumnChoice choice =
        choice(start, header ? first : List.of(), rows.subList(header ? 1 : 0, rows.size()));
    for (Column column : shape.columns()) {
      int place = order.indexOf(column) + shift;
      if (column.given() != null || !order.contains(column)) {
        place = choice.place(column);
      } else {
        place = choice.suits(column, "", place) ? choice.checked(column, place) : Column.ABSENT;
      }
      if (place == Column.ABSENT && column.isExpected()) {
        throw failure(start, unknownColumns(first));
      }
      places.put(column, place);
    }
    if (header) {
      lines
          .tally()
          .note(
              lines.number() + start + 1,
              "took "
                  + Text.quote(sample.get(start))
                  + " for a header; if it is a row, give --no-header");
    }
    return begin(
        start,
        new Layout(prevailing, header ? first : List.of(), Math.max(width, first.size()), places));
  }

  private boolean isAboveTable(List<String> row, int width) {
    return row.isEmpty()
        || (width > 1
            && source.header() == null
            && (prevailing.equals(Separator.SPACE)
                ? row.size() > width && !Headers.hasDigit(row.get(0))
                : row.size() == 1));
  }

  /** Accounts for the lines above the table, and moves past them and the header. */
  private Layout begin(int start, Layout layout) {
    layout.checkPlaces(source, lines.number() + start + 1);
    for (int i = 0; i < start; i++) {
      lines.skip(1);
      if (shape.isComment(raw.get(i))) {
        lines.tally().leaveOut(lines.number(), "comments");
      } else if (!Cells.filled(layout.separator().split(raw.get(i))).isEmpty()) {
        lines.tally().note(lines.number(), "passed over the title " + Text.quote(raw.get(i)));
      }
    }
    lines.skip(layout.header().isEmpty() ? 0 : 1);
    return layout;
  }

  private ColumnChoice choice(int line, List<String> names, List<List<String>> rows) {
    return new ColumnChoice(lines, lines.number() + line + 1, shape, names, rows, false);
  }

  private List<List<String>> rowsFrom(int line, Separator separator) {
    return separator.rows(sample.subList(line, sample.size()));
  }

  private String unknownColumns(List<String> row) {
    List<Column> expected = shape.columns().stream().filter(Column::isExpected).toList();
    List<Column> absent = expected.stream().filter(c -> c.placeIn(row) == Column.ABSENT).toList();
    List<Column> missing = absent.isEmpty() ? expected : absent;
    String cells =
        row.stream()
            .limit(12)
            .map(cell -> Text.quote(cell.replace(Decoder.BROKEN, '?')))
            .collect(Collectors.joining(", "));
    if (row.stream().anyMatch(cell -> cell.indexOf(Decoder.BROKEN) >= 0)) {
      return "cannot read " + cells + "; " + IdCells.ENCODING_CURE;
    }
    return "found no column for %s among %s; give a name or a number from 1 with %s, or see --separator, --skip and --no-header%s"
        .formatted(
            missing.stream()
                .map(c -> c.given() == null ? c.role() : Text.quote(c.given()))
                .collect(Collectors.joining(", ")),
            cells,
            options(missing),
            shape.otherCures());
  }

  private static String options(List<Column> columns) {
    return columns.stream().map(Column::option).collect(Collectors.joining(", "));
  }

  private CommandException failure(int line, String reason) {
    return source.failure(lines.number() + line + 1, reason);
  }
}
