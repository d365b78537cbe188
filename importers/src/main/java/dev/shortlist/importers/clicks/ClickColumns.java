package dev.shortlist.importers.clicks;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Numbers;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.RowFormat;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The columns of a log of clicks, as a picocli mixin, and how their cells are read. */
public final class ClickColumns {
  private static final String REQUESTS =
      "impressionid requestid reqid displayid slateid pageviewid viewid searchid queryid visitid impression request visit";
  private static final String ITEMS =
      Column.itemNames() + " adid actionid armid contentid arm resultid newsid action";
  private static final String CLICKED_ITEMS =
      "clickeditem clickeditemid clickeditems clickeditemids clickedid clickedids articleidsclicked";
  private static final String SHELVES =
      "shelf slate shownitems shown impressions items itemids products productids skus results response recommendations articleidsinview";
  private static final Set<String> YES =
      Set.of("true", "t", "yes", "y", "x", "clicked", "click", "wahr", "vrai");
  private static final Set<String> NO = Set.of("false", "f", "no", "n", "falsch", "faux");

  private static final double LEAST_PROPENSITY = 1e-30;
  private static final double HIGHEST_VALUE = 1e100;

  @Option(
      names = "--item-column",
      paramLabel = "COLUMN",
      description = "A name, or a number from 1. Default: found from the header.")
  private @Nullable String item;

  @Option(
      names = "--shelf-column",
      paramLabel = "COLUMN",
      description = "As --item-column, for a cell that lists all the shown items.")
  private @Nullable String shelf;

  @Option(names = "--click-column", paramLabel = "COLUMN", description = "As --item-column.")
  private @Nullable String click;

  @Option(
      names = "--request-column",
      paramLabel = "COLUMN",
      description = "As --item-column; none makes each row an impression.")
  private @Nullable String request;

  @Option(
      names = "--position-column",
      paramLabel = "COLUMN",
      description = "As --item-column; none for a shelf without an order.")
  private @Nullable String position;

  @Option(
      names = "--propensity-column",
      paramLabel = "COLUMN",
      description = "As --item-column, or none.")
  private @Nullable String propensity;

  @Option(
      names = "--time-column",
      paramLabel = "COLUMN",
      description = "As --item-column; none keeps the file's order.")
  private @Nullable String time;

  @Option(
      names = "--user-column",
      paramLabel = "COLUMN",
      description = "As --item-column. It looks up --users, and joins kinds of row.")
  private @Nullable String user;

  @Option(
      names = "--clicks-item-column",
      paramLabel = "COLUMN",
      description =
          "As --item-column, for the clicked item: in the file of --clicks, or beside a shelf.")
  private @Nullable String clickedItem;

  @Option(
      names = "--clicks-request-column",
      paramLabel = "COLUMN",
      description = "As --request-column, in the file of --clicks.")
  private @Nullable String clickedRequest;

  @Option(
      names = "--clicks-value-column",
      paramLabel = "COLUMN",
      description = "As --item-column, for a click's worth in the file of --clicks.")
  private @Nullable String clickedValue;

  @Mixin public Notation notation;
  @Mixin RowKinds kinds;
  @Mixin ListNames lists;
  @Mixin Purchases.Columns purchases;

  /**
   * The table of shown items.
   *
   * @param user expected only if it is required
   */
  record Shown(
      Column item,
      Column click,
      Column request,
      Column position,
      Column propensity,
      Column time,
      Column user,
      RowKinds kinds)
      implements ExpectedTable {
    @Override
    public List<Column> columns() {
      return user.required()
          ? List.of(item, click, request, position, propensity, time, user)
          : List.of(item, click, request, position, propensity, time);
    }

    @Override
    public List<Column> ids() {
      return List.of(item, request, user);
    }

    /** MIND's behaviors.tsv. */
    @Override
    public List<Column> unnamed(Separator separator, List<List<String>> rows) {
      Column history = new Column("history", false, null, List.of());
      return Headers.commonestWidth(rows) == 5
              && Headers.most(Headers.values(rows, 4), Shelves::hasClickMarks)
          ? List.of(request, user, time, history, item)
          : List.of();
    }

    @Override
    public boolean isMeant(Column column, String key, List<String> values) {
      if (column.equals(kinds.column())) {
        return values.stream().anyMatch(kinds::isKnown);
      } else if (namesShelves(key)) {
        return values.stream().anyMatch(value -> !Numbers.isOne(value));
      }
      return !key.equals("action") || !Headers.most(values, kinds::isKnown);
    }

    @Override
    public @Nullable RowFormat format(Lines lines) {
      return VowpalLines.format(lines, List.of(item, click, propensity));
    }
  }

