package dev.shortlist.importers.table;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.text.Source;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a table is laid out.
 *
 * @param header empty if there is none
 * @param width the most cells that a row may have
 */
public record Layout(
    Separator separator, List<String> header, int width, Map<Column, Integer> places) {
  public int place(Column column) {
    return places.getOrDefault(column, Column.ABSENT);
  }

  /** Finds one more column, which may share its place only with one that the user named. */
  public @Nullable Layout with(Column column, Row first) {
    if (column.placeIn(header) == Column.ABSENT) {
      return null;
    }
    Map<Column, Integer> more = new HashMap<>(places);
    more.keySet().removeIf(other -> other.given() != null);
    more.put(column, column.placeIn(header));
    Layout layout = new Layout(separator, header, width, more);
    layout.checkPlaces(first.lines().source(), first.line());
    return layout;
  }

  Layout plus(Column column, int place) {
    Map<Column, Integer> more = new HashMap<>(places);
    more.put(column, place);
    return new Layout(separator, header, width, more);
  }

  /** Empty if the table lacks the column, or its name. */
  public String name(Column column) {
    int place = place(column);
    return place == Column.ABSENT || place >= header.size() ? "" : header.get(place);
  }

  /** The place of the last column that is read. */
  int lastPlace() {
    return Collections.max(places.values());
  }

  void checkPlaces(Source source, long line) {
    List<Column> found =
        places.keySet().stream()
            .filter(c -> place(c) != Column.ABSENT)
            .sorted(Comparator.comparing(Column::role))
            .toList();
    for (Column column : found) {
      int place = place(column);
      if (place >= width) {
        throw source.failure(
            line,
            column.option()
                + " is "
                + (place + 1)
                + ", but the last column is "
                + width
                + "; count from 1, or see --separator");
      }
      if (found.stream().filter(other -> place(other) == place).count() > 1) {
        throw source.failure(
            line,
            "column "
                + (place + 1)
                + " is taken for two things; give another with "
                + column.option());
      }
      if (place < header.size()
          && !column.isNumbered()
          && Collections.frequency(header, header.get(place)) > 1) {
        throw source.failure(
            line,
            "two columns are called "
                + Text.quote(header.get(place))
                + "; give the number of one with "
                + column.option());
      }
    }
  }
}
