package dev.shortlist.importers.clicks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.importers.text.Tally;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes in the rows of a log of clicks, and counts each one that it leaves out. */
public final class ClickRows {
  private static final int NONE = ShownItems.NONE;
  private static final Set<String> COUNTS = Set.of("impressions", "views");

  private final ClickColumns cells;
  private final ClickColumns.Shown columns;
  private final Descriptions visitors;
  private final Descriptions items;
  private final ClickLog log;
  private final Table table;
  private final Column kind;
  private final boolean isTyped;
  private final Shelves shelves;
  private final Actions actions;
  private final List<Column> outcome;

  private long lastLine;
  private int lastVisit;

  private ClickRows(
      Lines lines,
      ClickColumns cells,
      boolean clicksApart,
      Descriptions visitors,
      Descriptions items,
      ClickLog log) {
    this.cells = cells;
    this.visitors = visitors;
    this.items = items;
    this.log = log;
    actions = new Actions(log);
    columns = cells.shown(clicksApart, visitors.isJoined());
    table = new Table(lines, columns);
    kind = cells.kinds.column();
    boolean hasClicks = clicksApart || table.has(columns.click());
    isTyped = (cells.kinds.isAsked() || !hasClicks) && table.find(kind);
    shelves = new Shelves(table, cells, columns, clicksApart, isTyped);
    log.purchases.findIn(table, isTyped);
    outcome =
        Stream.concat(Stream.of(columns.click(), kind), log.purchases.outcome().stream()).toList();
    cells.lists.findIn(table, isTyped, lines.source());
    if (isTyped) {
      if (!table.find(columns.user()) && !table.has(columns.request())) {
        throw lines
            .source()
            .failure(
                "nothing joins its clicks with their views; give --request-column or --user-column");
      }
    } else {
      checkUntyped(lines.source(), clicksApart);
    }
    if (!table.has(columns.position())
        && columns.position().given() == null
        && !shelves.holdsLists()) {
      hintAtPositions(lines);
    }
    if (VowpalLines.hasFeatures(table.layout())) {
      visitors.takeAllByDefault();
    }
  }

  /** Reads a log, and then the table of its clicks if that is apart. */
  public static ClickLog read(
      Source source,
      @Nullable Source clicks,
      ClickColumns cells,
      Descriptions visitors,
      Descriptions items,
      Sink sink) {
    ClickLog log = new ClickLog(cells);
    Lines.read(
        source,
        sink,
        lines -> {
          ClickRows rows = new ClickRows(lines, cells, clicks != null, visitors, items, log);
          rows.table.forEach(rows::add);
          rows.actions.join(log.settle(), lines.tally());
          cells.lists.report(sink);
        });
    if (clicks != null) {
      ClickColumns.Clicked columns = cells.clicked();
      Table.read(clicks, columns, sink, row -> addClick(row, columns, cells, log));
    }
    log.check(source, sink);
    return log;
  }

  private void hintAtPositions(Lines lines) {
    for (String name : table.layout().header()) {
      if (Column.key(name).contains("position")) {
        String hint = " holds the places on the shelf, give it as --position-column";
        lines.tally().note(Math.max(1, lines.number()), "if " + Text.quote(name) + hint);
        return;
      }
    }
  }

  private void checkUntyped(Source source, boolean clicksApart) {
    if (cells.kinds.isAsked()) {
      throw source.failure("found no column with these kinds of row; give --kind-column");
    } else if (columns.user().given() != null && !visitors.isJoined()) {
      throw new CommandException(
          "--user-column needs --users; to make a label of the user, name the column in --context");
    } else if (log.purchases.isIn(table) && (clicksApart || shelves.holdsLists())) {
      throw source.failure(
          "--value-column needs a row for each shown item with its click, or rows of purchases; leave it out");
    } else if (clicksApart || shelves.tellsClicks()) {
      return;
    } else if (!table.has(columns.click())) {
      throw source.failure(
          "found no column of clicks; give a name or a number from 1 with --click-column, a second table with --clicks, or, if views and clicks are rows of their own, --kind-column, --view-kind and --click-kind");
    } else if (columns.click().given() == null
        && !shelves.holdsLists()
        && !VowpalLines.hasFeatures(table.layout())
        && table.layout().header().stream().map(Column::key).anyMatch(COUNTS::contains)) {
      throw source.failure(
          "seems to hold totals, as it counts impressions or views; give a row for each shown item, and if this is one, name its --click-column");
    }
  }

  private void add(Row row) {
    log.rows++;
    RowKinds.Kind own = isTyped ? cells.kinds.of(row.text(kind)) : RowKinds.Kind.VIEW;
    if (own != RowKinds.Kind.PURCHASE) {
      cells.lists.admit(row, own == RowKinds.Kind.VIEW);
    }
    Tally tally = row.lines().tally();
    if (own == RowKinds.Kind.VIEW) {
      tally.rowsOfLine(row.line(), shelves.entries(row, !isTyped), entry -> addShown(row, entry));
    } else {
      tally.rowsOfLine(
          row.line(),
          shelves.actedOn(row),
          item -> addAction(row, item, own == RowKinds.Kind.PURCHASE));
    }
  }

  private void addAction(Row row, String cell, boolean isPurchase) {
    String item = cell.isEmpty() ? "" : row.id(shelves.column(), cell);
    String request = optionalId(row, columns.request());
    int user = actions.user(optionalId(row, columns.user()));
    int stamp = log.clock.stamp(row, columns.time());
    actions.add(
        new Actions.Action(
            row.line(),
            stamp,
            log.shown.visits() - 1,
            request,
            user,
            item,
            isPurchase ? log.purchases.read(row, item) : null));
  }

