package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.table.Banner;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Layout;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Numbers;
import dev.shortlist.importers.table.Readings;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.table.Times;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads a table with one row for each rating, view or purchase. */
final class RatingColumns implements ExpectedTable {
  private static final double HIGHEST_RATING = 1e100;
  private static final Pattern NO_RATING =
      Pattern.compile("|unnamed\\d+|index|.*(id|no|number|code)");
  private static final Pattern LONG_NUMBER = Pattern.compile("\\d{6,}");
  // Seconds or milliseconds since 1970, from 2001 to 2033.
  private static final Pattern EPOCH = Pattern.compile("1\\d{9}(\\d{3}|\\.\\d+)?");
  private static final Pattern YES_OR_NO = Pattern.compile("(?i)true|false|yes|no");

  /** Which columns to read, and how their values are spelt. */
  static final class Options {
    @Option(
        names = "--user-column",
        paramLabel = "COLUMN",
        description = "A name, or a number from 1. Default: found from the header.")
    private @Nullable String user;

    @Option(names = "--item-column", paramLabel = "COLUMN", description = "As --user-column.")
    private @Nullable String item;

    @Option(
        names = "--rating-column",
        paramLabel = "COLUMN",
        description = "As --user-column; none makes each item worth 1.")
    private @Nullable String rating;

    @Option(
        names = "--time-column",
        paramLabel = "COLUMN",
        description = "As --user-column; none keeps the file's order.")
    private @Nullable String time;

    @Mixin Notation notation;

    boolean namesAColumn() {
      return user != null || item != null || rating != null || time != null;
    }
  }

  private final Notation notation;
  private final boolean negativesAllowed;
  private final Column user;
  private final Column item;
  private final Column rating;
  private final Column time;
  private final Readings values = new Readings("give --decimal point or --decimal comma");
  private final Times times;
  private final @Nullable ItemPrices prices;

  RatingColumns(Options options, boolean negativesAllowed, @Nullable ItemPrices prices) {
    this.prices = prices;
    this.notation = options.notation;
    this.negativesAllowed = negativesAllowed;
    times = new Times(notation);
    user = new Column("user", true, options.user, Column.userNames());
    item = new Column("item", true, options.item, Column.itemNames());
    rating =
        new Column(
            "rating",
            false,
            options.rating,
            "rating ratings bookrating stars starrating score overall value weight");
    time =
        new Column(
            "time",
            false,
            options.time,
            "timestamp datetime ratedat createdat unixreviewtime reviewdate ratingdate date time ts eventtime invoicedate orderdate");
  }

  @Override
  public List<Column> columns() {
    return List.of(user, item, rating, time);
  }

  @Override
  public List<Column> unnamed(Separator separator, List<List<String>> rows) {
    int width = Headers.commonestWidth(rows);
    // Baskets differ in length, and a first column of 0, 1, 2 is a data frame's index.
    boolean ragged =
        10
                * rows.stream()
                    .filter(row -> row.size() < width || Cells.filled(row).size() > width)
                    .count()
            > rows.size();
    boolean indexed = width > 3 && Headers.countsUp(Headers.values(rows, 0));
    boolean rated = Headers.most(Headers.values(rows, 2), Numbers::isOne);
    return !ragged
            && !indexed
            && width <= 4
            && (rating.isDeclined() ? width >= 2 : width >= 3 && rated)
        ? columns().subList(0, width)
        : List.of();
  }

  /** With no names to go by, numbers of six digits are no ratings, and a running clock is no id. */
  @Override
  public boolean isMeant(Column column, String key, List<String> values) {
    if (!key.isEmpty() || values.isEmpty() || column.equals(time)) {
      return true;
    } else if (column.equals(rating)) {
      return !values.stream().allMatch(LONG_NUMBER.asMatchPredicate());
    }
    long rising =
        IntStream.range(1, values.size())
            .filter(i -> values.get(i).compareTo(values.get(i - 1)) > 0)
            .count();
    return !values.stream().allMatch(EPOCH.asMatchPredicate()) || 3 * rising < 2L * values.size();
  }

  @Override
  public String otherCures() {
    return "; for views or purchases give --rating-column none, for a basket a line --layout baskets, and for a user and their items a line --layout users";
  }

  void read(Lines lines, Ratings ratings, Descriptions visitors, Descriptions items) {
    Banner.read(lines);
    Table table = new Table(lines, this);
    if (table.layout().place(rating) == Column.ABSENT && !rating.isDeclined()) {
      checkUnrated(table, lines);
    }

    table.forEach(row -> add(row, ratings, visitors, items));
    ratings.setValues(values.settle(), times.settle());
  }

  /** A column of numbers may be the ratings under a name that is not known. */
  private void checkUnrated(Table table, Lines lines) {
    Layout layout = table.layout();
    for (int place = 0; place < layout.width(); place++) {
      String name =
          place < layout.header().size() ? layout.header().get(place) : String.valueOf(place + 1);
      List<String> cells = table.sample(place);
      if (!layout.places().containsValue(place)
          && (prices == null || place != prices.placeIn(layout))
          && !NO_RATING.matcher(Column.key(name)).matches()
          && Headers.most(cells, YES_OR_NO.asMatchPredicate().or(Numbers::isOne))) {
        throw lines
            .source()
            .failure(
                "found no column for rating, but "
                    + Text.quote(name)
                    + " may be one; name it with --rating-column, or give --rating-column none to make each item worth 1");
      }
    }
    lines
        .tally()
        .note(
            Math.max(1, lines.number()),
            "found no column for rating, so each item is worth 1; see --rating-column");
  }

  private void add(Row row, Ratings ratings, Descriptions visitors, Descriptions items) {
    String userId = row.id(user);
    String itemId = row.id(item);
    Meanings value = row.has(rating) ? value(row) : Meanings.of(1);
    if (prices != null) {
      prices.add(itemId, row);
    }
    times.add(row, time);
    values.add(value, row, rating);
    ratings.add(userId, itemId, row.line());
    visitors.add(userId, row, List.of(item, rating));
    items.add(itemId, row, List.of(rating));
  }

  private Meanings value(Row row) {
    Meanings value = notation.number(row.text(rating));
    if (value.isNone() && Cells.isMissing(row.text(rating))) {
      throw LeftOut.because("rows with no rating");
    } else if (value.isNone()
        || value.first() > HIGHEST_RATING
        || value.second() > HIGHEST_RATING) {
      throw row.unreadable(
          rating,
          "is not a number up to 1e100",
          "correct it, or see --rating-column and --decimal");
    } else if (!negativesAllowed && (value.first() < 0 || value.second() < 0)) {
      throw row.failure(rating, "is negative; give --min-rating 0 to leave such ratings out");
    }
    return value;
  }
}
