package dev.shortlist.learner.internal.auto;

import java.util.List;

/**
 * How one {@link Follower} weighs the past.
 *
 * <p>The values were chosen on a few real shelves and caches, the paper's cases and simulated
 * shifts, and then checked on real streams that had been held back. More memories would fit more
 * streams, and each adds to the work for every event.
 *
 * @param span the rewards, per place in the set, over which a gain fades to 1/e
 * @param presence the chance with which other members are taken to be there, when an item's gain is
 *     measured. Below 1 an item also gets credit for what it is worth alone, which is less noisy.
 * @param window the share of the places that go to the newest arrivals, whatever their score
 * @param patient whether an item must have the higher score before the event that names it, in
 *     order to take a member's place
 * @param prior the logarithm of its weight in the vote, before any evidence
 */
record Memory(double span, double presence, double window, boolean patient, double prior) {
  /** Shortest first. Stored state holds a score for each, so a change needs a new version. */
  static final List<Memory> ALL =
      List.of(
          // As a cache, this one is LRU.
          new Memory(0.05, 0.5, 0, false, -2),
          new Memory(0.7, 0.5, 0, false, -1),
          new Memory(3, 0.7, 0, false, 0),
          new Memory(8, 0.8, 0, false, 0),
          new Memory(24, 0.9, 0, false, 0),
          new Memory(96, 0.6, 0, false, 0),
          // For a mix of bursts and lasting favourites, as in Einziger, Friedman and Manes,
          // "TinyLFU".
          new Memory(128, 1, 0.2, false, -2),
          // Keeps its part of a loop that is longer than the set, where the others keep none.
          new Memory(Double.POSITIVE_INFINITY, 1, 0, true, 0),
          new Memory(Double.POSITIVE_INFINITY, 0.9, 0, false, 0));

  static final int COUNT = ALL.size();

  /** Returns its span in rewards, for a set of this size. */
  double rewards(int rank) {
    return Math.max(1, span * Math.max(1, rank));
  }
}
