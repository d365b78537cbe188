package dev.shortlist.importers.table;

import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an importer expects of a table. */
public interface ExpectedTable {
  List<Column> columns();

  /** Those of the columns that hold ids. */
  default List<Column> ids() {
    return columns().stream().filter(Column::required).toList();
  }

  /**
   * Whether a column that was guessed holds what it should, as a "method" of payment does not.
   *
   * @param key its name as {@link Column#key} spells it; empty if it was guessed from its place
   * @param values those of the first rows
   */
  default boolean isMeant(Column column, String key, List<String> values) {
    return true;
  }

  /** A format of the importer's own, if the lines are in one. */
  default @Nullable RowFormat format(Lines lines) {
    return null;
  }

  /** Whether a line of JSON may hold a list of rows. */
  default boolean mayNestRows() {
    return true;
  }

  /** The columns in their order in a file of these rows and no header; empty if it needs one. */
  default List<Column> unnamed(Separator separator, List<List<String>> rows) {
    return List.of();
  }

  /** Whether the first row is a header of unknown names, over columns in their usual order. */
  default boolean hasOwnHeader(List<List<String>> rows) {
    return false;
  }

  default boolean isComment(String line) {
    return Cells.isComment(line);
  }

  /** Ends a message about a table that does not fit, with the importer's other ways to read it. */
  default String otherCures() {
    return "";
  }
}
