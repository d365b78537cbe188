package dev.shortlist.importers.table;

import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The rows of a file, whatever its format. */
public final class Table {
  private final RowFormat format;
  private final ColumnChoice choice;
  private Layout layout;

  /** Finds the format and the expected columns from the first lines. */
  public Table(Lines lines, ExpectedTable shape) {
    RowFormat own = shape.format(lines);
    format =
        own != null
            ? own
            : JsonRows.isOne(lines) ? new JsonRows(lines, shape) : new DelimitedRows(lines, shape);
    layout = format.layout();
    choice =
        new ColumnChoice(
            lines,
            Math.max(1, lines.number()),
            shape,
            layout.header(),
            format.sample(),
            format instanceof JsonRows);
  }

  public static void read(Source source, ExpectedTable shape, Sink sink, Consumer<Row> reader) {
    Lines.read(source, sink, lines -> new Table(lines, shape).forEach(reader));
  }

  public Layout layout() {
    return layout;
  }

  public boolean has(Column column) {
    return layout.place(column) != Column.ABSENT;
  }

  /** Looks for one more column among those that have no job yet, and tells whether it is there. */
  public boolean find(Column column) {
    if (!has(column)) {
      layout = layout.plus(column, choice.further(column, layout));
    }
    return has(column);
  }

  /** The values that the first rows have in a column. */
  public List<String> sample(int place) {
    return Headers.values(format.sample(), place);
  }

  public List<String> sample(Column column) {
    return sample(layout.place(column));
  }

  /** The same, of the rows whose cell in another column passes a test. */
  public List<String> sample(Column column, Column other, Predicate<String> test) {
    int place = layout.place(other);
    return Headers.values(
        format.sample().stream()
            .filter(row -> place >= 0 && place < row.size() && test.test(row.get(place)))
            .toList(),
        layout.place(column));
  }

  /** Hands over each row, which {@code reader} may refuse with {@link LeftOut}. */
  public void forEach(Consumer<Row> reader) {
    format.forEach(layout, reader);
  }
}
