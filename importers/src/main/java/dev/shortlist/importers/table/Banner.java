package dev.shortlist.importers.table;

import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What the first lines of a file from Matrix Market, KONECT or SNAP declare about its rows.
 *
 * @param symmetric whether each row also stands for its mirror image
 * @param twoSided whether the two columns number different things, each from 1
 */
public record Banner(boolean symmetric, boolean twoSided) {
  private static final Pattern MATRIX_MARKET = Pattern.compile("%%? ?matrixmarket\\s.*");
  private static final Pattern KONECT = Pattern.compile("%\\s*(sym|asym|bip)(\\s.*)?");
  private static final Pattern SNAP_UNDIRECTED = Pattern.compile("(?i)[#%]\\s*undirected\\b.*");

  /** Moves past the lines that a table's reader would take for rows. */
  public static Banner read(Lines lines) {
    List<String> top =
        lines.sample().stream()
            .map(Cells::trim)
            .filter(line -> !line.isEmpty() && !line.startsWith("```"))
            .toList();
    String first = top.isEmpty() ? "" : top.get(0).toLowerCase(Locale.ROOT);
    if (MATRIX_MARKET.matcher(first).matches()) {
      return matrixMarket(first, lines);
    } else if (KONECT.matcher(first).matches()) {
      skipComments(lines);
      return new Banner(!first.contains("asym"), first.contains("bip"));
    }
    return new Banner(
        top.stream()
            .takeWhile(line -> line.startsWith("#") || line.startsWith("%"))
            .anyMatch(SNAP_UNDIRECTED.asMatchPredicate()),
        false);
  }

  private static Banner matrixMarket(String first, Lines lines) {
    if (!first.contains("coordinate")) {
      throw lines
          .source()
          .failure("is a dense matrix; save it in Matrix Market's coordinate format");
    }
    skipComments(lines);
    List<String> size = Separator.SPACE.split(String.valueOf(lines.peek(0)));
    // The line with the matrix's size may be missing, as some files put it in a comment.
    boolean sized = size.size() == 3 && size.stream().allMatch(cell -> cell.matches("\\d+"));
    if (sized) {
      lines.skip(1);
      lines.tally().leaveOut(lines.number(), "lines that give the matrix's size");
    }
    return new Banner(
        first.contains("symmetric") || first.contains("hermitian"),
        sized && !size.get(0).equals(size.get(1)));
  }

  private static void skipComments(Lines lines) {
    for (String line = lines.peek(0);
        line != null && line.strip().matches("(?s)|(%|```).*");
        line = lines.peek(0)) {
      lines.skip(1);
      if (!line.isBlank()) {
        lines.tally().leaveOut(lines.number(), "comments");
      }
    }
  }
}
