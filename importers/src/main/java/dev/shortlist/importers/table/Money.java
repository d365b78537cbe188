package dev.shortlist.importers.table;

import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.text.LeftOut;
import java.util.Currency;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads amounts that may have a currency's sign, which must then be the same for all. */
public final class Money {
  private static final double HIGHEST = 1e100;
  private static final String CURRENCY =
      Currency.getAvailableCurrencies().stream()
          .map(Currency::getCurrencyCode)
          .collect(Collectors.joining("|", "[A-Z]{0,3}\\p{Sc}|kr\\.?|Fr\\.|zł|Kč|Ft|円|元|", ""));
  // The look-aheads spare a plain number the long list.
  private static final Pattern SIGN =
      Pattern.compile("^(?!\\d)-?(%1$s)\\h*|(?<=\\d)\\h*(?=[^\\d.,])(%1$s)$".formatted(CURRENCY));

  private final Notation notation;
  private @Nullable String currency;

  public Money(Notation notation) {
    this.notation = notation;
  }

  /** Returns the readings of a text that lie from 0 to 1e100. */
  public Meanings amount(String text) {
    return notation
        .number(SIGN.matcher(text).replaceFirst(text.startsWith("-") ? "-" : ""))
        .where(amount -> amount >= 0 && amount <= HIGHEST);
  }

  /** Returns a cell's amount, or throws {@link LeftOut}. */
  public Meanings read(Row row, Column column) {
    Meanings amount = amount(row.text(column));
    if (amount.isNone()) {
      throw row.unreadable(
          column,
          "is not a number from 0 to 1e100",
          "correct it, or see " + column.option() + " and --decimal");
    }
    Matcher sign = SIGN.matcher(row.text(column));
    if (sign.find()) {
      String own = sign.group(sign.group(1) == null ? 2 : 1);
      if (currency != null && !currency.equals(own)) {
        throw row.failure(
            column, "is not in " + currency + " as those above are; give all in one currency");
      }
      currency = own;
    }
    return amount;
  }
}
