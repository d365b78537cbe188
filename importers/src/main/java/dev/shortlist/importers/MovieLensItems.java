package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MovieLens 100K's u.item: an id, four details, and a 0 or 1 for each of 19 genres. */
final class MovieLensItems {
  private static final Pattern ROW = Pattern.compile("(\\d{1,9})(?:\\|[^|]*){4}((?:\\|[01]){19})");
  private static final List<String> GENRES =
      List.of(
          "unknown Action Adventure Animation Children's Comedy Crime Documentary Drama Fantasy Film-Noir Horror Musical Mystery Romance Sci-Fi Thriller War Western"
              .split(" ", -1));

  private MovieLensItems() {}

  static boolean isOne(Lines lines) {
    return ROW.matcher(Cells.trim(String.valueOf(lines.peek(0)))).matches();
  }

  /** Hands over each film with its first genre, which is empty if it has none. */
  static void read(Lines lines, BiConsumer<String, String> films) {
    lines.forEach(
        line -> {
          Matcher row = ROW.matcher(line);
          if (!row.matches()) {
            throw LeftOut.unreadable(
                "rows that are not as in u.item",
                Text.quote(line) + " lacks the 24 cells of u.item; correct it");
          }
          int flag = row.group(2).indexOf('1');
          films.accept(row.group(1), flag < 0 ? "" : GENRES.get(flag / 2));
        });
  }
}
