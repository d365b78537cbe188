package dev.shortlist.importers.table;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** MovieLens's files of films and of users, which have no header. */
public final class MovieLens {
  /** A row of u.item: an id, four details, and a 0 or 1 for each of 19 genres. */
  private static final Pattern FILM = Pattern.compile("(\\d{1,9})(?:\\|[^|]*){4}((?:\\|[01]){19})");

  private static final List<String> GENRES =
      List.of(
          "unknown Action Adventure Animation Children's Comedy Crime Documentary Drama Fantasy Film-Noir Horror Musical Mystery Romance Sci-Fi Thriller War Western"
              .split(" ", -1));

  private MovieLens() {}

  /** The columns' names if this is a row of movies.dat, users.dat or u.user, or else none. */
  public static List<String> names(Separator separator, List<String> row) {
    boolean dat = separator.equals(Separator.MOVIE_LENS);
    if (dat && row.size() == 3) {
      return List.of("movie", "title", "genres");
    } else if (dat && row.size() == 5 && row.get(1).matches("[MF]")) {
      return List.of("user", "gender", "age", "occupation", "zip");
    } else if (separator.text().equals("|") && row.size() == 5 && row.get(2).matches("[MF]")) {
      return List.of("user", "age", "gender", "occupation", "zip");
    }
    return List.of();
  }

  /**
   * Reads u.item as a table of two columns: the id, and genres such as "Action|Comedy". Null for
   * any other file.
   */
  public static @Nullable RowFormat films(Lines lines, List<Column> columns) {
    return columns.get(0).given() == null
            && FILM.matcher(Cells.trim(String.valueOf(lines.peek(0)))).matches()
        ? LineRows.of(lines, List.of("movie", "genres"), columns, MovieLens::film)
        : null;
  }

  private static List<String> film(String line) {
    Matcher film = FILM.matcher(line);
    if (!film.matches()) {
      throw LeftOut.unreadable(
          "rows that are not as in u.item",
          Text.quote(line) + " lacks the 24 cells of u.item; correct it");
    }
    String flags = film.group(2).replace("|", "");
    return List.of(
        film.group(1),
        IntStream.range(0, GENRES.size())
            .filter(genre -> flags.charAt(genre) == '1')
            .mapToObj(GENRES::get)
            .collect(Collectors.joining("|")));
  }
}
