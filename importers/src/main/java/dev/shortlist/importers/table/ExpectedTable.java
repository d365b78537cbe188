package dev.shortlist.importers.table;

import dev.shortlist.importers.text.Cells;
import java.util.List;

/** What an importer expects of a table. */
public interface ExpectedTable {
  List<Column> columns();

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
