package dev.shortlist.importers.text;

import org.jspecify.annotations.Nullable;

/** Thrown while a row is read, to have it counted and to go on with the next. */
public final class LeftOut extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String kind;
  private final @Nullable String fault;

  private LeftOut(String kind, @Nullable String fault) {
    super(kind, null, false, false);
    this.kind = kind;
    this.fault = fault;
  }

  /** A row that is understood and of no use, such as one of the "rows with no user". */
  public static LeftOut because(String kind) {
    return new LeftOut(kind, null);
  }

  /** A row that is not understood. If there are too many, the first {@code fault} is the error. */
  public static LeftOut unreadable(String kind, String fault) {
    return new LeftOut(kind, fault);
  }

  String kind() {
    return kind;
  }

  @Nullable String fault() {
    return fault;
  }
}
