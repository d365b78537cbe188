package dev.shortlist.learner.internal;

/** Hears what visitors did with a {@link Display}, each thing once. */
public interface Responses {
  /**
   * Hears of a click on one entry of an earlier display.
   *
   * @param earlier how many clicks this display has had before
   */
  void clicked(Display display, int entry, double value, int earlier);

  /**
   * Hears what a click on an item has led to.
   *
   * @param isWatched whether {@link #ripened(int, Context)} tells of that click. It does not of
   *     those from before the first that converted: their conversions may never have been sent.
   */
  void converted(int item, Context context, double value, boolean isWatched);

  /** Hears that a click on an item has had its time to convert. */
  default void ripened(int item, Context context) {}

  /** Hears that a display has had its time to get clicks. */
  default void ripened(Display display) {}
}
