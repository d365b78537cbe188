package dev.shortlist.importers.table;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Tally;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The rows of a table whose cells are parted by a separator. It counts what stands among them. */
final class DelimitedRows implements RowFormat {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|average|mean) ?:?");

  private final Lines lines;
  private final ExpectedTable shape;
  private final Layout layout;
  private final int lastPlace;
  private final List<List<String>> sample;
  private boolean unitsAhead;

  DelimitedRows(Lines lines, ExpectedTable shape) {
    this.lines = lines;
    this.shape = shape;
    layout = new TableStart(lines, shape).read();
    lastPlace = layout.lastPlace();
    List<List<String>> rows =
        layout
            .separator()
            .rows(lines.sample().stream().filter(line -> !shape.isComment(line)).toList());
    unitsAhead = !layout.header().isEmpty() && !rows.isEmpty() && Headers.isUnits(rows);
    sample = rows.subList(unitsAhead ? 1 : 0, rows.size());
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public List<List<String>> sample() {
    return sample;
  }

  @Override
  public void forEach(Layout found, Consumer<Row> reader) {
    Tally tally = lines.tally();
    Rows rows = new Rows(lines, found);
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (shape.isComment(line)) {
        tally.leaveOut(lines.number(), "comments");
        continue;
      }
      Row row = rows.startingWith(line);
      List<String> cells = Cells.filled(row.cells());
      if (cells.isEmpty()) {
        continue;
      }
      if (unitsAhead) {
        unitsAhead = false;
        tally.leaveOut(row.line(), "rows of units below the header");
      } else if (cells.equals(layout.header())) {
        tally.leaveOut(row.line(), "repeats of the header");
      } else if (isTotal(cells)) {
        tally.leaveOut(row.line(), "rows of totals");
      } else {
        tally.row(row.line(), () -> reader.accept(fitting(row, cells.size())));
      }
    }
    if (tally.rows() == 0) {
      throw lines.source().failure("holds no rows below its header; check the file");
    }
    tally.check();
  }

  /**
   * Whether a row is a spreadsheet's total. A user may be called "Total" too, but that row has all
   * its cells and is seldom the last.
   */
  private boolean isTotal(List<String> cells) {
    String label =
        cells.get(0).isEmpty()
            ? cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElseThrow()
            : cells.get(0);
    if (!Character.isLetter(label.charAt(0))
        || !TOTAL.matcher(label).matches()
        || cells.stream().noneMatch(Numbers::isOne)) {
      return false;
    }
    String next = lines.peek(0);
    return cells.contains("")
        || next == null
        || Cells.filled(layout.separator().split(next)).isEmpty();
  }

  private Row fitting(Row row, int filled) {
    int size = row.cells().size();
    boolean isShort = size < layout.header().size();
    if (filled > layout.width()) {
      throw misfit(
          row, "more", "put quotes around a value that holds the separator, or see --separator");
    } else if (size <= lastPlace || (isShort && layout.separator().equals(Separator.SPACE))) {
      throw misfit(row, "fewer", "complete the row, or see --separator");
    } else if (isShort) {
      row.remark("rows with fewer cells than the header, read as lacking the last");
    }
    return row;
  }

  private LeftOut misfit(Row row, String how, String cure) {
    return LeftOut.unreadable(
        "rows with " + how + " cells than the table",
        "%s has %d cells where the table has %d; %s%s"
            .formatted(
                Text.quote(String.join(layout.separator().text(), row.cells())),
                row.cells().size(),
                layout.width(),
                cure,
                shape.otherCures()));
  }
}
