package dev.shortlist.common;

import dev.shortlist.codec.Text;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Puts a failure into one line that is safe to print on a terminal. */
public final class ErrorLine {
  private ErrorLine() {}

  /** Returns the message written for the user if there is one, and else that of the root cause. */
  public static String of(Throwable failure) {
    if (failure instanceof CommandException) {
      return Text.escape(String.valueOf(failure.getMessage()));
    } else if (failure instanceof NoSuchFileException missing) {
      return Text.escape(missing.getFile() + ": no such file or folder");
    } else if (failure instanceof AccessDeniedException denied) {
      return Text.escape(denied.getFile() + ": permission denied");
    } else if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more, as in JAVA_OPTS=-Xmx4g";
    }
    Throwable cause = failure.getCause();
    String message = failure.getMessage();
    if (cause == null) {
      return Text.escape(message == null ? failure.toString() : message);
    }
    boolean explains =
        (failure instanceof UncheckedIOException || failure instanceof IllegalArgumentException)
            && !cause.toString().equals(message);
    return explains && message != null ? Text.escape(message) : of(cause);
  }
}
