package dev.shortlist.common.input;

import dev.shortlist.codec.Text;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipException;

/**
 * Streams the events in files: JSON Lines, pretty-printed objects or a JSON array, in UTF-8, UTF-16
 * or UTF-32, plain or gzipped. Memory is bounded by the largest event allowed.
 */
public final class EventFiles {
  private static final String STANDARD_INPUT = "-";

  private EventFiles() {}

  /**
   * Hands over each event in order; {@code -} is standard input. A broken or oversized event is
   * handed over too, as bytes that the codec refuses with the reason, and reading goes on.
   *
   * @throws UncheckedIOException with a message for the user, if a file cannot be read. A missing
   *     file is found before any event is handed over.
   */
  public static void read(List<String> files, Consumer<RawEvent> events) {
    read(files, events, () -> {});
  }

  /**
   * As {@link #read(List, Consumer)}, and runs {@code beforeWait} whenever the input runs dry, so
   * that a command in a live pipe can flush its output.
   */
  public static void read(List<String> files, Consumer<RawEvent> events, Runnable beforeWait) {
    check(files);
    for (String file : files) {
      String name = file.equals(STANDARD_INPUT) ? "stdin" : file;
      try (InputStream opened = file.equals(STANDARD_INPUT) ? null : new FileInputStream(file);
          InputStream text = Utf8Input.of(opened == null ? System.in : opened, beforeWait)) {
        new EventSplitter(name, text, events).run();
      } catch (EOFException | ZipException e) {
        throw unreadable(name, "the gzip data is cut short or damaged; copy the file again", e);
      } catch (IOException e) {
        throw unreadable(name, String.valueOf(e.getMessage()), e);
      }
    }
  }

  /** Cuts plain UTF-8 into events in the same way. */
  public static void split(InputStream text, Consumer<RawEvent> events) throws IOException {
    new EventSplitter("", text, events).run();
  }

  /** Throws as {@link #read} would if one of the files is missing, a folder or not readable. */
  public static void check(List<String> files) {
    for (String file : files) {
      if (file.equals(STANDARD_INPUT)) {
        continue;
      }
      Path path = Path.of(file);
      if (Files.notExists(path)) {
        throw unreadable(file, "no such file; check the path, or give - for standard input");
      } else if (Files.isDirectory(path)) {
        throw unreadable(file, "is a folder; name the files in it");
      } else if (!Files.isReadable(path)) {
        throw unreadable(file, "cannot be read; check the path and its permissions");
      }
    }
  }

  private static UncheckedIOException unreadable(String file, String reason) {
    return unreadable(file, reason, new IOException(reason));
  }

  private static UncheckedIOException unreadable(String file, String reason, IOException cause) {
    return new UncheckedIOException(Text.escape(file + ": " + reason), cause);
  }
}