  /** The second table, with a row for each click. */
  record Clicked(Column request, Column item, Column value) implements ExpectedTable {
    @Override
    public List<Column> columns() {
      return List.of(request, item, value);
    }
  }

  Shown shown(boolean clicksApart, boolean usersApart) {
    return new Shown(
        shelf == null
            ? new Column("item", true, item, ITEMS + " " + SHELVES)
            : new Column("shelf", true, shelf, SHELVES),
        new Column(
            "click",
            false,
            click,
            "click clicked isclick isclicked wasclicked hasclick clicks reward label"),
        new Column("request", clicksApart, request, REQUESTS + (clicksApart ? " id" : "")),
        new Column(
            "position",
            false,
            position,
            "position pos rank slot place itemlistindex itemlistposition productlistposition listposition"),
        // Beside the chance at each place, "pscore" is that of the whole slate.
        new Column(
            "propensity",
            false,
            propensity,
            "pscoreitemposition propensityscore actionprob propensity pscore probability prob"),
        new Column(
            "time",
            false,
            time,
            "timestamp datetime shownat eventtime createdat ts eventtimestamp derivedtstamp collectortstamp date time"),
        // A visitor has a cookie's id long before signing in.
        new Column(
            "user",
            usersApart,
            user,
            (usersApart ? "" : "userpseudoid domainuserid anonymousid clientid ")
                + Column.userNames()),
        kinds);
  }

  Clicked clicked() {
    return new Clicked(
        new Column("clicks-request", true, clickedRequest, REQUESTS),
        new Column("clicks-item", false, clickedItem, ITEMS + " " + CLICKED_ITEMS),
        new Column("clicks-value", false, clickedValue, "value click clicked reward"));
  }

  /** Lists of shown items that stand beside a column of single ones. */
  static Column shelves() {
    return new Column("shelf", false, null, SHELVES);
  }

  /** The clicked item, in a table of whole shelves. */
  Column clickedItem() {
    return new Column(
        "clicks-item",
        false,
        clickedItem == null && shelf != null ? item : clickedItem,
        CLICKED_ITEMS + " " + ITEMS);
  }

  boolean givesShelves() {
    return shelf != null;
  }

  static boolean namesShelves(String key) {
    return (" " + SHELVES + " ").contains(" " + key + " ");
  }

  /** Reads what a click is worth, from a number or a word. */
  Meanings value(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    if (YES.contains(word) || NO.contains(word)) {
      return Meanings.of(YES.contains(word) ? 1 : 0);
    }
    return notation.number(cell).where(value -> value >= 0 && value <= HIGHEST_VALUE);
  }

  /** Returns a whole number up to the last place, or -1. */
  int position(String cell) {
    double place =
        notation
            .number(cell)
            .where(value -> value >= 0 && value <= ShownItems.MOST_PLACES && value % 1 == 0)
            .least();
    return Double.isNaN(place) ? -1 : (int) place;
  }

  /** Returns a chance above 0, or NaN. */
  double propensity(String cell) {
    boolean percent = cell.endsWith("%");
    double whole = percent ? 100 : 1;
    return notation
            .number(percent ? Cells.trim(cell.substring(0, cell.length() - 1)) : cell)
            .where(value -> value / whole >= LEAST_PROPENSITY && value <= whole)
            .least()
        / whole;
  }
}