  private void addShown(Row row, Shelves.Entry entry) {
    String item = row.id(shelves.column(), entry.item());
    String id = optionalId(row, columns.request());
    String user = isTyped ? optionalId(row, columns.user()) : "";
    String click = Objects.requireNonNullElse(entry.click(), "");
    Meanings value = Cells.isMissing(click) ? Meanings.of(0) : cells.value(click);
    if (value.isNone()) {
      throw row.unreadable(
          columns.click(),
          "is neither yes, no nor a number from 0",
          "correct it, or see --click-column");
    }
    if (id.isEmpty() && !user.isEmpty() && !Cells.isMissing(row.text(columns.time()))) {
      // The same in every export that holds this visit, and it does not give the user away.
      String moment = String.join("\n", user, row.text(columns.time()), cells.lists.of(row));
      id = UUID.nameUUIDFromBytes(moment.getBytes(UTF_8)).toString();
    }
    int visit = !id.isEmpty() ? log.visit(id) : row.line() == lastLine ? lastVisit : NONE;
    int showing = log.shown.find(visit, item);
    if (showing != NONE) {
      log.click(showing, value, row, columns.click());
      addPurchase(row, visit, showing);
      throw LeftOut.because(
          "rows that repeat an item of their request (a click among them counts once)");
    }
    int position = position(row, entry.position(), visit);
    double propensity = propensity(row, entry.propensity());
    int stamp = log.clock.stamp(row, columns.time());
    if (visit == NONE) {
      visit = log.newVisit(id);
      if (id.isEmpty() && (isTyped ? !shelves.holdsLists() : row.has(columns.request()))) {
        row.remark("rows with no request id, each read as an impression");
      }
    }
    lastLine = row.line();
    lastVisit = visit;
    showing = log.shown.add(visit, item, position, propensity);
    log.clock.add(visit, stamp);
    log.click(showing, value, row, columns.click());
    describe(row, visit, item, user);
    if (entry.propensity() != null && Double.isNaN(propensity)) {
      row.remark("rows with no propensity, whose impressions get none");
    }
    if (entry.click() != null && Cells.isMissing(click)) {
      row.remark("rows with an empty click, read as not clicked");
    }
    addPurchase(row, visit, showing);
  }

  private void describe(Row row, int visit, String item, String user) {
    if (isTyped) {
      actions.addVisit(visit, user);
    }
    visitors.addVisit(visit, row, columns.user(), shelves.column(), outcome);
    items.add(item, row, outcome);
  }

  /** Takes a purchase that stands in the row of its click. The shown item counts in any case. */
  private void addPurchase(Row row, int visit, int showing) {
    if (isTyped || !log.purchases.isIn(row)) {
      return;
    } else if (log.isClicked(showing)) {
      row.lines()
          .tally()
          .row(
              row.line(),
              () ->
                  log.convert(
                      visit,
                      showing,
                      Double.NEGATIVE_INFINITY,
                      log.purchases.read(row, log.shown.item(showing))));
    } else {
      row.remark("rows with a purchase and no click, read without the purchase");
    }
  }

  private int position(Row row, @Nullable String cell, int visit) {
    int position = cell == null ? NONE : cells.position(cell);
    if (log.shown.length(visit) == ShownItems.MOST_PLACES) {
      throw LeftOut.because("rows beyond the 1,000th of their request");
    } else if (cell != null && position == NONE) {
      throw row.unreadable(
          columns.position(),
          "is no whole number up to 1,000 (see --position-column)",
          "correct it, or give none");
    } else if (log.shown.isTaken(visit, position)) {
      throw LeftOut.because("rows that repeat a position of their request");
    }
    return position;
  }

  private double propensity(Row row, @Nullable String cell) {
    if (cell == null || Cells.isMissing(cell)) {
      return Double.NaN;
    }
    double propensity = cells.propensity(cell);
    if (Double.isNaN(propensity)) {
      throw row.unreadable(
          columns.propensity(),
          "is not a number above 0 and at most 1",
          "correct it, or see --propensity-column");
    }
    return propensity;
  }

  private static String optionalId(Row row, Column column) {
    return Cells.isMissing(row.text(column)) ? "" : row.id(column);
  }

  private static void addClick(
      Row row, ClickColumns.Clicked columns, ClickColumns cells, ClickLog log) {
    if (Cells.isMissing(row.text(columns.request()))) {
      throw LeftOut.because("clicks with no request id");
    }
    int visit = log.visit(row.id(columns.request()));
    String item = row.text(columns.item()).isEmpty() ? "" : row.id(columns.item());
    int showing = log.showing(visit, item);
    String text = row.text(columns.value());
    if (visit == NONE) {
      throw LeftOut.because("clicks whose request is not among the impressions");
    } else if (showing == NONE) {
      throw LeftOut.because(
          item.isEmpty()
              ? "clicks that name none of their request's several items (see --clicks-item-column)"
              : "clicks on an item that their request did not show");
    } else if (log.isClicked(showing)) {
      throw LeftOut.because("clicks that repeat an earlier one");
    } else if (!log.click(
        showing,
        Cells.isMissing(text) ? Meanings.of(1) : cells.value(text),
        row,
        columns.value())) {
      throw LeftOut.because("clicks whose value is not above 0");
    }
  }
}
