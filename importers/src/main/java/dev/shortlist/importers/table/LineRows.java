package dev.shortlist.importers.table;

import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A format that fixes what the parts of a line mean, so that nothing is guessed.
 *
 * @param cells cuts a line, or throws {@link LeftOut}
 */
public record LineRows(Lines lines, Layout layout, Function<String, List<String>> cells)
    implements RowFormat {
  /** For lines whose first cells are these columns. */
  public static LineRows of(
      Lines lines, List<String> names, List<Column> first, Function<String, List<String>> cells) {
    Map<Column, Integer> places = new HashMap<>();
    first.stream()
        .filter(column -> !column.isDeclined())
        .forEach(column -> places.put(column, first.indexOf(column)));
    return new LineRows(lines, new Layout(Separator.NONE, names, names.size(), places), cells);
  }

  @Override
  public List<List<String>> sample() {
    return List.of();
  }

  @Override
  public void forEach(Layout found, Consumer<Row> reader) {
    lines.forEach(
        line -> reader.accept(new Row(lines, found, lines.number(), cells.apply(line), false)));
  }
}
