package dev.shortlist.importers;

import dev.shortlist.common.CommandException;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.text.Cells;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The columns of a log of clicks, as a picocli mixin, and how their cells are read. */
final class ClickColumns {
  private static final String REQUESTS =
      "impressionid requestid reqid displayid slateid pageviewid viewid searchid queryid visitid impression request visit";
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
      description = "As --item-column. It is read only to look up --users.")
  private @Nullable String user;

  @Option(
      names = "--clicks-item-column",
      paramLabel = "COLUMN",
      description = "As --item-column, in the file of --clicks.")
  private @Nullable String clickedItem;

  @Option(
      names = "--clicks-request-column",
      paramLabel = "COLUMN",
      description = "As --request-column, in the file of --clicks.")
  private @Nullable String clickedRequest;

  @Mixin Notation notation;

  /** The table of shown items. */
  record Shown(
      Column item,
      Column click,
      Column request,
      Column position,
      Column propensity,
      Column time,
      Column user)
      implements ExpectedTable {
    @Override
    public List<Column> columns() {
      return List.of(item, click, request, position, propensity, time, user);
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
    if (user != null && !usersApart) {
      throw new CommandException(
          "--user-column needs --users; to make a label of the user, name the column in --context");
    }
    return new Shown(
        new Column("item", true, item, itemNames()),
        new Column(
            "click",
            false,
            click,
            "click clicked isclick isclicked wasclicked hasclick clicks reward label"),
        new Column("request", clicksApart, request, REQUESTS + (clicksApart ? " id" : "")),
        new Column("position", false, position, "position pos rank slot place"),
        new Column(
            "propensity",
            false,
            propensity,
            "propensityscore actionprob propensity pscore probability prob"),
        new Column(
            "time", false, time, "timestamp datetime shownat eventtime createdat ts date time"),
        usersApart
            ? new Column("user", true, user, Column.userNames())
            : new Column("user", false, null, List.of()));
  }

  Clicked clicked() {
    return new Clicked(
        new Column("clicks-request", true, clickedRequest, REQUESTS),
        new Column("clicks-item", false, clickedItem, itemNames() + " clickeditem clickeditemid"),
        new Column("value", false, null, "value click clicked reward"));
  }

  /** Reads what a click is worth, from a number or a word. */
  Meanings value(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    if (YES.contains(word) || NO.contains(word)) {
      return Meanings.of(YES.contains(word) ? 1 : 0);
    }
    return only(notation.number(cell), value -> value >= 0 && value <= HIGHEST_VALUE);
  }

  /** Returns a whole number up to the last place, or -1. */
  int position(String cell) {
    double place =
        least(
            only(
                notation.number(cell),
                value -> value >= 0 && value <= ShownItems.MOST_PLACES && value % 1 == 0));
    return Double.isNaN(place) ? -1 : (int) place;
  }

  /** Returns a chance above 0, or NaN. */
  double propensity(String cell) {
    boolean percent = cell.endsWith("%");
    double whole = percent ? 100 : 1;
    Meanings meanings =
        notation.number(percent ? Cells.trim(cell.substring(0, cell.length() - 1)) : cell);
    return least(only(meanings, value -> value / whole >= LEAST_PROPENSITY && value <= whole))
        / whole;
  }

  private static String itemNames() {
    return Column.itemNames() + " adid actionid armid contentid arm";
  }

  private static Meanings only(Meanings meanings, DoublePredicate valid) {
    return new Meanings(
        valid.test(meanings.first()) ? meanings.first() : Double.NaN,
        valid.test(meanings.second()) ? meanings.second() : Double.NaN);
  }

  /** Takes the smaller reading: as a place or a chance, 1.000 means one and not a thousand. */
  private static double least(Meanings meanings) {
    return Double.isNaN(meanings.first()) || meanings.second() < meanings.first()
        ? meanings.second()
        : meanings.first();
  }
}
