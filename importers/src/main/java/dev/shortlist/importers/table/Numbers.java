package dev.shortlist.importers.table;

import dev.shortlist.importers.table.Readings.Meanings;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Reads a number with a decimal point (the first convention) and with a decimal comma. */
public final class Numbers {
  private static final int EXACT_DIGITS = 15;
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", "\\.");
  private static final Pattern GROUPING = Pattern.compile("[\\h'\u2019]");

  private Numbers() {}

  static Meanings read(String text) {
    if (isDigits(text)) {
      return Meanings.of((double) Long.parseLong(text));
    }
    String signed = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
    return new Meanings(
        WITH_POINT.matcher(signed).matches() ? parse(signed.replace(",", "")) : Double.NaN,
        WITH_COMMA.matcher(signed).matches()
            ? parse(signed.replace(".", "").replace(',', '.'))
            : Double.NaN);
  }

  public static boolean isOne(String text) {
    return !read(text).isNone();
  }

  /** Spells 1.234 as 1.2340, for a format in which a point never groups thousands. */
  public static String withCertainPoint(String text) {
    int point = text.length() - 4;
    return point > 0
            && text.charAt(point) == '.'
            && isOne(text)
            && isDigits(text.substring(point + 1))
        ? text + "0"
        : text;
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= EXACT_DIGITS;
  }

  private static double parse(String text) {
    return Double.parseDouble(GROUPING.matcher(text).replaceAll(""));
  }

  private static Pattern pattern(String decimal, String thousands) {
    String whole = "(?:\\d+|[1-9]\\d{0,2}(?:[" + thousands + "\\h'\u2019]\\d{3}){1,6})";
    return Pattern.compile(
        "[+-]?(?:" + whole + "(?:" + decimal + "\\d*)?|" + decimal + "\\d+)(?:[eE][+-]?\\d+)?");
  }
}
