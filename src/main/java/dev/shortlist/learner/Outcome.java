package dev.shortlist.learner;

import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a shown set earned, with the chances that its items had of being shown. */
public final class Outcome {

  private final long round;
  private final int[] items;
  private final double[] probabilities;
  private final double @Nullable [] values;
  private final double total;
  private final boolean ordered;

  /**
   * Creates an outcome.
   *
   * @param items the shown items, of which some may be {@link Reward#UNKNOWN}
   * @param values what each earned, or null where only the total is known
   */
  public Outcome(
      long round, int[] items, double[] probabilities, double @Nullable [] values, double total) {
    this(round, items, probabilities, values, total, false);
  }

  /** The same, for items that may be listed top place first. */
  public Outcome(
      long round,
      int[] items,
      double[] probabilities,
      double @Nullable [] values,
      double total,
      boolean ordered) {
    this.ordered = ordered;
    this.round = round;
    this.items = items;
    this.probabilities = probabilities;
    this.values = values;
    this.total = total;
  }

  /** Returns the round of the decision that was shown. */
  public long round() {
    return round;
  }

  /** Returns what the whole set earned. */
  public double total() {
    return total;
  }

  /** Returns the shown items. Not to be changed. */
  public int[] items() {
    return items;
  }

  /** Returns whether the items are listed top place first. */
  public boolean isOrdered() {
    return ordered;
  }

  /** Returns the chance that the i-th item had of being shown. */
  public double probability(int i) {
    return probabilities[i];
  }

  /** Returns what each item earned, or null where only the total is known. Not to be changed. */
  public double @Nullable [] values() {
    return values;
  }

  /** Returns what each item earned as counted, with a total shared evenly. */
  Reward counted() {
    double[] gains = new double[items.length];
    Arrays.setAll(gains, i -> values == null ? total / items.length : values[i]);
    return RewardBuilder.linear(items, gains);
  }
}
