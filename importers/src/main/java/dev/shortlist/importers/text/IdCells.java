package dev.shortlist.importers.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Text;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What makes a cell the id of a user, an item or a node, in every format. */
public final class IdCells {
  public static final String ENCODING_CURE =
      "name the file's encoding, as in --encoding windows-1251, or save it as UTF-8";

  private static final int MOST_BYTES = 1024;
  // A data frame writes the id 7 as 7.0 if its column has a missing value. Exactly three zeros
  // do not match, because 7.000 may mean seven thousand.
  private static final Pattern WHOLE = Pattern.compile("([0-9]+)\\.(?:00?|0{4,})");
  // An id such as 1e+05, which is how NumPy writes every number and R writes a round one.
  private static final Pattern SCIENTIFIC =
      Pattern.compile("[0-9](?:\\.([0-9]{6,30}))?e\\+([0-9]{2})");
  // As a spreadsheet rounds; as C's %g does, to six digits; and a number too long for a double.
  private static final Pattern ROUNDED =
      Pattern.compile(
          "[0-9](([.,][0-9]+)?E\\+[0-9]+|[.,][0-9]{5}e\\+[0-9]+|[.,][0-9]+[eE]\\+?(1[6-9]|[2-9][0-9]))");
  private static final BigDecimal EXACT_IN_A_DOUBLE = BigDecimal.valueOf(1L << 53);

  private IdCells() {}

  /** Returns the id, which may be too long, or throws {@link LeftOut}. */
  public static String read(String cell, String role, Source source, long line) {
    if (cell.isEmpty()) {
      throw LeftOut.because("rows with no " + role);
    } else if (!source.keepMarks() && Cells.isMissingId(cell)) {
      throw LeftOut.because("rows with no " + role + " but a mark such as NA (see --keep-marks)");
    } else if (cell.indexOf(0) >= 0) {
      throw LeftOut.unreadable(
          "rows with a NUL character",
          role
              + " "
              + Text.quote(cell)
              + " holds a NUL character, or what its encoding has no character for; remove it, or see --encoding");
    } else if (cell.indexOf(Decoder.BROKEN) >= 0) {
      throw LeftOut.unreadable(
          "rows that are not UTF-8 (see --encoding)",
          role
              + " "
              + Text.quote(cell.replace(Decoder.BROKEN, '?'))
              + " is not UTF-8; "
              + ENCODING_CURE);
    } else if (cell.indexOf('\n') >= 0) {
      throw LeftOut.unreadable(
          "rows whose " + role + " holds a line break",
          role
              + " "
              + Text.quote(cell)
              + " holds a line break, which an id may not; remove it, or name another column");
    } else if (cell.codePoints()
        .anyMatch(c -> c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
      throw LeftOut.unreadable(
          "rows with half a character",
          role + " holds half of a surrogate pair, such as JSON's \\ud83d alone; remove it");
    }
    return cell.indexOf('+') > 0 || cell.indexOf('.') > 0 || cell.indexOf(',') > 0
        ? asNumber(cell, role, source, line)
        : cell;
  }

  static boolean fits(String id) {
    return id.length() <= MOST_BYTES / 3 || id.getBytes(UTF_8).length <= MOST_BYTES;
  }

  public static String fitting(String id) {
    if (!fits(id)) {
      throw LeftOut.because("rows with an id of over 1,024 bytes");
    }
    return id;
  }

  /** Undoes what a program did to an id that it took for a number, or fails if digits are lost. */
  private static String asNumber(String cell, String role, Source source, long line) {
    Matcher form = SCIENTIFIC.matcher(cell);
    if (form.matches()) {
      BigDecimal number = new BigDecimal(cell).stripTrailingZeros();
      boolean allDigits =
          form.group(1) == null || form.group(1).length() >= Integer.parseInt(form.group(2));
      if (allDigits && number.compareTo(EXACT_IN_A_DOUBLE) < 0) {
        return number.toPlainString();
      }
    } else if (!ROUNDED.matcher(cell).matches()) {
      Matcher whole = WHOLE.matcher(cell);
      return whole.matches() ? whole.group(1) : cell;
    }
    throw source.failure(
        line,
        role
            + " "
            + Text.quote(cell)
            + " was rounded when it was saved, so its digits are lost; export the column as text");
  }
}
