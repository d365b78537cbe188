package dev.shortlist.importers.table;

import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cuts a table's lines into rows. A quoted cell may go on over several lines, but a stray quote,
 * such as that of a comment in a file whose writer knew no quoting, must not swallow rows.
 */
final class Rows {
  private static final int MOST_LINES_IN_A_ROW = 10_000;

  private final Lines lines;
  private final Layout layout;
  private final Separator separator;

  Rows(Lines lines, Layout layout) {
    this.lines = lines;
    this.layout = layout;
    this.separator = layout.separator();
  }

  /** The row that starts with the line just read. */
  Row startingWith(String line) {
    long number = lines.number();
    if (lines.source().quotes() == Source.Quotes.NONE) {
      return new Row(lines, layout, number, separator.splitWithoutQuotes(line), false);
    } else if (!separator.leavesQuoteOpen(line)) {
      return new Row(lines, layout, number, separator.split(line), false);
    }
    List<String> rest = linesUpToClosingQuote();
    List<String> joined =
        rest.isEmpty() ? null : separator.splitStrictly(line + "\n" + String.join("\n", rest));
    List<String> alone = separator.split(line);
    if (joined == null || (lines.source().quotes() == null && areRows(alone, rest))) {
      lines
          .tally()
          .remark(number, "rows with a stray quote, read as an ordinary character (see --quotes)");
      return new Row(lines, layout, number, alone, true);
    }
    lines.tally().remark(number, "rows with a quoted cell of several lines");
    lines.skip(rest.size());
    return new Row(lines, layout, number, joined, false);
  }

  /** Empty if the quote never closes. */
  private List<String> linesUpToClosingQuote() {
    List<String> rest = new ArrayList<>();
    for (String line = lines.peek(0);
        line != null && rest.size() < MOST_LINES_IN_A_ROW;
        line = lines.peek(rest.size())) {
      rest.add(line);
      if (line.indexOf('"') >= 0 && !separator.leavesQuoteOpen('"' + line)) {
        return rest;
      }
    }
    return List.of();
  }

  /** Whether the first line is a row by itself, and one of the others is a row like it. */
  private boolean areRows(List<String> first, List<String> rest) {
    int least = Math.max(2, layout.lastPlace() + 1);
    if (first.size() < least) {
      return false;
    }
    List<List<String>> alike =
        separator.rows(rest).stream()
            .filter(row -> row.size() >= least && Cells.filled(row).size() <= layout.width())
            .filter(
                row ->
                    numbers(first)
                        .allMatch(
                            i ->
                                i >= row.size()
                                    || Cells.isMissing(row.get(i))
                                    || Numbers.isOne(row.get(i))))
            .toList();
    if (separator.equals(Separator.TAB) || numbers(first).anyMatch(i -> i < least)) {
      return !alike.isEmpty();
    } else if (alike.stream().anyMatch(row -> row.size() >= layout.width())) {
      throw lines
          .source()
          .failure(
              lines.number(),
              "a quote opens here and encloses lines that look like rows; give --quotes none if they are, or --quotes csv if they are one cell");
    }
    return false;
  }

  private static IntStream numbers(List<String> row) {
    return IntStream.range(0, row.size()).filter(i -> Numbers.isOne(row.get(i)));
  }
}
