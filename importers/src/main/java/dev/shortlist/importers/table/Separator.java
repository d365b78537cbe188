package dev.shortlist.importers.table;

import dev.shortlist.importers.text.Cells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/** What parts a line into cells. */
public record Separator(String text) {
  /** The whole line is one cell. */
  static final Separator NONE = new Separator("");

  /** Any run of spaces and tabs. */
  public static final Separator SPACE = new Separator(" ");

  public static final Separator TAB = new Separator("\t");
  public static final Separator MOVIE_LENS = new Separator("::");

  /** Those that are least likely to stand inside a cell come first. */
  public static final List<Separator> USUAL =
      Stream.of("::", "\t", ";", ",", "|", " ").map(Separator::new).toList();

  private static final Pattern WORD = Pattern.compile("\"[^\"]*+\"(?!\\H)|\\H+");

  public static Separator named(String name) {
    return switch (name) {
      case "tab", "\\t" -> TAB;
      case "space" -> SPACE;
      case "none" -> NONE;
      default -> new Separator(name);
    };
  }

  /** The first of the separators that parts more than half of the lines. */
  static Separator prevailing(List<String> lines, List<Separator> separators) {
    if (separators.size() == 1) {
      return separators.get(0);
    }
    for (Separator separator : separators) {
      List<List<String>> rows = separator.rows(lines);
      if (2 * rows.stream().filter(row -> Cells.filled(row).size() > 1).count() > rows.size()) {
        return separator;
      }
    }
    return NONE;
  }

  /** The cells of the lines that are not empty. */
  public List<List<String>> rows(List<String> lines) {
    return lines.stream().map(this::split).filter(row -> !Cells.filled(row).isEmpty()).toList();
  }

  /** The cells of one line, cleaned. A quote that does not close is an ordinary character. */
  public List<String> split(String line) {
    String[] cells = cut(line);
    if (isCsv() && !hasPlainQuotes(cells)) {
      String[] parsed = parse(line, true);
      if (parsed != null && parsed.length != cells.length) {
        return Cells.clean(parsed);
      }
    }
    Arrays.setAll(cells, i -> Cells.unquote(Cells.trim(cells[i])));
    return Cells.clean(cells);
  }

  /** The cells of one line, with every quote as an ordinary character. */
  public List<String> splitWithoutQuotes(String line) {
    return Cells.clean(equals(SPACE) ? Cells.trim(line).split("\\h+", -1) : cut(line));
  }

  /** The cells of a row of several lines, or null if its quotes break RFC 4180. */
  @Nullable List<String> splitStrictly(String lines) {
    String[] cells = parse(lines, false);
    return cells == null ? null : Cells.clean(cells);
  }

  /** Whether the line ends inside a quoted cell. */
  public boolean leavesQuoteOpen(String line) {
    return line.indexOf('"') >= 0
        && isCsv()
        && !hasPlainQuotes(cut(line))
        && parse(line, true) == null;
  }

  private boolean isCsv() {
    return !equals(NONE) && !equals(SPACE) && !equals(MOVIE_LENS);
  }

  private String[] cut(String line) {
    if (equals(NONE)) {
      return new String[] {line};
    } else if (equals(SPACE)) {
      return WORD.matcher(Cells.trim(line))
          .results()
          .map(MatchResult::group)
          .toArray(String[]::new);
    }
    List<String> cells = new ArrayList<>();
    int start = 0;
    for (int end = line.indexOf(text); end >= 0; end = line.indexOf(text, start)) {
      cells.add(line.substring(start, end));
      start = end + text.length();
    }
    cells.add(line.substring(start));
    return cells.toArray(String[]::new);
  }

  /** Whether quotes only enclose whole cells. Such a line, as most are, needs no parser. */
  private static boolean hasPlainQuotes(String[] cells) {
    for (String cell : cells) {
      int first = cell.indexOf('"');
      if (first > 0 || (first == 0 && cell.indexOf('"', 1) != cell.length() - 1)) {
        return false;
      }
    }
    return true;
  }

  private String @Nullable [] parse(String row, boolean textAfterQuote) {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(text)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(textAfterQuote)
            .get();
    try (CSVParser parser = CSVParser.parse(row, format)) {
      return parser.iterator().next().values();
    } catch (IOException | UncheckedIOException e) {
      return null;
    }
  }
}
