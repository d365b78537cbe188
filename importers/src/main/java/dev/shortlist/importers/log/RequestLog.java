package dev.shortlist.importers.log;

import com.fasterxml.jackson.databind.JsonNode;
import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.JsonRows;
import dev.shortlist.importers.table.LineRows;
import dev.shortlist.importers.table.RowFormat;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells from its first lines which server's log a file is. */
final class RequestLog {
  private RequestLog() {}

  /** Null if it is none, and so a table. */
  static @Nullable RowFormat format(Lines lines, RequestColumns columns) {
    List<String> sample = lines.sample().stream().map(Cells::trim).toList();
    if (W3cLog.isOne(sample)) {
      return rows(lines, columns, new W3cLog(lines, columns));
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
    if (sample.stream().filter(line -> JsonRows.object(line) != null).count() > most) {
      for (LogFormat wrapped : List.of(new Wrapped("log"), new Wrapped("message"))) {
        if (columns.item().given() == null
            && columns.size().given() == null
            && sample.stream().anyMatch(line -> wrapped.read(line) != null)) {
          return rows(lines, columns, wrapped);
        }
      }
      return new JsonRows(lines, columns);
    }
    for (Column column : List.of(columns.item(), columns.size())) {
      if (best != null && column.given() != null) {
        best = column.isNumbered() ? new Word(best, column, column.equals(columns.item())) : null;
      }
    }
    return best == null ? null : rows(lines, columns, best);
  }

  private static RowFormat rows(Lines lines, RequestColumns columns, LogFormat format) {
    List<Column> parts =
        List.of(columns.item(), columns.method(), columns.status(), columns.size());
    return LineRows.of(
        lines,
        parts.stream().map(Column::role).toList(),
        parts,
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
          return List.of(request.target(), request.method(), request.status(), request.size());
        });
  }

  /** A line of the Common Log Format inside one field, as Docker and log shippers keep it. */
  private record Wrapped(String field) implements LogFormat {
    @Override
    public String name() {
      return "JSON around the Common Log Format";
    }

    @Override
    public @Nullable Request read(String line) {
      JsonNode object = JsonRows.object(line);
      return object == null ? null : new CommonLog().read(object.path(field).asText());
    }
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
}
