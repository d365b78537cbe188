package dev.shortlist.importers.log;

import org.jspecify.annotations.Nullable;

/** A log with one entry a line. */
interface LogFormat {
  /** As it stands in "is not in ...". */
  String name();

  /** Returns null for a line that is cut short, or that something else wrote. */
  @Nullable Request read(String line);
}
