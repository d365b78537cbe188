package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.matroid.Matroid;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The hindsight linear program, grown from a good point by the rows and columns that matter.
 *
 * <p>A term without a row counts as full (1) or as open (its load). Either is at least the term, so
 * a solution that leaves every such term on its side is optimal over the columns; a term that
 * crosses gets a row, load − overflow ≤ 1. The rows' prices then give multipliers, whose heaviest
 * base either closes the certificate or joins the columns.
 */
final class LazyProgram {
  private static final int MOST_PASSES = 200;
  private static final int ROWS_PER_PASS = 100;
  private static final int MOST_COLUMNS = 3000;
  private static final int MOST_FIRST_ROWS = 500;
  private static final double SLACK = 1e-9;

  private final Objective objective;
  private final Certificate certificate;
  private final Columns columns;
  private final IntArrayList rows = new IntArrayList();
  private final BitSet hasRow = new BitSet();
  // 1 for a term that is open or has a row, and 0 for one that is full.
  private final double[] open;

  private LazyProgram(Matroid matroid, Objective objective, Certificate certificate) {
    this.objective = objective;
    this.certificate = certificate;
    columns = new Columns(matroid, certificate.point());
    double[] loads = objective.loads(certificate.point());
    double[] multipliers = certificate.multipliers();
    columns.add(certificate.offerMultipliers(multipliers).items());
    open = new double[loads.length];
    Arrays.setAll(
        open,
        t -> Math.abs(loads[t] - 1) < SLACK ? Math.rint(multipliers[t]) : loads[t] < 1 ? 1 : 0);
    addRows(MOST_FIRST_ROWS, t -> multipliers[t] * (1 - multipliers[t]));
    // The terms next to their kinks would cross first, and cost a pass each time.
    addRows(rows.size() / 4, t -> 1 / (Math.abs(loads[t] - 1) + SLACK));
  }

  /** Offers the certificate what it finds, until that closes or the allowed work is spent. */
  static void tighten(
      Matroid matroid, Objective objective, Certificate certificate, long mostWork) {
    // A multiplier between 0 and 1 marks a term at its kink, which needs a row.
    long kinks = Arrays.stream(certificate.multipliers()).filter(m -> m > 0 && m < 1).count();
    if (!certificate.isClosed() && kinks <= MOST_FIRST_ROWS) {
      new LazyProgram(matroid, objective, certificate).solve(mostWork);
    }
  }

  private void solve(long mostWork) {
    long work = 0;
    for (int pass = 0; pass < MOST_PASSES && columns.count() <= MOST_COLUMNS; pass++) {
      PackingProgram program = program();
      work += program.work() + objective.size();
      double[] weights = work > mostWork ? null : program.primal();
      if (weights == null) {
        return;
      }
      double[] y = columns.point(weights);
      certificate.offerPoint(y);
      if (certificate.isClosed()) {
        return;
      }
      double[] loads = objective.loads(y);
      if (addRows(
          ROWS_PER_PASS,
          t -> objective.worth(t) * ((open[t] > 0 ? loads[t] - 1 : 1 - loads[t]) - SLACK))) {
        continue;
      }
      work += program.work();
      double[] prices = program.prices();
      if (prices == null || !priceIn(prices)) {
        return;
      }
    }
  }

  private PackingProgram program() {
    double[] slopes = objective.slopes(open);
    PackingProgram program = new PackingProgram(columns.coefficients(item -> slopes[item]));
    for (int r = 0; r < rows.size(); r++) {
      int term = rows.getInt(r);
      program.addRow(columns.coefficients(objective.load(term)), 1, objective.worth(term));
    }
    columns.constrain(program);
    return program;
  }

  /** Returns whether the prices call for another pass, with more columns. */
  private boolean priceIn(double[] prices) {
    double[] multipliers = open.clone();
    for (int r = 0; r < rows.size(); r++) {
      int term = rows.getInt(r);
      multipliers[term] = Math.max(0, 1 - prices[r] / objective.worth(term));
    }
    return columns.add(certificate.offerMultipliers(multipliers).items())
        && !certificate.isClosed();
  }

  /** Gives rows to the terms with the most need above 0, and returns whether there were any. */
  private boolean addRows(int most, IntToDoubleFunction need) {
    int[] terms =
        IntStream.range(0, open.length)
            .filter(t -> !hasRow.get(t) && need.applyAsDouble(t) > 0)
            .toArray();
    IntArrays.mergeSort(
        terms, (a, b) -> Double.compare(need.applyAsDouble(b), need.applyAsDouble(a)));
    for (int i = 0; i < Math.min(terms.length, most); i++) {
      rows.add(terms[i]);
      hasRow.set(terms[i]);
      open[terms[i]] = 1;
    }
    return terms.length > 0;
  }
}
