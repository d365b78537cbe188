package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.matroid.Decomposition;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a base polytope that a linear program ranges over, as a weighted sum of sets.
 *
 * <p>Where quotas are the only rules there are few constraints, so the sets are single items. For
 * any other matroid they are bases, whose weights sum to 1.
 */
final class Columns {
  private final Matroid matroid;
  private final int @Nullable [] quotas;
  private final List<int[]> sets = new ArrayList<>();
  private final Set<IntArrayList> known = new HashSet<>();

  /** Starts with enough to express a point. */
  Columns(Matroid matroid, double[] y) {
    this.matroid = matroid;
    quotas = matroid.quotas().orElse(null);
    if (quotas != null) {
      add(IntStream.range(0, y.length).filter(item -> y[item] > 0).toArray());
    } else {
      add(matroid.heaviestBase(y));
      Decomposition bases = matroid.decompose(Point.of(y));
      for (int i = 0; i < bases.count(); i++) {
        add(bases.base(i));
      }
    }
  }

  int count() {
    return sets.size();
  }

  /** Brings a base within reach, and returns whether it was out of it. */
  boolean add(int[] base) {
    int before = count();
    if (quotas != null) {
      Arrays.stream(base).forEach(item -> addSet(new int[] {item}));
    } else {
      addSet(base);
    }
    return count() > before;
  }

  /** Turns a linear function of items into one of the columns' weights. */
  double[] coefficients(IntToDoubleFunction byItem) {
    return sets.stream().mapToDouble(set -> Arrays.stream(set).mapToDouble(byItem).sum()).toArray();
  }

  /** Adds the matroid's constraints. Rewards never fall, so upper limits are enough. */
  void constrain(PackingProgram program) {
    double hard = Double.POSITIVE_INFINITY;
    double[] ones = new double[count()];
    Arrays.fill(ones, 1);
    if (quotas == null) {
      program.addRow(ones, 1, hard);
      return;
    }
    program.addRow(ones, matroid.rank(), hard);
    int[] members = new int[matroid.groups()];
    sets.forEach(set -> members[matroid.groupOf(set[0])]++);
    for (int g = 0; g < members.length; g++) {
      int group = g;
      if (members[group] > quotas[group] && quotas[group] < matroid.rank()) {
        program.addRow(
            coefficients(item -> matroid.groupOf(item) == group ? 1 : 0), quotas[group], hard);
      }
    }
  }

  /** Returns the point that weights stand for, in the polytope whatever the solver gave. */
  double[] point(double[] weights) {
    double[] y = new double[matroid.items()];
    double sum = Arrays.stream(weights).sum();
    boolean single = quotas != null;
    for (int k = 0; k < weights.length; k++) {
      double weight = single ? weights[k] : sum > 0 ? weights[k] / sum : 1.0 / weights.length;
      for (int item : sets.get(k)) {
        y[item] += weight;
      }
    }
    return single ? matroid.project(y) : y;
  }

  private void addSet(int[] set) {
    if (known.add(IntArrayList.wrap(set))) {
      sets.add(set);
    }
  }
}
