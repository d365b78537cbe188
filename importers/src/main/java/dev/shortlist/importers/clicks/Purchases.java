package dev.shortlist.importers.clicks;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Money;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Readings;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.IdCells;
import dev.shortlist.importers.text.LeftOut;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What purchases are worth, and the ids of their conversions. */
final class Purchases {
  /** Their columns, as a picocli mixin. */
  static final class Columns {
    @Option(
        names = "--value-column",
        paramLabel = "COLUMN",
        description =
            "As --item-column, for what a purchase earned. In a row with a click, it makes a conversion.")
    private @Nullable String value;

    @Option(
        names = "--price-column",
        paramLabel = "COLUMN",
        description =
            "As --item-column. A purchase is worth this times its quantity, unless --value-column is given.")
    private @Nullable String price;

    @Option(names = "--quantity-column", paramLabel = "COLUMN", description = "As --item-column.")
    private @Nullable String quantity;

    @Option(
        names = "--order-column",
        paramLabel = "COLUMN",
        description = "As --item-column. An order counts once for each item.")
    private @Nullable String order;
  }

  private final Column value;
  private final Column price;
  private final Column quantity;
  private final Column order;
  private final Money money;
  private final Notation notation;
  private final Readings amounts = new Readings("give --decimal point or --decimal comma");
  private final Set<String> ids = new HashSet<>();
  private List<String> lastOrder = List.of();
  private int count;

  /**
   * One item that was bought.
   *
   * @param id of its conversion; null where the order has none
   * @param amount its place among the {@link #amounts}
   */
  record Purchase(@Nullable String id, int amount) {}

  Purchases(Columns given, Notation notation) {
    this.notation = notation;
    money = new Money(notation);
    value =
        new Column(
            "value", false, given.value, "itemrevenue revenue purchasevalue value amount total");
    price =
        new Column("price", false, given.price, "price productprice itemprice unitprice tiprice");
    quantity =
        new Column("quantity", false, given.quantity, "quantity productquantity tiquantity qty");
    order =
        new Column(
            "order", false, given.order, "transactionid orderid ecommercetransactionid tiorderid");
  }

  /** Beside a click, only a column that the user names is a purchase. */
  void findIn(Table table, boolean isTyped) {
    for (Column column : List.of(value, price, quantity, order)) {
      if (isTyped || column.given() != null) {
        table.find(column);
      }
    }
  }

  /** The columns that are known only after the visit. */
  List<Column> outcome() {
    return List.of(value, quantity, order);
  }

  boolean isIn(Table table) {
    return table.has(value);
  }

  /** Whether a row with a click tells of a purchase too. */
  boolean isIn(Row row) {
    return row.has(value)
        && !Cells.isMissing(row.text(value))
        && !money.amount(row.text(value)).agreesWith(Meanings.of(0));
  }

  /** Reads the purchase of an item, or throws {@link LeftOut}. */
  Purchase read(Row row, String item) {
    // A value beside a price is often that of the whole order.
    Column worth = value.given() == null && !Cells.isMissing(row.text(price)) ? price : value;
    boolean isTold = !Cells.isMissing(row.text(worth));
    Meanings amount = isTold ? money.read(row, worth) : Meanings.of(1);
    if (worth.equals(price) && !Cells.isMissing(row.text(quantity))) {
      double times = notation.number(row.text(quantity)).where(n -> n >= 0 && n <= 1e9).least();
      amount = new Meanings(times * amount.first(), times * amount.second()).where(n -> n <= 1e100);
      if (amount.isNone()) {
        throw row.unreadable(
            quantity, "is no number from 0", "correct it, or see --quantity-column");
      }
    }
    String id = null;
    if (!Cells.isMissing(row.text(order))) {
      id = IdCells.fitting(row.id(order) + "/" + item);
      if (!ids.add(id)) {
        throw LeftOut.because("purchases that repeat an item of their order");
      }
      List<String> own = List.of(row.text(order), row.text(worth));
      if (isTold && worth.equals(value) && own.equals(lastOrder)) {
        row.remark(
            "purchases with the same value as the item before, which may be the whole order's (see --value-column)");
      }
      lastOrder = own;
    }
    if (!isTold) {
      row.remark("purchases with no value, each worth 1 (see --value-column)");
    }
    amounts.add(amount, row, worth);
    return new Purchase(id, count++);
  }

  /** Follows the last row. */
  double[] amounts() {
    return amounts.settle();
  }
}
