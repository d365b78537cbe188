package dev.shortlist.importers.table;

import dev.shortlist.importers.text.Cells;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells names and units from data, by how a table's first row differs from the others. */
public final class Headers {
  private static final Pattern UNIT_OR_RULE = Pattern.compile("|\\(.*\\)|\\[.*\\]|[-=+:]{3,}");

  private Headers() {}

  /** Whether the first row has only words where the others have numbers, digits or paths. */
  public static boolean standsOut(List<List<String>> rows) {
    if (rows.size() < 2 || rows.get(0).stream().anyMatch(Numbers::isOne)) {
      return false;
    }
    return wordsOverNumbers(rows) > 0
        || (rows.get(0).stream().noneMatch(Headers::hasDigitOrSlash)
            && rows.stream().skip(1).allMatch(row -> hasDigitOrSlash(row.get(0))));
  }

  /** Whether the first of the rows below a header gives units, or underlines the names. */
  static boolean isUnits(List<List<String>> rows) {
    List<String> first = rows.get(0);
    return rows.size() > 1
        && ((first.stream().allMatch(UNIT_OR_RULE.asMatchPredicate())
                && !rows.get(1).stream().allMatch(UNIT_OR_RULE.asMatchPredicate()))
            || (standsOut(rows) && wordsOverNumbers(rows) > 1));
  }

  /** Whether the cells are 0, 1, 2 and so on, as pandas numbers rows and columns with no names. */
  public static boolean countsUp(List<String> cells) {
    return cells.size() > 1
        && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(String.valueOf(i)));
  }

  public static int commonestWidth(List<List<String>> rows) {
    List<Integer> widths = rows.stream().map(row -> Cells.filled(row).size()).toList();
    return widths.stream()
        .max(
            Comparator.<Integer>comparingInt(width -> Collections.frequency(widths, width))
                .thenComparingInt(width -> width))
        .orElse(0);
  }

  /** The cells of one column that hold a value. */
  public static List<String> values(List<List<String>> rows, int place) {
    return rows.stream()
        .filter(row -> place >= 0 && place < row.size())
        .map(row -> row.get(place))
        .filter(cell -> !Cells.isMissing(cell))
        .toList();
  }

  public static boolean most(List<String> values, Predicate<String> test) {
    return 2 * values.stream().filter(test).count() > values.size();
  }

  public static boolean hasDigit(String cell) {
    return cell.chars().anyMatch(Character::isDigit);
  }

  private static boolean hasDigitOrSlash(String cell) {
    return hasDigit(cell) || cell.contains("/");
  }

  private static long wordsOverNumbers(List<List<String>> rows) {
    return IntStream.range(0, rows.get(0).size())
        .filter(i -> !Cells.isMissing(rows.get(0).get(i)))
        .mapToObj(i -> values(rows.subList(1, rows.size()), i))
        .filter(values -> !values.isEmpty() && values.stream().allMatch(Numbers::isOne))
        .count();
  }
}
