package dev.shortlist.importers.text;

import dev.shortlist.common.CommandException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** A file, and what the user said about its form. What is null is found from the text. */
public record Source(
    String file,
    @Nullable Charset encoding,
    @Nullable String separator,
    int skip,
    @Nullable Boolean header,
    @Nullable Quotes quotes,
    boolean keepMarks,
    @Nullable Double maxUnreadable) {
  /** Whether a quote encloses a cell. */
  public enum Quotes {
    CSV,
    NONE
  }

  /** A second file of the same import, whose separator and header are its own. */
  public Source beside(String other) {
    if (isStandardInput() && other.equals("-")) {
      throw new CommandException("two files cannot both be -; name a file for one");
    }
    return new Source(other, encoding, null, 0, null, quotes, keepMarks, maxUnreadable);
  }

  public boolean isStandardInput() {
    return file.equals("-");
  }

  public CommandException failure(String reason) {
    return new CommandException(name() + ": " + reason);
  }

  public CommandException failure(long line, String reason) {
    return new CommandException(name() + ":" + line + ": " + reason);
  }

  public String name() {
    return isStandardInput() ? "stdin" : file;
  }
}
