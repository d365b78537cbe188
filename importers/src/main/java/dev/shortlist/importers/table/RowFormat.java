package dev.shortlist.importers.table;

import java.util.List;
import java.util.function.Consumer;

/** How a file's lines become rows of cells. */
public interface RowFormat {
  Layout layout();

  /** The first rows, which stay unread. */
  List<List<String>> sample();

  /** Hands over each row, under a layout that may know more columns than this format's own. */
  void forEach(Layout layout, Consumer<Row> reader);
}
