package dev.shortlist.importers.text;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What editors, databases and spreadsheets put around a cell, or in place of one. */
public final class Cells {
  private static final char DOS_END_OF_FILE = 0x1A;

  private static final Set<String> NO_ID =
      Set.of(
          "",
          "-",
          "NA",
          "N/A",
          "n/a",
          "<NA>",
          "NaN",
          "nan",
          "NULL",
          "null",
          "(null)",
          "None",
          "\\N",
          "(not set)");
  private static final Set<String> NO_VALUE =
      Set.of(
          "na",
          "n.a.",
          "n/a",
          "nan",
          "-nan",
          "nat",
          "null",
          "none",
          "nil",
          "undefined",
          "missing",
          "?",
          ".",
          "--",
          "\u2013",
          "\u2014");
  private static final Pattern SHEET_ERROR =
      Pattern.compile("#(N/A|NV|DIV/0!|[A-Z]{3,6}!|NAME\\?)");

  private static final Pattern ENTRY =
      Pattern.compile("(\"(?:[^\"\\\\]++|\\\\.)*+\")|'([^']*+)'|([^,\\s][^,]*+)");
  private static final ObjectMapper JSON = new ObjectMapper();

  private Cells() {}

  /** Whether a cell is a list as JSON or Python writes it. */
  public static boolean isList(String cell) {
    return cell.startsWith("[") && cell.endsWith("]");
  }

  /** The entries of such a list, or else of a cell with this separator. Some may be empty. */
  public static List<String> entries(String cell, String separator) {
    Stream<String> entries =
        isList(cell)
            ? ENTRY.matcher(cell.substring(1, cell.length() - 1)).results().map(Cells::entry)
            : Arrays.stream(cell.split(separator.equals("|") ? "\\|" : separator, -1));
    return entries.map(Cells::trim).toList();
  }

  private static String entry(MatchResult entry) {
    String quoted = entry.group(1);
    if (quoted == null) {
      return entry.group(entry.group(2) != null ? 2 : 3);
    }
    try {
      return quoted.indexOf('\\') < 0 ? unquote(quoted) : JSON.readValue(quoted, String.class);
    } catch (JsonProcessingException e) {
      return unquote(quoted);
    }
  }

  public static List<String> clean(String[] cells) {
    for (int i = 0; i < cells.length; i++) {
      String cell = trim(cells[i]);
      // ="007" is how an export keeps a spreadsheet from dropping the zeros.
      cells[i] = cell.startsWith("=\"") && cell.endsWith("\"") ? unquote(cell.substring(1)) : cell;
    }
    return Arrays.asList(cells);
  }

  /** The cells without the empty ones at the end. */
  public static List<String> filled(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return cells.subList(0, width);
  }

  public static String unquote(String cell) {
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
        : cell;
  }

  public static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isBlank(cell.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == '\uFEFF'
        || c == '\u200B'
        || c == DOS_END_OF_FILE;
  }

  /** A remark in the manner of a shell, or the fence around a table pasted from Markdown. */
  public static boolean isComment(String line) {
    return line.startsWith("# ") || line.startsWith("```");
  }

  /** Whether a number, a date or a label is missing, as databases and data frames write it. */
  public static boolean isMissing(String cell) {
    return isMissingId(cell) || NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
  }

  /**
   * Whether a cell marks a missing id. Fewer marks count than for a number, and case matters,
   * because "Nan" may be somebody's name.
   */
  public static boolean isMissingId(String cell) {
    return NO_ID.contains(cell) || (cell.startsWith("#") && SHEET_ERROR.matcher(cell).matches());
  }
}
