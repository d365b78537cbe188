package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.KnapsackPolytope;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's method under a budget, which keeps a guarantee whatever else is played. The package's
 * note has the proof.
 *
 * <p>A projection costs work for every item. So it takes many rounds as one step, and draws one set
 * for each step.
 */
final class BudgetGuard {
  // A step lasts a round for so many items. With more it would learn sooner, at more work a round.
  private static final int ITEMS_PER_ROUND = 2;
  // As in the guard without a budget.
  private static final double CLEARLY = 2.5;
  private static final double DISCOUNT = 0.8;

  private final Knapsack knapsack;
  private final Coins coins;
  private final int lag;
  // The supergradients' sums before this step, and in it.
  private double[] sums = {};
  private double[] recent = {};
  private double squares;
  private double mass = 1;
  private double eta = Double.POSITIVE_INFINITY;
  private Point point = Point.ZERO;
  private long steps;
  private long rounds;
  private int width = 1;
  private double deficit;
  private final Lead own = new Lead();
  private boolean intervenes;

  BudgetGuard(Knapsack knapsack, Coins coins, int lag) {
    this.knapsack = knapsack;
    this.coins = coins;
    this.lag = lag;
  }

  boolean intervenes() {
    return intervenes;
  }

  Point point() {
    return point;
  }

  /** Adds a reward, with what was earned: by the set in use, its own set, and the favourite. */
  void learn(Reward reward, double earned, double ownEarned, double favouriteEarned) {
    int[] items = reward.items();
    width = Math.max(width, reward.width());
    double[] gains = new double[items.length];
    deficit += Reward.alpha(width) / 2 * reward.relaxation(point.at(items), gains) - earned;
    own.add(DISCOUNT * ownEarned - favouriteEarned);
    if (recent.length < knapsack.matroid().items()) {
      grow(knapsack.matroid().items() * 5 / 4);
    }
    for (int i = 0; i < items.length; i++) {
      if (items[i] != Reward.UNKNOWN) {
        recent[items[i]] += gains[i];
      }
    }
  }

  /** Returns a new set, the most wanted item first, if the round ends a step. */
  int @Nullable [] endRound(double kept) {
    own.endRound(kept);
    if (++rounds < Math.max(lag, knapsack.matroid().items() / ITEMS_PER_ROUND)) {
      return null;
    }
    rounds = 0;
    int[] items =
        IntStream.range(0, Math.min(sums.length, knapsack.matroid().items()))
            .filter(item -> sums[item] + recent[item] > 0 && knapsack.admits(item))
            .toArray();
    for (int item : items) {
      squares += recent[item] * recent[item];
    }
    Arrays.setAll(sums, item -> sums[item] + recent[item]);
    Arrays.fill(recent, 0);
    double slack = Math.sqrt(mass) * Math.sqrt(squares);
    // This is settled before the set is drawn, so that it cannot pick the draws.
    intervenes =
        deficit > (intervenes ? slack / 2 : slack) || own.leadsBy(intervenes ? 0 : CLEARLY);
    return squares == 0 ? null : plan(items);
  }

  void inherit(BudgetGuard former, int[] formerNumbers) {
    grow(formerNumbers.length);
    for (int item = 0; item < formerNumbers.length; item++) {
      int was = formerNumbers[item];
      if (was != Reward.UNKNOWN && was < former.sums.length) {
        sums[item] = former.sums[was];
        recent[item] = former.recent[was];
      }
    }
    squares = former.squares;
    mass = former.mass;
    steps = former.steps;
    width = former.width;
    deficit = former.deficit;
    own.copy(former.own);
    // Its point had other numbers, so the next round makes a new one.
    rounds = Integer.MAX_VALUE;
  }

  void write(StateWriter out) {
    grow(knapsack.matroid().items());
    out.writeDoubles(sums, knapsack.matroid().items());
    out.writeDoubles(recent, knapsack.matroid().items());
    out.writeDoubles(new double[] {squares, mass, eta, deficit}, 4);
    point.write(out);
    out.writeLong(steps);
    out.writeLong(rounds);
    out.writeInt(width);
    own.write(out);
    out.writeBoolean(intervenes);
  }

  void read(StateReader in) {
    sums = in.readDoubles();
    recent = in.readDoubles();
    double[] numbers = in.readDoubles();
    squares = numbers[0];
    mass = numbers[1];
    eta = numbers[2];
    deficit = numbers[3];
    point = Point.read(in);
    steps = in.readLong();
    rounds = in.readLong();
    width = in.readInt();
    own.read(in);
    intervenes = in.readBoolean();
  }

  long heapBytes() {
    return 200 + 16L * sums.length + point.heapBytes();
  }

  private void grow(int items) {
    sums = Vectors.grown(sums, items, 0);
    recent = Vectors.grown(recent, items, 0);
  }

  /**
   * Moves y, and rounds it. That leaves one item undecided, which may not fit beside the others. A
   * fair coin says which of the two comes first, and what still fits follows.
   */
  private int[] plan(int[] items) {
    eta = Math.min(eta, Math.sqrt(mass) / Math.sqrt(squares));
    double[] shares = Arrays.stream(items).mapToDouble(knapsack::share).toArray();
    double[] y =
        KnapsackPolytope.project(
            Arrays.stream(items).mapToDouble(item -> eta * sums[item]).toArray(), shares);
    point = Point.of(items, y, items.length);
    mass = Math.max(mass, Arrays.stream(y).sum());
    Coins fresh = coins.fork(steps++);
    double[] x = KnapsackPolytope.round(y, shares, fresh);
    IntStream whole = IntStream.range(0, x.length).filter(i -> x[i] == 1);
    IntStream undecided = IntStream.range(0, x.length).filter(i -> x[i] > 0 && x[i] < 1);
    IntStream others = IntStream.range(0, x.length).filter(i -> x[i] == 0 && y[i] > 0);
    return IntStream.concat(
            fresh.nextDouble() < 0.5
                ? IntStream.concat(whole, undecided)
                : IntStream.concat(undecided, whole),
            others)
        .map(i -> items[i])
        .toArray();
  }
}
