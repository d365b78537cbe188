package dev.shortlist.importers.text;

import dev.shortlist.codec.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Counts one file's rows by what was the matter with them, with the first line of each kind. */
public final class Tally {
  // A few stray lines are a large share of a small file, and yet no sign that it is misread.
  private static final int FEW = 5;
  private static final double USUAL_PERCENT = 10;
  private static final int ROWS_BETWEEN_REPORTS = 1 << 10;

  private final Source source;
  private final Sink sink;
  private final Map<String, Count> leftOut = new LinkedHashMap<>();
  private final Map<String, Count> remarks = new LinkedHashMap<>();
  private final Map<String, LookAlikes> ids = new LinkedHashMap<>();
  private long rows;
  private long unreadable;
  private long firstFaultLine;
  private String firstFault = "";

  private record Count(long line, long rows) {
    Count plus(Count other) {
      return new Count(Math.min(line, other.line), rows + other.rows);
    }
  }

  Tally(Source source, Sink sink) {
    this.source = source;
    this.sink = sink;
  }

  /** Reads one row, which {@code reader} may refuse with {@link LeftOut}. */
  public void row(long line, Runnable reader) {
    try {
      reader.run();
    } catch (LeftOut e) {
      leaveOut(line, e.kind());
      String fault = e.fault();
      if (fault != null && unreadable++ == 0) {
        firstFaultLine = line;
        firstFault = fault;
      }
    }
    if (++rows % ROWS_BETWEEN_REPORTS == 0) {
      sink.progress(() -> String.format(Locale.ROOT, "read %,d rows", rows));
    }
  }

  /** From within {@link #row}, reads each of the rows that its line turns out to hold. */
  public <T> void rowsOfLine(long line, List<T> parts, Consumer<T> reader) {
    int last = parts.size() - 1;
    parts.subList(0, last).forEach(part -> row(line, () -> reader.accept(part)));
    reader.accept(parts.get(last));
  }

  void sawId(String id, String role, long line) {
    ids.computeIfAbsent(role, unused -> new LookAlikes()).add(id, line);
  }

  public long rows() {
    return rows;
  }

  public void leaveOut(long line, String kind) {
    leftOut.merge(kind, new Count(line, 1), Count::plus);
  }

  /** Counts a row that is used, in a way that the user should hear of. */
  public void remark(long line, String kind) {
    remarks.merge(kind, new Count(line, 1), Count::plus);
  }

  /** Tells at once how a line was understood. */
  public void note(long line, String remark) {
    sink.note(Text.escape(source.name() + ":" + line + ": " + remark));
  }

  /** Stops if so many rows were unreadable that the others may be misread too. */
  public void check() {
    Double given = source.maxUnreadable();
    boolean few = given == null && unreadable <= FEW && 2 * unreadable <= rows;
    if (!few && 100.0 * unreadable > Objects.requireNonNullElse(given, USUAL_PERCENT) * rows) {
      throw source.failure(
          firstFaultLine,
          String.format(
              Locale.ROOT,
              "%s (%,d of %,d rows cannot be read; --max-unreadable lets more be left out)",
              firstFault,
              unreadable,
              rows));
    }
  }

  void report() {
    leftOut.forEach((kind, count) -> report("left out " + kind, count));
    remarks.forEach(this::report);
    ids.forEach(
        (role, own) ->
            own.report(role, note -> sink.note(Text.escape(source.name() + ": " + note))));
  }

  private void report(String kind, Count count) {
    sink.note(
        Text.escape(
            String.format(
                Locale.ROOT,
                "%s: %,d, the first at %s:%d",
                kind,
                count.rows,
                source.name(),
                count.line)));
  }
}
