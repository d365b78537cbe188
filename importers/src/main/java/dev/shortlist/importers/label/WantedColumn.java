package dev.shortlist.importers.label;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Layout;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code --context} or {@code --attributes}: {@code age}, {@code 5}, {@code user_*},
 * {@code age=18/35} or {@code zip=labels}.
 *
 * @param bands null to find them from the values, and without edges to keep numbers as they are
 */
record WantedColumn(String name, @Nullable Bands bands) {
  static WantedColumn parse(String option, String entry) {
    String[] parts = entry.split("=", 2);
    String name = parts[0].strip();
    if (name.isEmpty()) {
      throw new CommandException(
          option + " has an entry with no name; give columns, as in country,device");
    } else if (parts.length == 1) {
      return new WantedColumn(name, null);
    } else if (parts[1].equals("labels")) {
      return new WantedColumn(name, new Bands(List.of()));
    }
    String[] given = parts[1].split("/", -1);
    List<BigDecimal> edges =
        Arrays.stream(given)
            .filter(edge -> edge.matches("-?\\d{1,99}(\\.\\d{1,99})?"))
            .map(BigDecimal::new)
            .toList();
    if (edges.size() < given.length
        || IntStream.range(1, edges.size())
            .anyMatch(i -> edges.get(i - 1).compareTo(edges.get(i)) >= 0)) {
      throw new CommandException(
          option
              + " has "
              + Text.quote(entry)
              + "; after = give rising edges, as in 18/35/49.5, or the word labels");
    }
    return new WantedColumn(name, new Bands(edges));
  }

  boolean isPattern() {
    return name.endsWith("*");
  }

  /** A pattern passes over the columns that have no name, or have another job. */
  int[] placesIn(List<String> names, Layout layout) {
    if (isPattern()) {
      return IntStream.range(0, names.size())
          .filter(place -> !names.get(place).isEmpty() && !layout.places().containsValue(place))
          .filter(place -> Column.key(names.get(place)).startsWith(Column.key(name)))
          .toArray();
    }
    int place = new Column("label", true, name, List.of()).placeIn(names);
    return place == Column.ABSENT || place >= layout.width() ? new int[0] : new int[] {place};
  }
}
