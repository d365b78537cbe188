package dev.shortlist.importers.table;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.text.Decoder;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;

/**
 * One row of a table, which knows its place for the sake of messages.
 *
 * @param strayQuote whether a quote opens in it and never closes
 */
public record Row(Lines lines, Layout layout, long line, List<String> cells, boolean strayQuote) {
  public boolean has(Column column) {
    return layout.place(column) != Column.ABSENT;
  }

  /** Empty if the row or the table has no such cell. */
  public String text(Column column) {
    int place = layout.place(column);
    return place == Column.ABSENT || place >= cells.size() ? "" : cells.get(place);
  }

  /** The id in a cell. Throws {@link LeftOut} if there is none. */
  public String id(Column column) {
    return id(column, text(column));
  }

  /** The same, of a cell or of one entry of it. */
  public String id(Column column, String cell) {
    if (strayQuote && cell.startsWith("\"")) {
      throw unreadable(
          column, "opens a quote that never closes", "close it, or give --quotes none");
    }
    return lines.id(cell, column.role(), line);
  }

  public void remark(String kind) {
    lines.tally().remark(line, kind);
  }

  public LeftOut unreadable(Column column, String fault, String cure) {
    return text(column).indexOf(0) >= 0
        ? LeftOut.unreadable(
            "rows with a NUL character", shown(column) + " holds a NUL character; remove it")
        : LeftOut.unreadable(
            "rows whose " + column.role() + " " + fault, shown(column) + " " + fault + "; " + cure);
  }

  public CommandException failure(Column column, String reason) {
    return lines.source().failure(line, shown(column) + " " + reason);
  }

  private String shown(Column column) {
    return column.role() + " " + Text.quote(text(column).replace(Decoder.BROKEN, '?'));
  }
}
