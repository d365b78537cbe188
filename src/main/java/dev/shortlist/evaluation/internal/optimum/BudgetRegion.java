package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.KnapsackPolytope;
import dev.shortlist.learner.internal.HighestFirst;
import dev.shortlist.matroid.Point;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The points of the unit cube that keep to every budget and size, and have nothing of an item that
 * would not fit alone.
 *
 * <p>Each limit has a price. Both methods settle one price at a time, which is exact for a single
 * limit. With several they may stop short, but a point is still in the region and a bound still
 * holds, as it does for any prices.
 */
final class BudgetRegion implements Region {
  private static final int MOST_PASSES = 100;
  private static final double SETTLED = 1e-11;

  private final List<Knapsack.Row> rows;
  private final boolean[] isAdmitted;
  // Those of the last projection, from which the next starts.
  private final double[] prices;

  BudgetRegion(Knapsack knapsack) {
    rows = knapsack.rows();
    isAdmitted = new boolean[knapsack.matroid().items()];
    for (int item = 0; item < isAdmitted.length; item++) {
      isAdmitted[item] = knapsack.admits(item);
    }
    prices = new double[rows.size()];
  }

  @Override
  public int items() {
    return isAdmitted.length;
  }

  @Override
  public double[] project(double[] z) {
    double[] net = net(z, prices);
    settle(net, prices, BudgetRegion::clearingPrice);
    double[] y = Arrays.stream(net).map(KnapsackPolytope::clip).toArray();
    for (Knapsack.Row row : rows) {
      double load = Math.max(1, load(y, row));
      Arrays.stream(row.items()).forEach(item -> y[item] /= load);
    }
    return y;
  }

  @Override
  public Peak peak(double[] slopes) {
    // Near the optimum the last projection's prices are the right ones, but for a common factor.
    double[] own = scaled(slopes);
    double[] net = net(slopes, own);
    settle(net, own, (gains, row) -> marginalDensity(gains, row, 1));
    double bound =
        Arrays.stream(own).sum() + Arrays.stream(net(slopes, own)).filter(gain -> gain > 0).sum();
    return new Peak(greedy(slopes, net), bound);
  }

  /** Sets each price anew, given the others, until they hardly move. */
  private void settle(
      double[] net, double[] charges, ToDoubleBiFunction<double[], Knapsack.Row> priceOf) {
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double moved = 0;
      for (int r = 0; r < charges.length; r++) {
        double before = charges[r];
        charge(net, rows.get(r), -before);
        charges[r] = priceOf.applyAsDouble(net, rows.get(r));
        charge(net, rows.get(r), charges[r]);
        moved += Math.abs(charges[r] - before);
      }
      if (charges.length == 1 || moved <= SETTLED * Arrays.stream(charges).sum()) {
        return;
      }
    }
  }

  /** Returns the multiple of the last projection's prices that gives the lowest bound. */
  private double[] scaled(double[] slopes) {
    double[] charged =
        Arrays.stream(net(new double[slopes.length], prices)).map(less -> -less).toArray();
    int[] items = IntStream.range(0, slopes.length).filter(item -> charged[item] > 0).toArray();
    var all =
        new Knapsack.Row(items, Arrays.stream(items).mapToDouble(item -> charged[item]).toArray());
    double factor = marginalDensity(slopes, all, Arrays.stream(prices).sum());
    return Arrays.stream(prices).map(price -> price * factor).toArray();
  }

  /**
   * Takes as much of each item as fits, those first that are worth most for what they are charged.
   */
  private Point greedy(double[] slopes, double[] net) {
    int[] order =
        IntStream.range(0, slopes.length)
            .filter(item -> isAdmitted[item] && slopes[item] > 0)
            .toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(net[b] / slopes[b], net[a] / slopes[a]));
    List<List<int[]>> places =
        Stream.<List<int[]>>generate(() -> new ArrayList<>(1)).limit(slopes.length).toList();
    for (int r = 0; r < rows.size(); r++) {
      for (int i = 0; i < rows.get(r).items().length; i++) {
        places.get(rows.get(r).items()[i]).add(new int[] {r, i});
      }
    }
    double[] used = new double[rows.size()];
    double[] y = new double[slopes.length];
    for (int item : order) {
      y[item] = 1;
      for (int[] at : places.get(item)) {
        y[item] = Math.min(y[item], Math.max(0, 1 - used[at[0]]) / rows.get(at[0]).shares()[at[1]]);
      }
      for (int[] at : places.get(item)) {
        used[at[0]] += y[item] * rows.get(at[0]).shares()[at[1]];
      }
    }
    return Point.of(y);
  }

  /**
   * Returns the gain for its share of the first item that does not fit, in falling order of that.
   */
  private static double marginalDensity(double[] gains, Knapsack.Row row, double room) {
    double[] densities = new double[row.items().length];
    Arrays.setAll(densities, i -> gains[row.items()[i]] / row.shares()[i]);
    double left = room;
    for (var best = new HighestFirst(densities, row.items()); best.hasNext(); ) {
      int i = best.next();
      left -= row.shares()[i];
      if (left < 0 || densities[i] <= 0) {
        return Math.max(0, densities[i]);
      }
    }
    return 0;
  }

  /** Returns the least price at which a row's load is at most 1. */
  private static double clearingPrice(double[] net, Knapsack.Row row) {
    return KnapsackPolytope.price(
        Arrays.stream(row.items()).mapToDouble(item -> net[item]).toArray(), row.shares());
  }

  private double[] net(double[] gross, double[] charges) {
    double[] net = new double[gross.length];
    Arrays.setAll(net, item -> isAdmitted[item] ? gross[item] : 0);
    for (int r = 0; r < charges.length; r++) {
      charge(net, rows.get(r), charges[r]);
    }
    return net;
  }

  private static void charge(double[] net, Knapsack.Row row, double price) {
    for (int i = 0; i < row.items().length; i++) {
      net[row.items()[i]] -= price * row.shares()[i];
    }
  }

  private static double load(double[] y, Knapsack.Row row) {
    double load = 0;
    for (int i = 0; i < row.items().length; i++) {
      load += row.shares()[i] * y[row.items()[i]];
    }
    return load;
  }
}
