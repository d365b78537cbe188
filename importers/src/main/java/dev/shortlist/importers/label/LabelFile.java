package dev.shortlist.importers.label;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.MovieLens;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.RowFormat;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table of users or of items, with a row for each id.
 *
 * @param other is handed each id and its row too
 */
record LabelFile(Source source, Column id, @Nullable BiConsumer<String, Row> other)
    implements ExpectedTable {
  @Override
  public List<Column> columns() {
    return List.of(id);
  }

  @Override
  public @Nullable RowFormat format(Lines lines) {
    return MovieLens.films(lines, columns());
  }

  @Override
  public List<Column> unnamed(Separator separator, List<List<String>> rows) {
    return MovieLens.names(separator, rows.get(0)).isEmpty() ? List.of() : columns();
  }

  void read(Sink sink, Consumer<Row> labels) {
    Table.read(
        source,
        this,
        sink,
        row -> {
          if (other != null) {
            other.accept(row.id(id), row);
          }
          labels.accept(row);
        });
  }

  static List<String> names(Row row) {
    List<String> header = row.layout().header();
    return header.isEmpty() ? MovieLens.names(row.layout().separator(), row.cells()) : header;
  }
}
