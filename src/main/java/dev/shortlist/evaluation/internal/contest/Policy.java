package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.reward.Reward;
import dev.shortlist.tenant.internal.catalogue.Catalogue;

/**
 * A way to choose that users run today, and that no tenant offers. It keeps a {@link PolicySet}.
 */
interface Policy {
  /**
   * Takes up a catalogue with its constraint, and adds to the held set, which is empty.
   *
   * @param numbers for each item under the former constraint its number now, or {@link
   *     Reward#UNKNOWN}
   * @param start the set that the configuration asks to start from
   */
  void configure(Catalogue catalogue, int[] numbers, int[] start) throws Player.RefusedException;

  /**
   * Hears that these items have been excluded or dropped, or let back in. After a put there may be
   * none.
   */
  void availabilityChanged(int[] items);

  /** Hears that the costs of these items have changed, and keeps to its budget. */
  void costsChanged(int[] items);

  void learn(Reward reward, boolean endsRound);
}
