package dev.shortlist.tenant.internal.join;

/**
 * Hears what the join lets earn, with the hashes of the impression and of the click. An item may be
 * one that is not in the catalogue.
 */
public interface Takings {
  /** For a join of which nobody keeps the books. */
  Takings NONE = new Takings() {};

  default void clicked(long impression, long click, int item, double value) {}

  default void converted(long click, int item, double value) {}
}
