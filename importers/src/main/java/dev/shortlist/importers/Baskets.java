package dev.shortlist.importers;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Numbers;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Source;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file with a list of items on each line, perhaps after their user. Each is worth 1. */
final class Baskets {
  // "u1: a b" and "Ann Lee,a,b". A space ends the user only after a digit, or if nothing else does.
  private static final Pattern USER =
      Pattern.compile(
          "(\"[^\"]*+\"|[^\\s,;|:]*\\d(?= )|[^\\t,;|:]*+(?=[\\t,;|:])|\\S++) *+(?:::|[\\t,;|:])?\\s*+(.*)",
          Pattern.DOTALL);
  private static final Pattern LIST = Pattern.compile("\"?[\\[{](.*)[\\]}]\"?");
  private static final Pattern ITEM_NAME =
      Pattern.compile("(items?|products?|basket|itemids?|productids?)(list|\\d*)");
  private static final Pattern FLAG = Pattern.compile("(?i)|true|false|[01]");

  private final Lines lines;
  private final boolean withUsers;
  private final Separator separator;

  private Baskets(Lines lines, boolean withUsers) {
    this.lines = lines;
    this.withUsers = withUsers;
    separator = separator(sample().stream().map(this::items).toList());
  }

  static void read(Lines lines, boolean withUsers, Ratings ratings) {
    Baskets baskets = new Baskets(lines, withUsers);
    boolean header = baskets.hasHeader();
    lines.forEach(
        line -> {
          if (header && lines.tally().rows() == 0) {
            throw LeftOut.because("headers (see --no-header)");
          }
          baskets.add(line, ratings);
        });
  }

  private List<String> sample() {
    return lines.sample().stream()
        .map(Cells::trim)
        .filter(line -> !line.isEmpty() && !Cells.isComment(line))
        .toList();
  }

  /**
   * Picks the separator that occurs in the most lines. Unlike a table's, it may be missing from
   * most of them, because a basket of one item has none.
   */
  private Separator separator(List<String> lists) {
    String given = lines.source().separator();
    if (given != null) {
      return Separator.named(given);
    }
    Separator commonest =
        Separator.USUAL.stream()
            .filter(usual -> !usual.equals(Separator.SPACE))
            .max(Comparator.comparingLong(usual -> parted(usual, lists)))
            .orElseThrow();
    if (parted(commonest, lists) > 0 || parted(Separator.SPACE, lists) == 0) {
      return commonest;
    } else if (Separator.SPACE.rows(lists).stream()
        .skip(1)
        .flatMap(List::stream)
        .allMatch(Headers::hasDigit)) {
      return Separator.SPACE;
    }
    throw lines
        .source()
        .failure(
            "its spaces may part items, or the words of one; give --separator space or --separator none");
  }

  private static long parted(Separator separator, List<String> lists) {
    return separator.rows(lists).stream().filter(row -> row.size() > 1).count();
  }

  private boolean hasHeader() {
    List<List<String>> rows = separator.rows(sample().stream().map(this::items).toList());
    if (rows.size() < 2) {
      return Boolean.TRUE.equals(lines.source().header());
    }
    List<String> first = Cells.filled(rows.get(0));
    List<String> others = rows.stream().skip(1).flatMap(List::stream).toList();
    if (first.stream().noneMatch(Numbers::isOne)
        && others.stream().allMatch(FLAG.asMatchPredicate())) {
      throw lines
          .source()
          .failure("has a column for each item; write each basket as the list of its items");
    }
    // A first row such as "item1,item2" is a header only if no other row has such items.
    boolean named =
        isItemName(first.get(first.size() - 1)) && others.stream().noneMatch(Baskets::isItemName);
    if (named && !withUsers && !isItemName(first.get(0))) {
      throw lines.source().failure("its first column holds no item; give --layout users");
    }
    return Objects.requireNonNullElse(
        lines.source().header(),
        named
            || Headers.standsOut(rows)
            || (Headers.countsUp(first) && others.stream().noneMatch(Numbers::isOne)));
  }

  private static boolean isItemName(String cell) {
    return ITEM_NAME.matcher(Column.key(cell)).matches();
  }

  private void add(String line, Ratings ratings) {
    Matcher parts = USER.matcher(line);
    String user =
        withUsers && parts.matches()
            ? id(Cells.unquote(Cells.trim(parts.group(1))), "user")
            : String.valueOf(lines.number());
    String list = items(line);
    boolean quoted = lines.source().quotes() != Source.Quotes.NONE;
    if (quoted && separator.leavesQuoteOpen(list)) {
      throw LeftOut.unreadable(
          "rows with a quote that does not close",
          "a quote opens here and does not close; close it, or give --quotes none");
    }
    List<String> cells =
        (quoted ? separator.split(list) : separator.splitWithoutQuotes(list))
            .stream().filter(cell -> !cell.isEmpty()).toList();
    List<String> items =
        cells.stream()
            .filter(cell -> lines.source().keepMarks() || !Cells.isMissingId(cell))
            .map(cell -> id(cell, "item"))
            .toList();
    if (items.isEmpty()) {
      throw LeftOut.because("rows with no item");
    } else if (items.size() < cells.size()) {
      lines
          .tally()
          .remark(
              lines.number(),
              "baskets with marks such as NA, read without them (see --keep-marks)");
    }
    items.forEach(item -> ratings.add(user, item, lines.number()));
  }

  private String id(String cell, String role) {
    return lines.id(cell, role, lines.number());
  }

  /** The line without its user, and without the quotes or brackets around the whole list. */
  private String items(String line) {
    Matcher parts = USER.matcher(line);
    String list = withUsers && parts.matches() ? parts.group(2) : line;
    Matcher bracketed = LIST.matcher(list);
    if (bracketed.matches()) {
      // As Python prints a list.
      return bracketed.group(1).replace("\"\"", "\"").replaceAll("(?<=^|, )'|'(?=$|,)", "\"");
    }
    return list.matches("\"[^\"]*\"") ? Cells.unquote(list) : list;
  }
}
