package dev.shortlist.importers.table;

import dev.shortlist.importers.table.Readings.Meanings;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a date as seconds since 1970, with the day first (the first convention) and with the month
 * first. A time without an offset is in UTC.
 */
final class Dates {
  private static final Pattern DATE =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[,.]?\\h+)?"
              + "(?<a>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,\\h]+"
              + "(?<b>\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,\\h]+"
              + "(?<c>\\d{1,4})"
              + "(?:(?:t|:|,?\\h+(?:at\\h)?)(?<hour>\\d{1,2}):(?<minute>\\d\\d)"
              + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?\\h*(?<half>[ap]m)?"
              + "\\h*(?:z|utc|gmt)?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?)?");

  /** Years of two digits run from 1969 to 2068, as in POSIX. */
  private static final int PIVOT = 69;

  private Dates() {}

  /**
   * A text such as 01/02/03 could also start with the year, so it counts as a date only if {@code
   * orderKnown}.
   */
  static Meanings read(String text, boolean orderKnown) {
    Matcher date = DATE.matcher(text.toLowerCase(Locale.ROOT));
    if (!date.matches()) {
      return Meanings.NONE;
    }
    String a = date.group("a");
    String b = date.group("b");
    String c = date.group("c");
    if (isWord(a)) {
      return Meanings.of(seconds(c, a, b, date));
    } else if (a.length() == 4) {
      return Meanings.of(seconds(a, b, c, date));
    } else if (isWord(b)) {
      return Meanings.of(seconds(c, b, a, date));
    }
    return c.length() == 4 || orderKnown
        ? new Meanings(seconds(c, b, a, date), seconds(c, a, b, date))
        : Meanings.NONE;
  }

  static boolean isOne(String text) {
    return !read(text, false).isNone();
  }

  private static double seconds(String year, String month, String day, Matcher date) {
    if (isWord(day) || year.length() % 2 != 0) {
      return Double.NaN;
    }
    int number = Integer.parseInt(year);
    int century = year.length() == 4 ? 0 : number < PIVOT ? 2000 : 1900;
    try {
      String offset = date.group("offset");
      String fraction = date.group("fraction");
      long whole =
          LocalDate.of(century + number, month(month), Integer.parseInt(day))
              .toEpochSecond(time(date), offset == null ? ZoneOffset.UTC : ZoneOffset.of(offset));
      return whole + (fraction == null ? 0 : Double.parseDouble("." + fraction));
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  private static LocalTime time(Matcher date) {
    int hour = number(date, "hour");
    String half = date.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equals("pm") ? 12 : 0);
    }
    return LocalTime.of(hour, number(date, "minute"), number(date, "second"));
  }

  private static int number(Matcher date, String part) {
    String digits = date.group(part);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  /** From 1, or 0 for a word that is no month. */
  private static int month(String text) {
    if (!isWord(text)) {
      return Integer.parseInt(text);
    }
    String start = text.toUpperCase(Locale.ROOT);
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(start))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static boolean isWord(String text) {
    return text.charAt(0) > '9';
  }
}
