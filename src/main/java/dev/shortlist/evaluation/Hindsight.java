package dev.shortlist.evaluation;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.evaluation.internal.optimum.Certificate;
import dev.shortlist.evaluation.internal.optimum.Search;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.reward.Reward;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The point of a base polytope whose relaxed rewards sum to the most, with proof of how good it is.
 *
 * <p>Work is bounded by counts and not by a clock, so the same input gives the same bounds.
 */
public final class Hindsight {
  private final Point point;
  private final Optimum total;

  private Hindsight(Point point, Optimum total) {
    this.point = point;
    this.total = total;
  }

  /** Solves for any rewards over the matroid's items, such as the sublist of one phase. */
  public static Hindsight of(Matroid matroid, Iterable<Reward> rewards) {
    return of(matroid, null, rewards, done -> {});
  }

  static Hindsight of(
      Matroid matroid,
      @Nullable Knapsack knapsack,
      Iterable<Reward> rewards,
      DoubleConsumer progress) {
    Certificate certificate = Search.run(matroid, knapsack, rewards, progress);
    return new Hindsight(Point.of(certificate.point()), certificate.bounds());
  }

  /** Returns the bounds on the sum over all rewards; {@link Optimum#per} gives F*. */
  public Optimum total() {
    return total;
  }

  /** Returns the feasible point that earns the lower bound. */
  public Point point() {
    return point;
  }

  /** Returns a reward's relaxation at the point. */
  public double earned(Reward reward) {
    int[] items = reward.items();
    return reward.relaxation(point.at(items), new double[items.length]);
  }
}
