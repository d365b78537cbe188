package dev.shortlist.learner.internal;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Outcome;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.state.StateReader;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a tenant asks of its learner. Every learner here implements it, and the defaults suit
 * one that knows only rewards. It is apart from {@link Learner} so that it can change between
 * releases.
 */
public interface Chooser extends Learner, Responses {
  /**
   * A set in order, top place first.
   *
   * @param chances each item's chance of standing at its place, or null where that is not known
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Ranking(int[] items, double @Nullable [] chances) {}

  /**
   * How the set has changed. A set that is told so is no draw: each of its items has the chance 1.
   *
   * @param items all that have come or gone, and perhaps others
   * @param holds whether an item is in the set now
   * @param spent what the set costs, or NaN if that is not known
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Moves(int[] items, IntPredicate holds, double spent) {}

  /**
   * Adds a display to the round. Its clicks may follow at any time, and it {@linkplain
   * #ripened(Display) ripens} once.
   */
  default void shown(Display display) {}

  /** Adds a click to the round. The point stays until that ends. */
  @Override
  default void clicked(Display display, int entry, double value, int earlier) {
    converted(display.items()[entry], display.context(), value, false);
  }

  @Override
  default void converted(int item, Context context, double value, boolean isWatched) {
    learn(RewardBuilder.linear(new int[] {item}, new double[] {value}));
  }

  /** Does as {@link #observe(Outcome)} does, for a visitor of whom this is known. */
  default void observe(Outcome outcome, Context context) {
    observe(outcome);
  }

  /**
   * Hears whose reward it has just {@linkplain #learn learned}, and what the set in use earned from
   * it.
   */
  default void rewardedBy(Context context, Reward reward, double earned) {}

  /**
   * Hears that the costs of these items have changed, and gives them up at once where they no
   * longer fit. Only one that has a budget is told.
   */
  default void costsChanged(int[] items) {}

  /** Takes the source of the items' attributes, before any other call. */
  default void describe(IntFunction<Context> traits) {}

  /** Returns what a visitor's shelf is made from, and changes nothing. */
  default Outlook outlook() {
    double[] promise = promise();
    return Outlook.of(IntStream.range(0, promise.length).toArray(), item -> promise[item]);
  }

  /** Does as {@link #start} does, with a set that is listed top place first. */
  default void startInOrder(int[] ranking) {
    start(Arrays.stream(ranking).sorted().toArray());
  }

  /**
   * Stands in for {@link #choose}, at a cost free of the set's size. Returns the moves since the
   * last call, or null where the caller must choose the whole set after all.
   */
  default @Nullable Moves moves() {
    return null;
  }

  /** Stands in for {@link #choose} where the order is drawn with the set; otherwise null. */
  default @Nullable Ranking drawRanking(long round) {
    return null;
  }

  /** Returns how much each chosen item deserves a high place. */
  default IntToDoubleFunction merits() {
    double[] promise = promise();
    return item -> promise[item];
  }

  /** Returns the items that a pending forecast favours. */
  default int[] forecastItems() {
    return new int[0];
  }

  /**
   * Takes over the forecast of the learner that it has just {@linkplain #inherit inherited} from.
   */
  default void inheritForecast(Learner former, int[] formerNumbers) {}

  /** Reads what release 0.2.0 wrote. */
  default void readVersion2(StateReader in) {
    read(in);
  }

  /**
   * Reads what release 0.1.0 wrote. The set that was in use follows it, and is returned.
   *
   * @param rounds how many had ended
   * @param wasSteady whether its rounding was
   */
  default int[] readVersion1(StateReader in, long rounds, boolean wasSteady) {
    read(in);
    return in.readInts();
  }
}
