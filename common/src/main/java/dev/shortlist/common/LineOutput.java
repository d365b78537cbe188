package dev.shortlist.common;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Lines for standard output. A {@link PrintWriter} alone would hide a closed pipe or a full disk.
 */
public final class LineOutput {
  private static final int CHARS_BETWEEN_CHECKS = 1 << 16;

  // From stat(2).
  private static final int TYPE_MASK = 0xF000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xC000;

  /** The other end of the pipe was closed, which ends a command without a message. */
  public static final class ReaderGone extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final PrintWriter out;
  private long unchecked;

  public LineOutput(PrintWriter out) {
    this.out = out;
  }

  /** Writes a line, and now and then does as {@link #flush} does. */
  public void println(String line) {
    out.write(line);
    out.write('\n');
    unchecked += line.length() + 1;
    if (unchecked >= CHARS_BETWEEN_CHECKS) {
      flush();
    }
  }

  /** Throws {@link ReaderGone} or a {@link CommandException} if any line could not be written. */
  public void flush() {
    unchecked = 0;
    if (out.checkError()) {
      throw isPipe()
          ? new ReaderGone()
          : new CommandException(
              "cannot write to standard output, so it is incomplete; is the disk full?");
    }
  }

  private static boolean isPipe() {
    try {
      int type = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & TYPE_MASK;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }
}
