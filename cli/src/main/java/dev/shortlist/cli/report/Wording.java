package dev.shortlist.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Names and numbers as they appear on a page, the same in every locale. */
final class Wording {
  static final String MISSING = "–";

  private Wording() {}

  /** Makes text safe in an element or a quoted attribute, and spells out invisible controls. */
  static String escape(String text) {
    StringBuilder out = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      switch (c) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '"' -> out.append("&quot;");
        case '\'' -> out.append("&#39;");
        default -> {
          if (isControl(c)) {
            out.append(String.format(Locale.ROOT, "\\u%04x", c));
          } else {
            out.appendCodePoint(c);
          }
        }
      }
    }
    return out.toString();
  }

  // A direction override would reorder the page's own words; half a pair cannot be encoded.
  private static boolean isControl(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || (c >= 0x202A && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** Whether a learner's label is that of Shortlist's own, with or without parameters. */
  static boolean isShortlist(String label) {
    return label.split(":", 2)[0].equals("auto");
  }

  /** A learner's label for a reader who does not know that {@code auto} is Shortlist. */
  static String learner(String label) {
    return isShortlist(label) ? "Shortlist (" + label + ")" : label;
  }

  /** Four significant digits at most. */
  static String number(double value) {
    return Double.isFinite(value)
        ? number(BigDecimal.valueOf(value).round(new MathContext(4)))
        : MISSING;
  }

  /** Every digit, shortened by a suffix or an exponent where there would be many zeros. */
  static String number(BigDecimal value) {
    BigDecimal size = value.abs().stripTrailingZeros();
    int exponent = size.precision() - size.scale() - 1;
    String digits;
    if (exponent < -4 || exponent >= 15) {
      digits = size.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    } else if (exponent >= 6) {
      digits =
          size.movePointLeft(exponent / 3 * 3).stripTrailingZeros().toPlainString()
              + "MBT".charAt(exponent / 3 - 2);
    } else {
      digits = String.format(Locale.ROOT, "%,." + Math.max(0, size.scale()) + "f", size);
    }
    return value.signum() < 0 ? "−" + digits : digits;
  }

  /** To the fourth significant digit of {@code scale}, so that a column's figures line up. */
  static String beside(double value, double scale) {
    if (!Double.isFinite(value) || !(scale >= 1e-3 && scale < 1e6)) {
      return number(value);
    }
    int decimals = Math.max(0, 3 - (int) Math.floor(Math.log10(scale)));
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    return String.format(Locale.ROOT, "%,." + decimals + "f", rounded).replace('-', '−');
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String percent(double share) {
    return Double.isFinite(share) ? String.format(Locale.ROOT, "%,.1f%%", 100 * share) : MISSING;
  }

  /** The size of a share that is only estimated: whole percents from 10% on. */
  static String roughPercent(double share) {
    double size = Math.abs(share);
    return size < 0.1 ? percent(size) : count(Math.round(100 * size)) + "%";
  }

  /** A share of a length as a coordinate from 0 to 100. */
  static String position(double share) {
    return BigDecimal.valueOf(Math.round(share * 10_000), 2).stripTrailingZeros().toPlainString();
  }
}
