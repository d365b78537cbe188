package dev.shortlist.common;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Why an option's file cannot be read, worded to follow the file's name. */
public final class UnreadableFileException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public UnreadableFileException(IOException cause) {
    super(describe(cause), cause);
  }

  private static String describe(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file; check the path";
    }
    return cause instanceof AccessDeniedException
        ? "permission denied; make the file readable"
        : "cannot be read: " + cause.getMessage();
  }
}
