package dev.shortlist.importers.log;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The W3C Extended Log Format of IIS and CloudFront. Each "#Fields:" names the lines below it. */
final class W3cLog implements LogFormat {
  private static final Pattern FIELDS = Pattern.compile("(?i)#fields[:\\t](.*)");

  private final Lines lines;
  private final RequestColumns columns;
  private final Map<Column, Integer> places = new HashMap<>();
  private int width = -1;

  W3cLog(Lines lines, RequestColumns columns) {
    this.lines = lines;
    this.columns = columns;
  }

  static boolean isOne(List<String> sample) {
    return sample.stream().anyMatch(FIELDS.asMatchPredicate());
  }

  @Override
  public String name() {
    return "the form that #Fields gives";
  }

  @Override
  public @Nullable Request read(String line) {
    if (line.startsWith("#")) {
      Matcher fields = FIELDS.matcher(line);
      if (fields.matches()) {
        name(Separator.SPACE.split(fields.group(1)));
      }
      throw LeftOut.because("comments");
    }
    List<String> cells = (line.indexOf('\t') < 0 ? Separator.SPACE : Separator.TAB).split(line);
    if (cells.size() != width) {
      return null;
    }
    Request request =
        columns.request(
            column -> {
              int place = places.getOrDefault(column, Column.ABSENT);
              return place == Column.ABSENT ? "" : cells.get(place);
            });
    // A line may have the right number of words by chance, or be cut inside its last field.
    return request.status().matches("-?") || Request.isStatus(request.status()) ? request : null;
  }

  private void name(List<String> names) {
    width = names.size();
    for (Column column : columns.columns()) {
      int place = column.placeIn(names);
      if (place >= width || (place == Column.ABSENT && column.isExpected())) {
        throw lines
            .source()
            .failure(
                lines.number(),
                "found no field for "
                    + column.role()
                    + " in "
                    + Text.quote(String.join(" ", names))
                    + "; give one of them with "
                    + column.option());
      }
      places.put(column, place);
    }
  }
}
