package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.reward.Reward;

/**
 * A way to choose that users run today, and that no tenant offers. It keeps a {@link PolicySet}.
 */
interface Policy {
  /**
   * Takes up a constraint, and adds to the held set, which is empty.
   *
   * @param numbers for each item under the former constraint its number now, or {@link
   *     Reward#UNKNOWN}
   * @param start the set that the configuration asks to start from
   */
  void configure(Matroid matroid, int[] numbers, int[] start) throws Player.RefusedException;

  /**
   * Hears that these items have been excluded or dropped, or let back in. After a put there may be
   * none.
   */
  void availabilityChanged(int[] items);

  void learn(Reward reward, boolean endsRound);
}
