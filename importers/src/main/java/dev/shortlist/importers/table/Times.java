package dev.shortlist.importers.table;

import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.text.Cells;
import org.jspecify.annotations.Nullable;

/** The times of a table's rows: all numbers or all dates. A row without one comes last. */
public final class Times {
  private final Notation notation;
  private final Readings readings =
      new Readings(
          "give --date-order dmy or mdy for dates, or --decimal point or comma for numbers");
  private @Nullable Boolean areNumbers;

  public Times(Notation notation) {
    this.notation = notation;
  }

  /** Takes the row's time, if the table has times, or throws {@link LeftOut}. */
  public void add(Row row, Column column) {
    if (!row.has(column)) {
      return;
    }
    String text = row.text(column);
    Meanings number = notation.number(text);
    Meanings time = number.isNone() ? notation.date(text) : number;
    if (time.isNone() && Cells.isMissing(text)) {
      row.remark("rows with no time, read as the latest");
      readings.add(Meanings.of(Double.POSITIVE_INFINITY), row, column);
      return;
    } else if (time.isNone()) {
      throw row.unreadable(
          column,
          "cannot be read for certain (see --date-order and --time-column)",
          "write it as 2024-01-31 09:30, or give --time-column none");
    } else if (areNumbers != null && areNumbers == number.isNone()) {
      throw row.failure(
          column,
          "cannot be ordered with those above, as numbers and dates are mixed; write all in one way, or give --time-column none");
    }
    areNumbers = !number.isNone();
    readings.add(time, row, column);
  }

  public boolean isEmpty() {
    return areNumbers == null;
  }

  /** By row, or null if no row has a time. */
  public double @Nullable [] settle() {
    return isEmpty() ? null : readings.settle();
  }
}
