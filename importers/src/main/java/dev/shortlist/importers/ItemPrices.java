package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Layout;
import dev.shortlist.importers.table.Money;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Readings;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Lines;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each item's last price, from the first of an import's tables that has a column of prices. */
final class ItemPrices {

  private record Price(int index, Meanings meanings) {}

  private final Column column;
  private final Money money;
  private final Readings readings = new Readings("give --decimal point or --decimal comma");
  private final Map<String, Price> last = new HashMap<>();
  private @Nullable Lines table;
  private @Nullable Layout layout;

  private double[] values = {};
  private int count;

  ItemPrices(@Nullable String given, Notation notation) {
    this.column =
        new Column("price", true, given, "price unitprice itemprice productprice cost unitcost");
    money = new Money(notation);
  }

  /** Reads the option as a price is read. */
  double budget(String text) {
    Meanings amount = money.amount(text);
    double value = Double.isNaN(amount.first()) ? amount.second() : amount.first();
    if (amount.isNone() || (!Double.isNaN(amount.second()) && amount.second() != value)) {
      throw new CommandException(
          "--budget is "
              + Text.quote(text)
              + "; give a number from 0 to 1e100 that has one reading, such as 1000 or 49.90");
    }
    return value;
  }

  /** Where a table that is about to be read has its prices, if it may have any. */
  int placeIn(Layout other) {
    return layout != null && column.isNumbered() ? Column.ABSENT : column.placeIn(other.header());
  }

  /** Takes a row of any table that tells of this item. */
  void add(String item, Row row) {
    if (layout == null && !row.lines().equals(table)) {
      table = row.lines();
      layout = row.layout().with(column, row);
    }
    if (layout != null && row.lines().equals(table)) {
      read(item, new Row(row.lines(), layout, row.line(), row.cells(), row.strayQuote()));
    }
  }

  /** Follows the last row, and comes before any price is asked for. */
  void settle() {
    if (table == null || layout == null) {
      throw new CommandException(
          "--budget needs prices, and no column of them was found in --catalogue, --items or FILE; see --price-column");
    } else if (last.isEmpty()) {
      throw table.source().failure("no item has a price; check the file, and --price-column");
    }
    values = readings.settle();
  }

  boolean has(String item) {
    return last.containsKey(item);
  }

  /** The prices of those of the items that have one. */
  Map<String, Double> of(Stream<String> items) {
    Map<String, Double> prices = new LinkedHashMap<>();
    items.forEach(
        item -> {
          Price price = last.get(item);
          if (price != null) {
            prices.put(item, values[price.index()]);
          }
        });
    return prices;
  }

  private void read(String item, Row row) {
    String cell = row.text(column);
    if (Cells.isMissing(cell)) {
      row.remark("rows with no price");
      return;
    }
    Meanings price = money.read(row, column);
    readings.add(price, row, column);
    Price former = last.put(item, new Price(count++, price));
    if (former != null && !former.meanings().agreesWith(price)) {
      row.remark("rows that change their item's price, of which the last counts");
    } else if (price.agreesWith(Meanings.of(0))) {
      row.remark("rows with a price of 0, which makes an item free");
    }
  }
}
