package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.Reward;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The batch job that solves the latest rounds greedily, anew after each of the first 50 rounds and
 * then after every tenth, and whenever the constraint or an exclusion changes, or its set no longer
 * fits the budget.
 *
 * <p>Solving all rounds that often takes quadratic time, so a solve is passed over while the work
 * so far exceeds an allowance that grows with the input. Work is counted in {@link
 * GreedySolve.Past#cost}, never by a clock.
 */
final class ResolvedGreedy implements Policy {
  /** The windows, in rounds, of which a contender that names none gets the best. */
  static final List<Integer> WINDOWS = List.of(Integer.MAX_VALUE, 1000, 200, 50);

  // Enough for every solve on 10,000 shopping baskets at size 20; some seconds of work.
  private static final long FIRST_ALLOWANCE = 400_000_000;
  // Past that, one solve of everything each time that the input has grown by about a fiftieth.
  private static final long ALLOWANCE_PER_COST = 100;
  // About 90,000 single requests, or 10,000 users with 90 ratings each.
  private static final long MOST_REMEMBERED = 1_000_000;

  private final PolicySet held;
  private final int window;
  private final Deque<GreedySolve.Past> past = new ArrayDeque<>();
  private Matroid matroid = new Quota(0);
  private @Nullable Knapsack knapsack;
  private int[] chosen = {};
  private long allowance = FIRST_ALLOWANCE;
  private long remembered;
  private int rounds;

  ResolvedGreedy(PolicySet held, int window) {
    this.held = held;
    this.window = window;
  }

  @Override
  public void configure(Catalogue next, int[] numbers, int[] start) {
    matroid = next.matroid();
    knapsack = next.knapsack();
    for (GreedySolve.Past each : past) {
      Arrays.setAll(
          each.items,
          i -> each.items[i] == Reward.UNKNOWN ? each.items[i] : numbers[each.items[i]]);
    }
    int[] preferred =
        IntStream.concat(Arrays.stream(start), Arrays.stream(chosen).map(i -> numbers[i]))
            .toArray();
    chosen = new int[0];
    solve(preferred);
  }

  @Override
  public void availabilityChanged(int[] items) {
    solve(chosen);
  }

  @Override
  public void costsChanged(int[] items) {
    if (knapsack != null && !knapsack.allows(chosen)) {
      solve(chosen);
    }
  }

  @Override
  public void learn(Reward reward, boolean endsRound) {
    GreedySolve.Past latest = new GreedySolve.Past(reward, rounds);
    past.add(latest);
    remembered += latest.cost();
    allowance += ALLOWANCE_PER_COST * latest.cost();
    while (past.size() > 1
        && (remembered > MOST_REMEMBERED || rounds - past.element().round >= window)) {
      remembered -= past.remove().cost();
    }
    if (endsRound && (++rounds <= 50 || rounds % 10 == 0) && allowance > 0) {
      solve(chosen);
    }
  }

  /** With no allowance left it only mends the set, from the preferred items. */
  private void solve(int[] preferred) {
    GreedySolve solve = new GreedySolve(matroid, knapsack, allowance > 0 ? past : List.of());
    int[] next = solve.choose(preferred);
    allowance -= solve.work();
    Arrays.stream(chosen).filter(item -> Arrays.binarySearch(next, item) < 0).forEach(held::remove);
    Arrays.stream(next).forEach(held::add);
    chosen = next;
  }
}
