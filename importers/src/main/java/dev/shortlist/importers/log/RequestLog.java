package dev.shortlist.importers.log;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.IdCells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the requests of a log or a table, in the format that its first lines have. */
public final class RequestLog {
  private RequestLog() {}

  /** Hands over each request that counts, after its item. */
  public static void read(Lines lines, RequestColumns columns, BiConsumer<String, Request> items) {
    LogFormat format = format(lines, columns);
    if (format == null) {
      readTable(lines, columns, items);
      return;
    }
    lines.forEach(
        line -> {
          Request request = format.read(line);
          if (request == null) {
            throw LeftOut.unreadable(
                "lines that are cut short or not in " + format.name(),
                Text.quote(line)
                    + " is not in "
                    + format.name()
                    + "; remove such lines, or see --skip");
          }
          items.accept(id(request.cachedTarget(), lines), request);
        });
  }

  private static @Nullable LogFormat format(Lines lines, RequestColumns columns) {
    List<String> sample = lines.sample().stream().map(Cells::trim).toList();
    if (W3cLog.isOne(sample)) {
      return new W3cLog(lines, columns);
    } else if (lines.source().separator() != null) {
      return null;
    }
    LogFormat best = null;
    long most = 0;
    for (LogFormat format : List.of(new LoadBalancerLog(), new CommonLog())) {
      long entries = sample.stream().filter(line -> format.read(line) != null).count();
      if (entries > most) {
        best = format;
        most = entries;
      }
    }
    if (sample.stream().filter(JsonLog::isEntry).count() > most) {
      return JsonLog.of(sample, columns, lines.source());
    }
    for (Column column : List.of(columns.item(), columns.size())) {
      if (best != null && column.given() != null) {
        best = column.isNumbered() ? new Word(best, column, column.equals(columns.item())) : null;
      }
    }
    return best;
  }

  /** A log whose item or size is the word at a given place of each line. */
  private record Word(LogFormat format, Column column, boolean isItem) implements LogFormat {
    @Override
    public String name() {
      return format.name() + ", with as many words as " + column.option() + " says";
    }

    @Override
    public @Nullable Request read(String line) {
      Request request = format.read(line);
      List<String> words = Separator.SPACE.splitWithoutQuotes(line);
      int place = column.placeIn(List.of());
      if (request == null || place >= words.size()) {
        return null;
      }
      String word = Cells.unquote(words.get(place));
      return new Request(
          request.method(),
          isItem ? word : request.target(),
          request.status(),
          isItem ? request.size() : word);
    }
  }

  private static void readTable(
      Lines lines, RequestColumns columns, BiConsumer<String, Request> items) {
    Table table = new Table(lines, columns);
    Column size = columns.size();
    if (size.required() && size.given() == null && table.layout().header().isEmpty()) {
      lines.tally().note(lines.number() + 1, "took the second column for sizes; see --size-column");
    }
    List<Column> meant =
        columns.columns().stream()
            .filter(column -> columns.isMeant(column, table.sample(table.layout().place(column))))
            .toList();
    table.forEach(
        row -> {
          Request request =
              columns.request(column -> meant.contains(column) ? row.text(column) : "");
          String target = request.cachedTarget();
          items.accept(
              target.equals(row.text(columns.item())) ? row.id(columns.item()) : id(target, lines),
              request);
        });
  }

  private static String id(String target, Lines lines) {
    return IdCells.fitting(IdCells.read(target, "item", lines.source(), lines.number()));
  }
}
