package dev.shortlist.importers.log;

import org.jspecify.annotations.Nullable;

/** A log with one entry a line. */
interface LogFormat {
  /** The format's name, worded to follow "is not in" in a message. */
  String name();

  /** Returns null for a line that is cut short, or that something else wrote. */
  @Nullable Request read(String line);
}
