package dev.shortlist.importers.clicks;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A site has several lists, and each is a shelf of its own. This picks one, as a picocli mixin. */
final class ListNames {
  private static final int MOST_NAMED = 8;

  @Option(
      names = "--list",
      paramLabel = "NAME",
      description = "The one list to import, where the log has several.")
  private @Nullable String wanted;

  @Option(
      names = "--list-column",
      paramLabel = "COLUMN",
      description = "As --item-column, for the list's name.")
  private @Nullable String given;

  private final Set<String> met = new LinkedHashSet<>();
  private Column column = named(null);

  /** In a table with a column of clicks, it looks only if asked: the column may be context. */
  void findIn(Table table, boolean isTyped, Source source) {
    met.clear();
    column = named(given);
    boolean isAsked = wanted != null || given != null;
    if ((isTyped || isAsked) && !table.find(column) && wanted != null) {
      throw source.failure("found no column of lists for --list; give --list-column");
    }
  }

  /** Empty if the row names no list. */
  String of(Row row) {
    return Cells.isMissing(row.text(column)) ? "" : row.text(column);
  }

  /** Throws {@link LeftOut} for a row of another list. A click need not name its list. */
  void admit(Row row, boolean isView) {
    String list = of(row);
    if (!list.isEmpty() && met.size() <= MOST_NAMED) {
      met.add(list);
    }
    if (wanted != null && !list.equals(wanted) && (isView || !list.isEmpty())) {
      throw LeftOut.because("rows of another list than --list");
    }
  }

  void report(Sink sink) {
    if (wanted == null ? met.size() > 1 : !met.contains(wanted)) {
      sink.note(
          "the log has the lists %s%s%s; pick one with --list"
              .formatted(
                  met.stream().limit(MOST_NAMED).map(Text::quote).collect(Collectors.joining(", ")),
                  met.size() > MOST_NAMED ? " and more" : "",
                  wanted == null ? ", which are read as one shelf" : ""));
    }
  }

  private static Column named(@Nullable String given) {
    return new Column(
        "list", false, given, "itemlistname itemlistid productlistname listname listid placement");
  }
}
