package dev.shortlist.common.input;

import java.io.IOException;
import java.io.InputStream;

/** A place in a stream of bytes, with its line and column and a bounded view ahead. */
final class Cursor {
  static final int END = -1;
  private static final int BUFFER_BYTES = 1 << 16;

  private final InputStream in;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int at;
  private int filled;
  private boolean ended;
  private int previous;
  private long line = 1;
  private long column;

  Cursor(InputStream in) {
    this.in = in;
  }

  long line() {
    return line;
  }

  long column() {
    return column;
  }

  /** The byte so far ahead, or {@link #END} if that is past the end or out of view. */
  int peek(int ahead) throws IOException {
    return at + ahead < filled || fill(ahead) ? buffer[at + ahead] & 0xFF : END;
  }

  /** Steps over the byte that {@code peek(0)} gave. LF, CRLF and CR each end one line. */
  byte take() {
    byte b = buffer[at++];
    column++;
    if (isLineEnd(b)) {
      column = 0;
      if (b == '\r' || previous != '\r') {
        line++;
      }
    }
    previous = b;
    return b;
  }

  /** Steps over a byte-order mark, which takes no column. Joined files have one each. */
  boolean skipByteOrderMark() throws IOException {
    boolean found = peek(0) == 0xEF && peek(1) == 0xBB && peek(2) == 0xBF;
    if (found) {
      at += 3;
    }
    return found;
  }

  /** How far ahead the first byte that is not white space is, starting so far ahead. */
  int pastSpace(int ahead, boolean acrossLines) throws IOException {
    int b = peek(ahead);
    while (b == ' ' || b == '\t' || (acrossLines && isLineEnd(b))) {
      b = peek(++ahead);
    }
    return ahead;
  }

  static boolean isLineEnd(int b) {
    return b == '\n' || b == '\r';
  }

  private boolean fill(int ahead) throws IOException {
    System.arraycopy(buffer, at, buffer, 0, filled - at);
    filled -= at;
    at = 0;
    while (!ended && filled <= ahead && filled < buffer.length) {
      int count = in.read(buffer, filled, buffer.length - filled);
      ended = count < 0;
      filled += Math.max(count, 0);
    }
    return ahead < filled;
  }
}
