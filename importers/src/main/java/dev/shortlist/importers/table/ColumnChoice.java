package dev.shortlist.importers.table;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Lines;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds a column by its name. A guess counts only if the first rows bear it out, and the user hears
 * of whatever else could have been meant.
 *
 * @param line where the header is, for messages
 * @param isJson whether a field may be nested, and may first occur below the sample
 */
record ColumnChoice(
    Lines lines,
    long line,
    ExpectedTable shape,
    List<String> names,
    List<List<String>> rows,
    boolean isJson) {
  private static final Pattern LONG_NUMBER = Pattern.compile("[1-9]\\d{16,}");
  private static final Pattern FIFTEEN_DIGITS = Pattern.compile("\\d{15}0+");

  int place(Column column) {
    return place(column, List.of());
  }

  /** Returns the place of a column that the layout was not made with. */
  int further(Column column, Layout layout) {
    int place = place(column, layout.places().values());
    if (column.isExpected() && (place == Column.ABSENT || place >= layout.width())) {
      if (!isJson || column.isNumbered()) {
        throw lines.source().failure(line, lacks(column));
      }
      lines.tally().note(line, "in the first lines, " + lacks(column));
    }
    return place;
  }

  /** Whether a column's values suit it. Times are no ids, in any table. */
  boolean suits(Column column, String name, int place) {
    List<String> values = Headers.values(rows, place);
    return !(shape.ids().contains(column) && Headers.most(values, Dates::isOne))
        && shape.isMeant(column, Column.key(name), values);
  }

  String lacks(Column column) {
    return "found no %s for %s among %s; give its name with %s"
        .formatted(
            isJson ? "field" : "column",
            column.role(),
            names.stream().limit(12).map(Text::quote).collect(Collectors.joining(", ")),
            column.option());
  }

  private int place(Column column, Collection<Integer> taken) {
    if (column.given() != null) {
      return isJson && column.isNumbered() ? Column.ABSENT : checked(column, column.placeIn(names));
    }
    List<Integer> named =
        column.usualPlacesIn(names, isJson).filter(place -> !taken.contains(place)).toList();
    List<Integer> meant =
        named.stream().filter(place -> suits(column, names.get(place), place)).toList();
    if (meant.isEmpty()) {
      named.stream().findFirst().ifPresent(place -> passOver(column, place));
      return Column.ABSENT;
    }
    int first = meant.get(0);
    String others =
        meant.stream()
            .filter(other -> !Headers.values(rows, other).equals(Headers.values(rows, first)))
            .filter(other -> holdsLists(other) == holdsLists(first))
            .map(other -> Text.quote(names.get(other)))
            .collect(Collectors.joining(" or "));
    if (!others.isEmpty()) {
      lines
          .tally()
          .note(
              line,
              "took %s for the %s, not %s; see %s"
                  .formatted(Text.quote(names.get(first)), column.role(), others, column.option()));
    }
    return checked(column, first);
  }

  /** A list and a single value cannot be mistaken for each other. */
  private boolean holdsLists(int place) {
    return Headers.most(Headers.values(rows, place), Cells::isList);
  }

  private void passOver(Column column, int place) {
    List<String> values = Headers.values(rows, place);
    String doubt =
        "did not take %s for the %s, as it holds %s; see %s"
            .formatted(
                Text.quote(names.get(place)),
                column.role(),
                values.isEmpty() ? "nothing" : "values such as " + Text.quote(values.get(0)),
                column.option());
    if (column.required()) {
      throw lines.source().failure(line, doubt);
    } else if (!values.isEmpty()) {
      lines.tally().note(line, doubt);
    }
  }

  /** A spreadsheet keeps 15 digits of a number. Such ids may also be true, as times are. */
  int checked(Column column, int place) {
    List<String> ids =
        Headers.values(rows, place).stream().filter(LONG_NUMBER.asMatchPredicate()).toList();
    if (shape.ids().contains(column)
        && !ids.isEmpty()
        && ids.stream().allMatch(FIFTEEN_DIGITS.asMatchPredicate())) {
      lines
          .tally()
          .note(
              line,
              "%s ids such as %s end in zeros after 15 digits; if a spreadsheet rounded them, different ones are now alike, so export the column as text"
                  .formatted(column.role(), Text.quote(ids.get(0))));
    }
    return place;
  }
}
