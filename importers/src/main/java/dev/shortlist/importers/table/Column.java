package dev.shortlist.importers.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column that an importer looks for.
 *
 * @param role what it holds, as in the option {@code --ROLE-column}
 * @param given that option: a name, a number from 1, or {@code none} for one that is not required
 * @param usual its usual names in lower case, without spaces or punctuation
 */
public record Column(String role, boolean required, @Nullable String given, List<String> usual) {
  public static final int ABSENT = -1;

  private static final Pattern DECORATION = Pattern.compile("[^\\p{L}\\p{N}\\p{M}]");
  private static final Pattern RECBOLE_TYPE = Pattern.compile(":(token|float)(_seq)?$");
  private static final List<String> ITEMS =
      List.of(
          "item", "movie", "product", "book", "article", "track", "song", "video", "game", "film",
          "sku", "isbn", "asin");

  public Column(String role, boolean required, @Nullable String given, String usual) {
    this(role, required, given, List.of(usual.split(" ", -1)));
  }

  /** The usual names of an item's column, those of ids first. */
  public static String itemNames() {
    return String.join("id ", ITEMS)
        + "id "
        + String.join(" ", ITEMS)
        + " stockcode productcode itemcode productname itemname artistid";
  }

  /** The usual names of a user's column, those of ids first. */
  public static String userNames() {
    return "userid uid customerid memberid visitorid reviewerid sessionid user username customer member visitor reviewer session membernumber basketid orderid transactionid basket transaction";
  }

  public String option() {
    return "--" + role + "-column";
  }

  public boolean isNumbered() {
    return given != null && given.matches("[1-9][0-9]{0,5}");
  }

  public boolean isDeclined() {
    return !required && "none".equals(given);
  }

  /** Whether a header must name this column. */
  public boolean isExpected() {
    return required || (given != null && !isDeclined());
  }

  /** Finds this column in a header. Of several usual names, the one listed first counts. */
  public int placeIn(List<String> header) {
    if (given != null && isNumbered()) {
      return Integer.parseInt(given) - 1;
    } else if (isDeclined()) {
      return ABSENT;
    } else if (given != null && header.contains(given)) {
      return header.indexOf(given);
    }
    List<String> keys = header.stream().map(Column::key).toList();
    List<String> names = given == null ? usual : List.of(key(given));
    return names.stream().filter(keys::contains).findFirst().map(keys::indexOf).orElse(ABSENT);
  }

  /**
   * The places that have one of its usual names, the likeliest first. If names are {@code nested},
   * those whose last part is a usual one follow.
   */
  Stream<Integer> usualPlacesIn(List<String> header, boolean nested) {
    List<String> keys = header.stream().map(Column::key).toList();
    List<String> ends = nested ? header.stream().map(Column::end).toList() : List.of();
    return Stream.of(keys, ends)
        .flatMap(names -> usual.stream().map(names::indexOf))
        .filter(place -> place != ABSENT)
        .distinct();
  }

  /** Whether a field of JSON, nested or not, could be this column. */
  boolean takes(String field) {
    return given == null
        ? usual.contains(key(field)) || usual.contains(end(field))
        : !isDeclined() && key(given).equals(key(field));
  }

  private static String end(String field) {
    return key(field.substring(field.lastIndexOf('.') + 1));
  }

  /** Whether this cell of a header could be its name. */
  boolean answersTo(String cell) {
    return usual.contains(key(cell))
        || (given != null && !isNumbered() && key(given).equals(key(cell)));
  }

  public static String key(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return DECORATION.matcher(withoutType(plain)).replaceAll("");
  }

  /** A name without the type that RecBole puts after it. */
  public static String withoutType(String name) {
    return RECBOLE_TYPE.matcher(name).replaceFirst("");
  }
}
