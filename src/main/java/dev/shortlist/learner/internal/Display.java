package dev.shortlist.learner.internal;

import dev.shortlist.reward.Reward;
import org.jspecify.annotations.Nullable;

/**
 * What one visitor was shown.
 *
 * @param items of which some may be {@link Reward#UNKNOWN}
 * @param places each item's place, from 0, or null where the places are not known
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Display(int[] items, int @Nullable [] places, Context context) {
  public static final int MAX_PLACES = 1_000;

  /** Creates a display of which only the items are known. */
  public Display(int... items) {
    this(items, null, Context.NONE);
  }
}
