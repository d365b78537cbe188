package dev.shortlist.learner.internal.clicks;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * What to expect of an item that has not been shown: a Gamma law, fitted to the items that have
 * been, by their weighted moments. Where a few items tower over the rest it is wide, and more are
 * tried.
 */
final class Prior {
  // At first the rates' variance is taken to be this share of their squared mean. That guess weighs
  // as much as so many well-known items.
  private static final double GUESSED_SPREAD = 0.6;
  private static final double GUESS_WEIGHT = 5;
  // Bounds on its strength. A stronger prior would keep a rare good item from its trial.
  private static final double LEAST_CLICKS = 0.3;
  private static final double MOST_CLICKS = 2;

  // It is worth so many clicks in so many views.
  private double clicks = 1 / GUESSED_SPREAD;
  private double views = 10;

  /** Returns the clicks that it is worth for the item with this row. */
  double clicks(double[] row) {
    return clicks * (1 + row[Counts.TRUST]);
  }

  /** Returns the views that it is worth for an ordinary item. */
  double views() {
    return views;
  }

  /** The same for the item with this row. */
  double views(double[] row) {
    return views / (1 + row[Counts.KIN]);
  }

  /**
   * Fits what the items' attributes tell. An item counts for no more than the prior is worth,
   * however well it is known.
   */
  void fit(Kin kin, Counts counts) {
    int[] items = counts.items();
    double[] got = new double[items.length];
    double[] expected = new double[items.length];
    Ratio mean = new Ratio();
    for (int i = 0; i < items.length; i++) {
      double[] row = counts.find(items[i]);
      double weight = views / (views + exposure(counts, row));
      got[i] = weight * Math.max(0, counts.get(row, Counts.CLICKS));
      expected[i] = weight * counts.get(row, Counts.VIEWS) * (1 + row[Counts.TRUST]);
      mean.add(got[i], expected[i]);
    }
    Arrays.setAll(expected, i -> mean.or(0) * expected[i]);
    kin.fit(items, got, expected);
    for (int item : items) {
      counts.open(item)[Counts.KIN] = kin.of(item) - 1;
    }
  }

  /**
   * Fits the law to these rows.
   *
   * @param noise the variance of a view's clicks, given their mean
   */
  void fit(Counts counts, List<double[]> rows, DoubleUnaryOperator noise) {
    double got = 0.5;
    double seen = 1;
    for (double[] row : rows) {
      double own = exposure(counts, row);
      double weight = views / (views + own);
      got += weight * counts.get(row, Counts.CLICKS);
      seen += weight * own;
    }
    double mean = Math.max(0.5, got) / seen;
    double spread = GUESS_WEIGHT * GUESSED_SPREAD;
    double weights = GUESS_WEIGHT;
    for (double[] row : rows) {
      double own = exposure(counts, row);
      double off = counts.get(row, Counts.CLICKS) - mean * own;
      double squared = (own + views) * (own + views);
      spread += (off * off - own * noise.applyAsDouble(mean)) / squared / (mean * mean);
      weights += own * own / squared;
    }
    clicks = 1 / Math.max(1 / MOST_CLICKS, Math.min(1 / LEAST_CLICKS, spread / weights));
    views = Math.max(1e-3, Math.min(1e9, clicks / mean));
  }

  void write(StateWriter out) {
    out.writeDouble(clicks);
    out.writeDouble(views);
  }

  void read(StateReader in) {
    clicks = in.readDouble();
    views = in.readDouble();
  }

  /** Returns an item's views as those of an ordinary item, of which less may be expected. */
  private static double exposure(Counts counts, double[] row) {
    return counts.get(row, Counts.VIEWS) * (1 + row[Counts.TRUST]) * (1 + row[Counts.KIN]);
  }
}
