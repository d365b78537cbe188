package dev.shortlist.importers;

import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Readings;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.table.Times;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Event;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes in the rows of a log of clicks, and counts each one that it leaves out. */
final class ClickRows {
  private static final int NONE = ShownItems.NONE;
  private static final Set<String> COUNTS = Set.of("impressions", "views");

  final ShownItems shown = new ShownItems();

  private final ClickColumns cells;
  private final Descriptions visitors;
  private final Descriptions items;
  private final Times times;
  private final Readings values = new Readings("give --decimal point or --decimal comma");
  private final IntArrayList clickedRows = new IntArrayList();
  private final BitSet clicked = new BitSet();

  private long read;

  ClickRows(ClickColumns cells, Descriptions visitors, Descriptions items) {
    this.visitors = visitors;
    this.items = items;
    this.cells = cells;
    times = new Times(cells.notation);
  }

  void readShown(Source source, boolean clicksApart, Sink sink) {
    ClickColumns.Shown columns = cells.shown(clicksApart, visitors.isJoined());
    Table.read(
        source,
        columns,
        sink,
        row -> {
          if (read++ == 0 && !clicksApart) {
            checkClickColumn(row, columns.click());
          }
          leaveOut("rows ", addShown(row, columns));
        });
  }

  void readClicks(Source source, Sink sink) {
    ClickColumns.Clicked columns = cells.clicked();
    Table.read(source, columns, sink, row -> leaveOut("clicks ", addClick(row, columns)));
  }

  long read() {
    return read;
  }

  int clicks() {
    return clickedRows.size();
  }

  boolean isTimed() {
    return !times.isEmpty();
  }

  /** Returns the number of impressions. */
  int forEachEvent(Consumer<Event> consumer) {
    double[] settled = values.settle();
    double[] byRow = new double[shown.size()];
    for (int click = 0; click < clicks(); click++) {
      byRow[clickedRows.getInt(click)] = settled[click];
    }
    return shown.forEachEvent(byRow, times.settle(), visitors, consumer);
  }

  private static void checkClickColumn(Row row, Column click) {
    if (!row.has(click)) {
      throw row.lines()
          .source()
          .failure(
              "found no column of clicks; give a name or a number from 1 with --click-column, or a second table with --clicks");
    } else if (click.given() == null
        && row.layout().header().stream().map(Column::key).anyMatch(COUNTS::contains)) {
      throw row.lines()
          .source()
          .failure(
              "seems to hold totals, as it counts impressions or views; give a row for each shown item, and if this is one, name its --click-column");
    }
  }

  private static void leaveOut(String what, @Nullable String cause) {
    if (cause != null) {
      throw LeftOut.because(what + cause);
    }
  }

  /** Returns why the row is left out, if it is. */
  private @Nullable String addShown(Row row, ClickColumns.Shown columns) {

    String item = row.id(columns.item());
    String id = Cells.isMissing(row.text(columns.request())) ? "" : row.id(columns.request());

    String click = row.text(columns.click());
    Meanings value = Cells.isMissing(click) ? Meanings.of(0) : cells.value(click);
    if (value.isNone()) {
      throw row.unreadable(
          columns.click(),
          "is neither yes, no nor a number from 0",
          "correct it, or see --click-column");
    }
    int request = id.isEmpty() ? NONE : shown.request(id);
    int earlier = shown.row(request, item);
    if (earlier != NONE) {
      click(earlier, value, row, columns.click());
      return "that repeat an item of their request (a click among them counts once)";
    }
    String cause = addNew(row, columns, request, item);
    if (cause == null) {
      click(shown.size() - 1, value, row, columns.click());
      if (row.has(columns.request()) && request == NONE) {
        row.remark("rows with no request id, each read as an impression");
      }
      if (row.has(columns.click()) && Cells.isMissing(click)) {
        row.remark("rows with an empty click, read as not clicked");
      }
    }
    return cause;
  }

  private @Nullable String addNew(Row row, ClickColumns.Shown columns, int request, String item) {
    int position = cells.position(row.text(columns.position()));
    if (row.has(columns.position()) && position == NONE) {
      throw row.unreadable(
          columns.position(),
          "is no whole number up to 1,000 (see --position-column)",
          "correct it, or give none");
    } else if (shown.isTaken(request, position)) {
      return "that repeat a position of their request";
    } else if (shown.length(request) == ShownItems.MOST_PLACES) {
      return "beyond the 1,000th of their request";
    }
    String chance = row.text(columns.propensity());
    double propensity = cells.propensity(chance);
    if (Double.isNaN(propensity) && !Cells.isMissing(chance)) {
      throw row.unreadable(
          columns.propensity(),
          "is not a number above 0 and at most 1",
          "correct it, or see --propensity-column");
    }
    times.add(row, columns.time());
    if (row.has(columns.propensity()) && Double.isNaN(propensity)) {
      row.remark("rows with no propensity, whose impressions get none");
    }
    int visit = shown.visit(shown.add(request, item, position, propensity));
    visitors.addVisit(visit, row, columns.user(), List.of(columns.item(), columns.click()));
    items.add(item, row, List.of(columns.click()));
    return null;
  }

  private @Nullable String addClick(Row row, ClickColumns.Clicked columns) {
    if (Cells.isMissing(row.text(columns.request()))) {
      return "with no request id";
    }
    int request = shown.request(row.id(columns.request()));
    boolean named = !row.text(columns.item()).isEmpty();
    if (shown.length(request) == 0) {
      return "whose request is not among the impressions";
    } else if (!named && shown.length(request) > 1) {
      return "that name none of their request's several items (see --clicks-item-column)";
    }
    int target = named ? shown.row(request, row.id(columns.item())) : shown.lastRow(request);
    String text = row.text(columns.value());
    Meanings value = Cells.isMissing(text) ? Meanings.of(1) : cells.value(text);
    if (target == NONE) {
      return "on an item that their request did not show";
    } else if (clicked.get(target)) {
      return "that repeat an earlier one";
    }
    return click(target, value, row, columns.value()) ? null : "whose value is not above 0";
  }

  /** Returns whether the click counts: the first on a shown item does. */
  private boolean click(int target, Meanings value, Row row, Column column) {
    boolean counts = (value.first() > 0 || value.second() > 0) && !clicked.get(target);
    if (counts) {
      clicked.set(target);
      clickedRows.add(target);
      values.add(value, row, column);
    }
    return counts;
  }
}
