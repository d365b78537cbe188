package dev.shortlist.learner.internal.clicks;

import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How much each place is looked at, as a multiple of the average place: the clicks that it got,
 * over the clicks that its items would have got anywhere. The items' rates are in turn counted in
 * these units, so each {@link #fit} is a step of expectation-maximisation for the position-based
 * click model.
 */
final class Attention {
  // Lower places count as the last of these. Each costs eight bytes for an item that has stood
  // there.
  private static final int PLACES = 16;
  // Each place starts as if it had got so many clicks, just as expected. More would learn a real
  // difference later, and fewer would see one in noise.
  private static final double PRIOR_CLICKS = 5;

  private double[] weights = new double[0];
  private double[] got = new double[0];

  /** Returns an entry's place, or -1 if that is not known. */
  static int place(Display display, int entry) {
    int[] places = display.places();
    return places == null ? -1 : Math.min(places[entry], PLACES - 1);
  }

  /** Returns what a view at this place counts for. */
  double of(int place) {
    if (place >= weights.length) {
      weights = Vectors.grown(weights, place + 1, 1);
      got = Vectors.grown(got, place + 1, 0);
    }
    return place < 0 ? 1 : weights[place];
  }

  /** Counts clicks at a place that has had a view. */
  void count(int place, double clicks) {
    if (place >= 0 && place < got.length) {
      got[place] += clicks;
    }
  }

  /** Takes out the clicks that an item got at this rate. */
  void forget(Counts counts, double[] row, double rate) {
    for (int place = 0; place < Math.min(got.length, Counts.places(row)); place++) {
      got[place] = Math.max(0, got[place] - rate * weights[place] * counts.viewsAt(row, place));
    }
  }

  void fade(double kept) {
    Arrays.setAll(got, place -> kept * got[place]);
  }

  /**
   * Estimates the weights anew, and weighs all past views by them: else early errors would never
   * go.
   */
  void fit(Counts counts, List<double[]> rows, ToDoubleFunction<double[]> rate) {
    double[] expected = new double[weights.length];
    double[] views = new double[weights.length];
    for (double[] row : rows) {
      double own = rate.applyAsDouble(row);
      for (int place = 0; place < Counts.places(row); place++) {
        views[place] += counts.viewsAt(row, place);
        expected[place] += own * counts.viewsAt(row, place);
      }
    }
    double[] next = new double[weights.length];
    double plain = 0;
    double weighed = 0;
    for (int place = 0; place < next.length; place++) {
      next[place] = (got[place] + PRIOR_CLICKS) / (expected[place] + PRIOR_CLICKS);
      plain += views[place];
      weighed += next[place] * views[place];
    }
    for (int place = 0; place < next.length && weighed > 0; place++) {
      next[place] *= plain / weighed;
    }
    for (double[] row : rows) {
      for (int place = 0; place < Counts.places(row); place++) {
        counts.add(row, Counts.VIEWS, (next[place] - weights[place]) * counts.viewsAt(row, place));
      }
    }
    weights = next;
  }

  void write(StateWriter out) {
    out.writeDoubles(weights, weights.length);
    out.writeDoubles(got, got.length);
  }

  void read(StateReader in) {
    weights = in.readDoubles();
    got = in.readDoubles();
  }
}
