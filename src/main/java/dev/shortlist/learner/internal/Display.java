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
public record Display(int[] items, int @Nullable [] places) {
  public static final int MAX_PLACES = 1_000;
}
