package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import java.util.function.IntConsumer;

/**
 * Follows the leader under a budget: it holds what has the highest score under one {@link Habit}.
 */
final class Shopper extends Bag {
  /**
   * How one ranks the items.
   *
   * @param isThrifty whether an item's score is divided by its share of the budget
   */
  record Habit(Memory memory, boolean isThrifty) {}

  final Habit habit;
  final Fading fading = new Fading();
  private final int column;
  private final IntConsumer onMove;

  Shopper(Knapsack knapsack, ItemRows rows, int column, Habit habit, IntConsumer onMove) {
    super(knapsack, rows, 1 << column);
    this.column = column;
    this.habit = habit;
    this.onMove = onMove;
  }

  @Override
  public long weight(int item) {
    return weightOf(item, rows.score(item, column));
  }

  long weightOf(int item, long score) {
    return habit.isThrifty ? Fading.times(score, rows.perShare(item)) : score;
  }

  @Override
  void moved(int item) {
    onMove.accept(item);
  }

  /** Returns an item's fading sum of gains. */
  double worth(int item) {
    return fading.value(rows.score(item, column));
  }

  void gain(int item, double gain) {
    rows.setScore(item, column, fading.add(rows.score(item, column), gain));
  }
}
