package dev.shortlist.budget.internal;

/** How much of each limit one set takes. It does not know the set's items. */
public final class Usage {
  private final Knapsack knapsack;
  private final Limits limits;
  // By scope, as the limits are.
  private final long[] units;
  private final int[] counts;
  private final boolean knowsSpent;

  public Usage(Knapsack knapsack) {
    this.knapsack = knapsack;
    limits = knapsack.limits;
    units = new long[limits.sizes.length];
    counts = new int[limits.sizes.length];
    knowsSpent = !knapsack.hasFreeGroup();
  }

  public int size() {
    return counts[limits.whole];
  }

  /** Returns what the set costs, or NaN where some of its items may be under no budget. */
  public double spent() {
    return knowsSpent ? limits.amount(units[limits.whole]) : Double.NaN;
  }

  /** Returns whether one more item of so many units fits into its group. */
  public boolean fitsGroup(int group, long more) {
    return counts[group] < limits.sizes[group] && more <= limits.budgets[group] - units[group];
  }

  public boolean fits(int group, long more) {
    return fitsGroup(group, more) && fitsGroup(limits.whole, more);
  }

  /** Takes an item if it fits, whether or not it is available, and returns whether it did. */
  public boolean offer(int item) {
    int group = knapsack.matroid().groupOf(item);
    long more = knapsack.units(item);
    boolean fits = fits(group, more);
    if (fits) {
      add(group, more);
    }
    return fits;
  }

  public void add(int group, long more) {
    change(group, more, 1);
  }

  /** Takes the units with which the item was added. */
  public void remove(int group, long fewer) {
    change(group, -fewer, -1);
  }

  private void change(int group, long unitsMore, int itemsMore) {
    units[group] += unitsMore;
    units[limits.whole] += unitsMore;
    counts[group] += itemsMore;
    counts[limits.whole] += itemsMore;
  }
}
