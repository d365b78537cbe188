package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Limits;
import dev.shortlist.budget.internal.Usage;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.Reward;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Constraint;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A cache that loads only what it has just missed, and never passes a size or a budget. A subclass
 * says what leaves.
 *
 * <p>An item whose cost changes is another object: it leaves, and its next request loads it. A new
 * configuration loads the held items again, the least recently used first.
 */
abstract class DemandCache implements Policy {
  /**
   * An item as it was loaded.
   *
   * @param units what it takes of a budget
   * @param share what it takes of the whole cache, from 0 to 1
   * @param worth what a hit earns
   */
  record Load(int item, int group, long units, double share, double worth) {}

  private final PolicySet held;
  // The least recently used first.
  private final Int2ObjectLinkedOpenHashMap<Load> loads = new Int2ObjectLinkedOpenHashMap<>();
  private Knapsack knapsack =
      new Knapsack(new Quota(0), new Limits(new double[1], new int[1]), item -> 0);
  private Usage usage = new Usage(knapsack);

  DemandCache(PolicySet held) {
    this.held = held;
  }

  /** Forgets all items, or refuses so many groups. */
  abstract void restart(int groups) throws RefusedException;

  abstract void hit(Load load);

  /** Evicts until a missed item {@link #fits}, and returns true; or turns it away. */
  abstract boolean makeRoom(Load load);

  /** Hears that an item has left, for whatever reason. */
  abstract void left(Load load);

  @Override
  public final void configure(Catalogue next, int[] numbers, int[] start) throws RefusedException {
    if (next.matroid().quotas().isEmpty()) {
      throw new RefusedException("a cache needs a budget, size or groups; use greedy or topN");
    }
    restart(next.matroid().groups());
    Knapsack budgeted = next.knapsack();
    knapsack = budgeted == null ? sizesAlone(next) : budgeted;
    usage = new Usage(knapsack);
    List<Load> former = List.copyOf(loads.values());
    loads.clear();
    former.forEach(load -> request(numbers[load.item()], load.worth()));
    Arrays.stream(start).forEach(item -> request(item, 1));
  }

  @Override
  public final void availabilityChanged(int[] items) {
    Arrays.stream(items).forEach(this::evict);
  }

  @Override
  public final void costsChanged(int[] items) {
    availabilityChanged(items);
  }

  @Override
  public final void learn(Reward request, boolean endsRound) {
    double[] x = new double[request.items().length];
    x[0] = 1;
    request(request.items()[0], request.value(x));
  }

  final boolean fits(Load load) {
    return usage.fits(load.group(), load.units());
  }

  final boolean fitsGroup(Load load) {
    return usage.fitsGroup(load.group(), load.units());
  }

  /** Counts an item's room as free, as if it had left, until it is {@linkplain #occupy taken}. */
  final void vacate(Load load) {
    usage.remove(load.group(), load.units());
  }

  final void occupy(Load load) {
    usage.add(load.group(), load.units());
  }

  final int leastRecent() {
    return loads.firstIntKey();
  }

  final void evict(int item) {
    Load load = loads.remove(item);
    if (load != null) {
      vacate(load);
      held.remove(item);
      left(load);
    }
  }

  private void request(int item, double worth) {
    if (item == Reward.UNKNOWN || !knapsack.admits(item)) {
      return;
    }
    Load load = loads.getAndMoveToLast(item);
    if (load != null) {
      hit(load);
      return;
    }
    int group = knapsack.matroid().groupOf(item);
    load = new Load(item, group, knapsack.units(item), knapsack.share(item), worth);
    if (makeRoom(load)) {
      occupy(load);
      loads.put(item, load);
      held.add(item);
    }
  }

  private static Knapsack sizesAlone(Catalogue catalogue) {
    Constraint constraint = catalogue.constraint();
    int[] sizes =
        IntStream.rangeClosed(0, catalogue.matroid().groups())
            .map(
                scope ->
                    scope < catalogue.matroid().groups()
                        ? constraint.limit(scope).orElseThrow()
                        : constraint.largestSet())
            .toArray();
    double[] budgets = new double[sizes.length];
    Arrays.fill(budgets, Double.POSITIVE_INFINITY);
    return new Knapsack(catalogue.matroid(), new Limits(budgets, sizes), item -> 0);
  }
}
