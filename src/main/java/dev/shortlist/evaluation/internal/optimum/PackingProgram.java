package dev.shortlist.evaluation.internal.optimum;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * A small linear program for ojAlgo: the most of gains · x over 0 ≤ x ≤ 1, where each row may pass
 * its limit at a penalty per unit. Answers are proposals: ojAlgo can call a wrong one optimal.
 */
final class PackingProgram {
  private static final int MOST_PIVOTS = 20_000;

  private final double[] gains;
  private final List<double[]> rows = new ArrayList<>();
  private final DoubleArrayList limits = new DoubleArrayList();
  private final DoubleArrayList penalties = new DoubleArrayList();

  PackingProgram(double[] gains) {
    this.gains = gains;
  }

  /** Adds a row, which an infinite penalty makes a constraint. */
  void addRow(double[] coefficients, double limit, double penalty) {
    rows.add(coefficients);
    limits.add(limit);
    penalties.add(penalty);
  }

  /** Returns the order of the work that the simplex method needs. */
  long work() {
    long height = rows.size() + 10L;
    return height * height * (gains.length + height);
  }

  /** Returns x, or null where the solver failed. */
  double @Nullable [] primal() {
    ExpressionsBasedModel model = model();
    Variable[] x = new Variable[gains.length];
    Arrays.setAll(x, k -> model.addVariable().lower(0).upper(1).weight(gains[k]));
    for (int r = 0; r < rows.size(); r++) {
      Expression row = model.addExpression().upper(limits.getDouble(r));
      for (int k = 0; k < x.length; k++) {
        if (rows.get(r)[k] != 0) {
          row.set(x[k], rows.get(r)[k]);
        }
      }
      if (Double.isFinite(penalties.getDouble(r))) {
        row.set(model.addVariable().lower(0).weight(-penalties.getDouble(r)), -1);
      }
    }
    return firstValues(model.maximise(), x.length);
  }

  /** Returns each row's price, from the dual program, or null where the solver failed. */
  double @Nullable [] prices() {
    ExpressionsBasedModel model = model();
    Variable[] prices = new Variable[rows.size()];
    for (int r = 0; r < prices.length; r++) {
      prices[r] = model.addVariable().lower(0).weight(limits.getDouble(r));
      if (Double.isFinite(penalties.getDouble(r))) {
        prices[r].upper(penalties.getDouble(r));
      }
    }
    for (int k = 0; k < gains.length; k++) {
      Expression column = model.addExpression().lower(gains[k]);
      column.set(model.addVariable().lower(0).weight(1), 1);
      for (int r = 0; r < prices.length; r++) {
        if (rows.get(r)[k] != 0) {
          column.set(prices[r], rows.get(r)[k]);
        }
      }
    }
    return firstValues(model.minimise(), prices.length);
  }

  private static ExpressionsBasedModel model() {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.iterations_abort = MOST_PIVOTS;
    return model;
  }

  private static double @Nullable [] firstValues(Optimisation.Result result, int count) {
    if (!result.getState().isFeasible()) {
      return null;
    }
    double[] values = new double[count];
    Arrays.setAll(values, i -> Math.max(0, result.doubleValue(i)));
    return Arrays.stream(values).allMatch(Double::isFinite) ? values : null;
  }
}
