package dev.shortlist.learner.internal;

import dev.shortlist.reward.Reward;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * All that a learner knows that a visitor's shelf is made from. It is valid until the learner next
 * changes.
 *
 * @param pool the items that are worth a look for anybody, of which one may stand twice
 * @param prospects for any item, also for {@link dev.shortlist.reward.Reward#UNKNOWN}
 * @param lifts what a context does to those
 * @param daring null unless it explores
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Outlook(
    int[] pool, IntFunction<Prospect> prospects, List<Lifts> lifts, Guess.@Nullable Daring daring) {
  // So many of the best items are at hand, to fill a shelf from which the set's have been taken
  // out.
  private static final int RUNNERS_UP = 64;

  /**
   * Returns the outlook of a learner that treats all visitors alike, and tries nothing. Its pool is
   * the best of some items.
   */
  public static Outlook of(int[] items, IntToDoubleFunction merits) {
    return new Outlook(
        HighestFirst.top(items, merits, RUNNERS_UP),
        item -> Prospect.certain(item == Reward.UNKNOWN ? 0 : merits.applyAsDouble(item)),
        List.of(),
        null);
  }
}
