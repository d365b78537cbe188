package dev.shortlist.importers.table;

import dev.shortlist.importers.table.Readings.Meanings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a file spells its numbers and dates, as a picocli mixin. */
public final class Notation {
  private enum Decimal {
    POINT,
    COMMA
  }

  private enum DateOrder {
    DMY,
    MDY
  }

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file leaves it in doubt.")
  private @Nullable Decimal decimal;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "Day or month first, where the file leaves it in doubt.")
  private @Nullable DateOrder dateOrder;

  public Meanings number(String cell) {
    Meanings meanings = Numbers.read(cell);
    return decimal == null ? meanings : meanings.only(decimal == Decimal.POINT);
  }

  Meanings date(String cell) {
    Meanings meanings = Dates.read(cell, dateOrder != null);
    return dateOrder == null ? meanings : meanings.only(dateOrder == DateOrder.DMY);
  }
}
