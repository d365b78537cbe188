package dev.shortlist.common.input;

import static dev.shortlist.common.input.Cursor.END;
import static dev.shortlist.common.input.Cursor.isLineEnd;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.schema.Event;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Cuts UTF-8 text into events by matching braces. It judges nothing: all but white space and the
 * punctuation between events is handed on, for the codec to accept or refuse.
 *
 * <p>A JSON parser could not go on after an error. Here an event that never closes ends where a
 * line looks like the start of the next, so one broken line costs one event.
 */
final class EventSplitter {
  private static final List<String> EVENT_KEYS =
      Stream.concat(
              Event.getClassSchema().getFields().stream().map(field -> '"' + field.name() + '"'),
              // How Kafka Connect's and Logstash's records start.
              Stream.of("\"schema\"", "\"@"))
          .toList();

  /** One byte over the limit is enough for the codec to refuse the event as too large. */
  private static final int MOST_KEPT = EventCodec.MAX_EVENT_BYTES + 1;

  private static final int DOS_END_OF_FILE = 0x1A;
  private static final int RECORD_SEPARATOR = 0x1E;

  private final String file;
  private final Cursor in;
  private final Consumer<RawEvent> events;
  private byte[] kept = new byte[1024];
  private int length;
  private boolean inArray;
  private long arrayLine;

  EventSplitter(String file, InputStream text, Consumer<RawEvent> events) {
    this.file = file;
    this.in = new Cursor(text);
    this.events = events;
  }

  void run() throws IOException {
    for (int b = in.peek(0); b != END; b = in.peek(0)) {
      if (isSpace(b) || b == ',' || b == RECORD_SEPARATOR || b == DOS_END_OF_FILE) {
        in.take();
      } else if (b == '[' && !inArray && opensArrayOfEvents()) {
        inArray = true;
        arrayLine = in.line();
        in.take();
      } else if (b == ']' && inArray) {
        inArray = false;
        in.take();
      } else if (!in.skipByteOrderMark()) {
        long line = in.line();
        length = 0;
        if (b == '{') {
          keepObject();
        } else {
          keepStrayText();
        }
        events.accept(new RawEvent(file, line, Arrays.copyOf(kept, length)));
      }
    }
    if (inArray) {
      // The file was cut between two events, which would otherwise go unnoticed.
      events.accept(new RawEvent(file, arrayLine, new byte[] {'['}));
    }
  }

  private boolean opensArrayOfEvents() throws IOException {
    int first = in.peek(in.pastSpace(1, true));
    return first == '{' || first == ']';
  }

  private void keepObject() throws IOException {
    long firstLine = in.line();
    long firstColumn = in.column();
    long depth = 0;
    int last = 0;
    boolean freshLine = false;
    for (int b = in.peek(0); b != END; b = in.peek(0)) {
      if (b == '{' && freshLine && startsNextEvent(firstColumn, last)) {
        return;
      }
      keep();
      if (isSpace(b)) {
        freshLine |= isLineEnd(b);
        continue;
      }
      freshLine = false;
      last = b;
      if (b == '"') {
        if (!keepRestOfString() && in.line() == firstLine) {
          return;
        }
      } else if (b == '{') {
        depth++;
      } else if (b == '}' && --depth == 0) {
        if (!endsCleanly(in.line() == firstLine)) {
          keepStrayText();
        }
        return;
      }
    }
  }

  /** Returns false if the line ends first. */
  private boolean keepRestOfString() throws IOException {
    boolean escaped = false;
    for (int b = in.peek(0); b != END && !isLineEnd(b); b = in.peek(0)) {
      keep();
      if (b == '"' && !escaped) {
        return true;
      }
      escaped = b == '\\' && !escaped;
    }
    return false;
  }

  /**
   * Whether the brace that starts this line opens the next event, not a part of this one. It takes
   * two signs of three: it is not indented, JSON allows no value here, its first key is an event's.
   */
  private boolean startsNextEvent(long firstColumn, int last) throws IOException {
    boolean flush = in.column() <= firstColumn;
    boolean misplaced = last != ':' && last != '[' && last != ',';
    return flush == misplaced ? flush : hasEventKey();
  }

  private boolean hasEventKey() throws IOException {
    int start = in.pastSpace(1, true);
    for (String key : EVENT_KEYS) {
      int matched = 0;
      while (matched < key.length() && in.peek(start + matched) == key.charAt(matched)) {
        matched++;
      }
      if (matched == key.length()) {
        return true;
      }
    }
    return false;
  }

  /** Anything else after the last brace may mean that it came too early, and spoils the event. */
  private boolean endsCleanly(boolean oneLine) throws IOException {
    int ahead = in.pastSpace(0, false);
    int b = in.peek(ahead);
    if (b == ',' && (inArray || oneLine)) {
      b = in.peek(in.pastSpace(ahead + 1, false));
      if (inArray && b != '"') {
        return true;
      }
    }
    boolean byteOrderMark = b == 0xEF && in.peek(ahead + 1) == 0xBB;
    return b == END
        || isLineEnd(b)
        || b == '{'
        || (b == ']' && inArray)
        || b == DOS_END_OF_FILE
        || byteOrderMark;
  }

  /** Keeps the rest of the line or, as an array may be one long line, up to its next event. */
  private void keepStrayText() throws IOException {
    for (int b = in.peek(0); b != END && !isLineEnd(b); b = in.peek(0)) {
      if (inArray && length > 0 && endsElement(b)) {
        return;
      }
      keep();
    }
  }

  private boolean endsElement(int b) throws IOException {
    if (b != ',' && b != ']') {
      return false;
    }
    int next = in.peek(in.pastSpace(1, false));
    return b == ',' ? next == '{' : next == END || isLineEnd(next);
  }

  private void keep() {
    byte b = in.take();
    if (length == kept.length) {
      if (length == MOST_KEPT) {
        return;
      }
      kept = Arrays.copyOf(kept, Math.min(2 * length, MOST_KEPT));
    }
    kept[length++] = b;
  }

  private static boolean isSpace(int b) {
    return b == ' ' || b == '\t' || isLineEnd(b);
  }
}
