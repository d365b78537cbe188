package dev.shortlist.learner.internal.clicks;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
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

  double views() {
    return views;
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
    return counts.get(row, Counts.VIEWS) * (1 + row[Counts.TRUST]);
  }
}
