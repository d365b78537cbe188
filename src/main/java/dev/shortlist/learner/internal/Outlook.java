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
  /** Returns the outlook of a learner that treats all visitors alike, and tries nothing. */
  public static Outlook of(int[] pool, IntToDoubleFunction merits) {
    return new Outlook(
        pool,
        item -> Prospect.certain(item == Reward.UNKNOWN ? 0 : merits.applyAsDouble(item)),
        List.of(),
        null);
  }
}
