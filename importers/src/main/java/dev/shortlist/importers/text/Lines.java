package dev.shortlist.importers.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.input.Utf8Input;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** An open file of text, whose next lines can be looked at before they are read. */
public final class Lines {
  private static final int SAMPLE_LINES = 200;

  private final Source source;
  private final Tally tally;
  private final Decoder decoder;
  private final BufferedReader bytes;
  private final List<String> ahead = new ArrayList<>();
  private long number;

  private Lines(Source source, InputStream raw, Sink sink) throws IOException {
    this.source = source;
    tally = new Tally(source, sink);
    decoder = new Decoder(source.encoding() == null, tally);
    bytes =
        new BufferedReader(
            new InputStreamReader(
                Utf8Input.table(raw, Objects.requireNonNullElse(source.encoding(), UTF_8)),
                ISO_8859_1));
  }

  /** Opens the file for {@code reader}, and afterwards reports what was left out. */
  public static void read(Source source, Sink sink, Consumer<Lines> reader) {
    EventFiles.check(List.of(source.file()));
    try (InputStream opened =
        source.isStandardInput() ? null : new FileInputStream(source.file())) {
      Lines lines = new Lines(source, opened == null ? System.in : opened, sink);
      lines.skip(source.skip());
      reader.accept(lines);
      lines.tally.report();
    } catch (IOException | UncheckedIOException e) {
      Throwable cause =
          e instanceof UncheckedIOException ? Objects.requireNonNull(e.getCause()) : e;
      throw source.failure(
          cause instanceof EOFException || cause instanceof ZipException
              ? "the gzip data is cut short or damaged; copy the file again"
              : String.valueOf(cause.getMessage()));
    }
  }

  public Source source() {
    return source;
  }

  public Tally tally() {
    return tally;
  }

  /** The id in a cell of this line. Throws {@link LeftOut} if there is none. */
  public String id(String cell, String role, long line) {
    String id = IdCells.fitting(IdCells.read(cell, role, source, line));
    tally.sawId(id, role, line);
    return id;
  }

  /** The number of the last line read, from 1. */
  public long number() {
    return number;
  }

  /** The next lines, which stay unread. */
  public List<String> sample() {
    return IntStream.range(0, SAMPLE_LINES)
        .mapToObj(this::peek)
        .takeWhile(Objects::nonNull)
        .toList();
  }

  /** The line after so many others, which stays unread; null beyond the end. */
  public @Nullable String peek(int others) {
    try {
      while (ahead.size() <= others) {
        String raw = bytes.readLine();
        if (raw == null) {
          return null;
        }
        String line = decoder.decode(raw, number + ahead.size() + 1);
        ahead.add(line.startsWith("\uFEFF") ? line.substring(1) : line);
      }
      return ahead.get(others);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public @Nullable String next() {
    if (peek(0) == null) {
      return null;
    }
    number++;
    return ahead.remove(0);
  }

  public void skip(int lines) {
    int left = lines;
    while (left > 0 && next() != null) {
      left--;
    }
  }

  /** Reads each line that is neither blank nor a comment as one row, without its outer spaces. */
  public void forEach(Consumer<String> reader) {
    for (String raw = next(); raw != null; raw = next()) {
      String line = Cells.trim(raw);
      if (Cells.isComment(line)) {
        tally.leaveOut(number, "comments");
      } else if (!line.isEmpty()) {
        tally.row(number, () -> reader.accept(line));
      }
    }
    tally.check();
  }
}
