package dev.shortlist.budget.internal;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A catalogue's items under some {@link Limits}. It reads their costs, groups and availability as
 * they are at the moment.
 */
public final class Knapsack {
  // An item that costs nothing still has a share, so that a value can be divided by it.
  private static final double LEAST_SHARE = 1e-16;

  final Limits limits;
  private final Matroid matroid;
  private final IntToDoubleFunction costs;

  /** Takes costs that are NaN where there is none. */
  public Knapsack(Matroid matroid, Limits limits, IntToDoubleFunction costs) {
    this.matroid = matroid;
    this.limits = limits;
    this.costs = costs;
  }

  public Matroid matroid() {
    return matroid;
  }

  public double cost(int item) {
    return costs.applyAsDouble(item);
  }

  /** Returns what an item takes of each budget that it is under. */
  public long units(int item) {
    return isUnderBudget(matroid.groupOf(item)) ? limits.units(cost(item)) : 0;
  }

  /** Returns whether an item cannot be chosen for want of a cost. */
  public boolean lacksCost(int item) {
    return isUnderBudget(matroid.groupOf(item)) && Double.isNaN(cost(item));
  }

  /** Returns whether an item is available, and would fit if it were alone. */
  public boolean admits(int item) {
    int group = matroid.groupOf(item);
    return matroid.isAvailable(item)
        && limits.sizes[group] > 0
        && units(item) <= Math.min(limits.budgets[group], limits.budgets[limits.whole]);
  }

  /**
   * Returns the largest share that an admitted item takes of any of its limits. Items whose shares
   * sum to at most 1 always fit together.
   */
  public double share(int item) {
    long units = units(item);
    return Math.max(
        LEAST_SHARE, Math.max(share(units, matroid.groupOf(item)), share(units, limits.whole)));
  }

  /** Returns whether a set of distinct items is allowed. */
  public boolean allows(int[] set) {
    return Arrays.stream(set).allMatch(shelf());
  }

  /** Returns a set that starts empty, takes each item that fits, and tells whether it did. */
  public IntPredicate shelf() {
    Usage usage = new Usage(this);
    IntOpenHashSet taken = new IntOpenHashSet();
    return item -> admits(item) && !taken.contains(item) && usage.offer(item) && taken.add(item);
  }

  /**
   * Returns the better of two greedy sets, best item first: by value for its share, and by value
   * alone. The first can let a trifle keep out the one large item worth having. Under a single
   * budget the better one has at least half of the best sum.
   *
   * @param shelves makes what {@link #shelf} does, perhaps with more rules
   */
  public int[] pack(int[] items, double[] values, Supplier<IntPredicate> shelves) {
    double[] densities = new double[items.length];
    Arrays.setAll(densities, i -> values[i] / share(items[i]));
    int[] dense = fill(items, densities, shelves.get());
    int[] rich = fill(items, values, shelves.get());
    int[] best = sum(rich, values) > sum(dense, values) ? rich : dense;
    IntArrays.mergeSort(best, (a, b) -> Double.compare(values[b], values[a]));
    return Arrays.stream(best).map(i -> items[i]).toArray();
  }

  /** One limit: the shares that some items take of it, which may sum to 1. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record Row(int[] items, double[] shares) {}

  /** Returns the limits that the admitted items could pass. */
  public List<Row> rows() {
    int[] admitted = IntStream.range(0, matroid.items()).filter(this::admits).toArray();
    List<IntArrayList> members =
        Stream.generate(IntArrayList::new).limit(limits.whole + 1).toList();
    for (int item : admitted) {
      members.get(matroid.groupOf(item)).add(item);
      members.get(limits.whole).add(item);
    }
    List<Row> rows = new ArrayList<>();
    for (int scope = 0; scope <= limits.whole; scope++) {
      double size = limits.sizes[scope];
      double budget = (double) limits.budgets[scope];
      int[] all = members.get(scope).toIntArray();
      int[] costly = Arrays.stream(all).filter(item -> units(item) > 0).toArray();
      // A lone group repeats the size of the whole.
      if (scope > 0 || limits.whole > 1 || size < limits.sizes[limits.whole]) {
        rows.add(new Row(all, Arrays.stream(all).mapToDouble(item -> 1 / size).toArray()));
      }
      if (limits.budgets[scope] != Limits.NONE) {
        rows.add(
            new Row(
                costly, Arrays.stream(costly).mapToDouble(item -> units(item) / budget).toArray()));
      }
    }
    return rows.stream().filter(row -> Arrays.stream(row.shares).sum() > 1).toList();
  }

  /** Returns what an allowed set costs. */
  public double spent(int[] set) {
    double outside = 0;
    long units = 0;
    for (int item : set) {
      units += units(item);
      outside += isUnderBudget(matroid.groupOf(item)) || Double.isNaN(cost(item)) ? 0 : cost(item);
    }
    return limits.amount(units) + outside;
  }

  /** Returns whether some group's items count against no budget. */
  boolean hasFreeGroup() {
    return !IntStream.range(0, limits.whole).allMatch(this::isUnderBudget);
  }

  private boolean isUnderBudget(int group) {
    return limits.budgets[limits.whole] != Limits.NONE || limits.budgets[group] != Limits.NONE;
  }

  private double share(long units, int scope) {
    long budget = limits.budgets[scope];
    int size = limits.sizes[scope];
    return Math.max(
        units == 0 || budget == Limits.NONE ? 0 : (double) units / Math.max(1, budget),
        size == Quota.UNLIMITED ? 0 : 1.0 / Math.max(1, size));
  }

  /** Returns the entries that a shelf takes, by falling score. */
  private static int[] fill(int[] items, double[] scores, IntPredicate shelf) {
    int[] order = IntStream.range(0, items.length).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(scores[b], scores[a]));
    return Arrays.stream(order).filter(i -> shelf.test(items[i])).toArray();
  }

  private static double sum(int[] entries, double[] values) {
    return Arrays.stream(entries).mapToDouble(i -> values[i]).sum();
  }
}
