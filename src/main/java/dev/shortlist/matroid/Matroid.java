package dev.shortlist.matroid;

import dev.shortlist.random.Coins;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * A constraint on sets of the items 0 to {@code items() - 1}.
 *
 * <p>Sets are arrays in rising order. An item that is not available is in no independent set and
 * has y = 0. Results depend on the arguments and on availability alone, never on earlier calls.
 */
public interface Matroid {
  /** Returns the size of the ground set. */
  int items();

  /** Returns the size of every base. */
  int rank();

  /** Returns whether the item may be chosen. */
  boolean isAvailable(int item);

  /** Takes an item out of all sets, or lets it back in. */
  void setAvailable(int item, boolean available);

  /** Returns whether these distinct items may be chosen together. */
  boolean isIndependent(int[] set);

  /** Returns a base of the greatest weight. Among equal weights the lower item comes first. */
  int[] heaviestBase(double[] weights);

  /** Returns the point of the base polytope that is nearest to z. */
  double[] project(double[] z);

  /**
   * Returns the Bregman projection of z under the shifted entropy Σ (y + γ) log(y + γ).
   *
   * @param logs log(z + γ) for each item, since z itself may overflow
   */
  double[] projectEntropy(double[] logs, double gamma);

  /** Writes a point of the base polytope as a convex combination of bases. */
  Decomposition decompose(Point y);

  /**
   * Merges two bases by single exchanges, each of which keeps the first base's item with chance
   * {@code keep} (Chekuri, Vondrák and Zenklusen, "Dependent Randomized Rounding via Exchange
   * Properties of Combinatorial Structures").
   */
  int[] merge(int[] first, int[] second, double keep, Coins coins);

  /**
   * Swap rounding: merges the bases of y's decomposition one after another. The base holds each
   * item with chance y, negatively correlated.
   */
  default int[] roundBySwaps(Point y, Coins coins) {
    return Swaps.mergeAll(this, decompose(y), coins);
  }

  /**
   * Pipage rounding, which gives the same chances and correlation as {@link #roundBySwaps}. That
   * stands in where a matroid has no pipage of its own.
   */
  default int[] roundByPipage(Point y, Coins coins) {
    return roundBySwaps(y, coins);
  }

  /**
   * Pipage rounding whose coins belong to the items' labels and not to their numbers, where the
   * matroid allows it. Labels are distinct, and their upper 32 bits are the same exactly within a
   * group.
   */
  default int[] roundByPipage(Point y, Coins coins, IntToLongFunction label) {
    return roundByPipage(y, coins);
  }

  /** Returns the items that are not available, in rising order. */
  default int[] unavailable() {
    return IntStream.range(0, items()).filter(item -> !isAvailable(item)).toArray();
  }

  /** Returns the number of disjoint groups that the items fall into. */
  default int groups() {
    return 1;
  }

  /** Returns the number of a group's items that are available. */
  default int availableIn(int group) {
    return (int)
        IntStream.range(0, items())
            .filter(item -> groupOf(item) == group && isAvailable(item))
            .count();
  }

  /** Returns an item's group. */
  default int groupOf(int item) {
    return 0;
  }

  /**
   * Returns the most that a base takes from each group, if these counts and the rank are all that
   * limits a set. A matroid with more rules than that returns nothing.
   */
  default Optional<int[]> quotas() {
    return Optional.empty();
  }

  /** Adds the next item to a group, if the ground set can grow. */
  default void add(int group) {
    throw new UnsupportedOperationException("This matroid's items are fixed");
  }
}
