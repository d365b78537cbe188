package dev.shortlist.learner.internal.clicks;

import dev.shortlist.learner.internal.Display;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.List;

/**
 * What each item earns when it is seen, and how sure that is.
 *
 * <p>An item's clicks are counted as Poisson, under the {@link Prior}. Values are counted in
 * typical clicks, so their scale does not matter. Where clicks exclude each other, an item is also
 * charged for what its neighbours lose while it is shown.
 */
final class Rates {
  // The memories' spans, in clicks for each place in the set.
  private static final double RECENT_CLICKS = 25;
  private static final double LASTING_CLICKS = 5000;
  // What a change of the rates leaves of the lasting counts. It is found again if that is too much.
  private static final double KEPT_AT_CHANGE = 0.25;
  // Clicks count as fully exclusive once a display gets so many on average.
  private static final double CROWDED = 2.0 / 3;
  // What an item costs its neighbours is small and noisy, and takes so many times more views to be
  // trusted than its own rate.
  private static final double NEIGHBOURS_DELAY = 64;

  private final Counts counts = new Counts();
  private final Prior prior = new Prior();
  private final Attention attention = new Attention();
  private final Drift drift = new Drift();
  // The typical click: the sum of the values' squares over their sum.
  private final Ratio clickValue = new Ratio();
  // Pairs of clicks on one display, over the pairs that independent clicks would give.
  private final Ratio pairs = new Ratio();
  private final Ratio perDisplay = new Ratio();
  // The variance of a display's total around its prediction, and the share of displays with only a
  // total.
  private final Ratio totalVariance = new Ratio();
  private final Ratio onlyTotals = new Ratio();
  private final List<Ratio> ratios =
      List.of(clickValue, pairs, perDisplay, totalVariance, onlyTotals);
  private double clicksInRound;
  private int roundsToFit;

  void shown(Display display) {
    double[][] rows = counts.view(display);
    double[] expected = view(display, rows);
    double sum = 0;
    double squares = 0;
    for (double value : expected) {
      sum += value;
      squares += value * value;
    }
    // Before the first click its value is not known, and no prediction has a unit.
    for (int entry = 0; entry < expected.length && hasClicks(); entry++) {
      counts.add(rows[entry], Counts.BESIDE, expected[entry] - sum);
    }
    pairs.add(0, hasClicks() ? sum * sum - squares : 0);
    perDisplay.add(0, 1);
    onlyTotals.add(0, 1);
  }

  void clicked(Display display, int entry, double value, double earlier) {
    clickValue.add(value * value, value);
    for (int other = 0; other < display.items().length; other++) {
      counts.add(counts.open(display.items()[other]), Counts.BESIDE, other == entry ? 0 : value);
    }
    earn(display, entry, value, value);
    pairs.add(2 * value * earlier, 0);
    perDisplay.add(value, 0);
  }

  /**
   * Adds a display of which only the total is known. Each item is credited with all of the
   * surprise.
   */
  void shown(Display display, double total) {
    clickValue.add(total * total, total);
    double[] expected = view(display, counts.view(display));
    double sum = Arrays.stream(expected).sum();
    double surprise = total - sum;
    for (int entry = 0; entry < expected.length && hasClicks(); entry++) {
      earn(display, entry, expected[entry] + surprise, total * expected[entry] / sum);
    }
    totalVariance.add(hasClicks() ? surprise * surprise : 0, 1);
    perDisplay.add(total, 1);
    onlyTotals.add(1, 1);
  }

  /** Fades the past by the clicks that this round has brought. */
  void endRound(int rank) {
    double places = rank + 1.0;
    double lasting = 1 / (1 + clicksInRound / (LASTING_CLICKS * places));
    double recent = 1 / (1 + clicksInRound / (RECENT_CLICKS * places));
    lasting = drift.endRound(recent) ? KEPT_AT_CHANGE : lasting;
    counts.fade(lasting, recent);
    attention.fade(lasting);
    for (Ratio ratio : ratios) {
      ratio.fade(lasting);
    }
    clicksInRound = 0;
    if (--roundsToFit <= 0) {
      fit();
    }
  }

  /**
   * Fits what all items share. It reads every row, and so waits as many rounds as there are rows.
   */
  private void fit() {
    List<double[]> rows = counts.rows();
    roundsToFit = rows.size();
    attention.fit(counts, rows, this::rate);
    prior.fit(counts, rows, unit(), this::noise);
  }

  /** Returns how many displays it remembers. */
  double displays() {
    return perDisplay.denominator();
  }

  /** Returns what an item is expected to add to a set. */
  double mean(int item) {
    return moved(counts.find(item), 0, unit(), exclusion());
  }

  /**
   * Returns what each item may add to a set: its mean, moved by some standard deviations.
   *
   * @param optimism a factor on √log(displays / its views), the bonus of an item seen too seldom
   * @param chances further deviations, for each item
   */
  double[] draw(int[] items, double optimism, double[] chances) {
    double[][] rows = counts.find(items);
    double unit = unit();
    // Where nearly every visitor clicks once, another item can change little, and a trial is worth
    // less.
    double exclusion = exclusion();
    double room = 1 - exclusion * Math.min(0.95, perDisplay.or(0) / unit);
    double skewness = (1 - onlyTotals.or(0)) / 3;
    double[] drawn = new double[items.length];
    for (int i = 0; i < drawn.length; i++) {
      double[] row = rows[i];
      double perView = 1 / viewsWithPrior(row);
      double deviations =
          chances[i] + optimism * Math.sqrt(room * roughLog(1 + displays() / 2 * perView));
      double error = deviations * Math.sqrt(noise(rate(row)) * perView);
      // A small count's error is skewed upwards.
      double skew = skewness * Math.max(0, deviations) * deviations * perView;
      drawn[i] = moved(row, error + skew, unit, exclusion);
    }
    return drawn;
  }

  /** Returns an item's mean, moved by so many clicks a view. */
  private double moved(double[] row, double clicks, double unit, double exclusion) {
    double views = viewsWithPrior(row);
    double beside = counts.get(row, Counts.BESIDE) / (views + NEIGHBOURS_DELAY * prior.views());
    return (counts.get(row, Counts.EARNED) + prior.clicks() * unit) * (1 / views)
        + unit * clicks
        + exclusion * beside;
  }

  private double viewsWithPrior(double[] row) {
    return counts.get(row, Counts.VIEWS) + prior.views();
  }

  /** Raises a new item's prior to this mean, which a few views can disprove. */
  void favour(int item, double mean) {
    double[] row = counts.open(item);
    counts.add(
        row,
        Counts.EARNED,
        hasClicks() ? Math.max(0, mean - unit() * rate(row)) * prior.views() : 0);
  }

  /** Starts from estimates of the items' rates, each worth so many views. */
  void seed(double[] rates, double views, double valueOfClick) {
    clickValue.add(views * valueOfClick * valueOfClick, views * valueOfClick);
    for (int item = 0; item < rates.length; item++) {
      counts.add(counts.open(item), Counts.VIEWS, views);
      counts.add(counts.open(item), Counts.EARNED, rates[item] * views);
    }
    fit();
  }

  void inherit(Rates former, int[] formerNumbers) {
    counts.inherit(former.counts, formerNumbers);
    readShared(new StateReader(StateWriter.bytesOf(0, former::writeShared)));
  }

  void write(StateWriter out) {
    counts.write(out);
    writeShared(out);
  }

  void read(StateReader in) {
    counts.read(in);
    readShared(in);
  }

  long heapBytes() {
    return 600 + counts.heapBytes();
  }

  private void writeShared(StateWriter out) {
    prior.write(out);
    attention.write(out);
    drift.write(out);
    ratios.forEach(ratio -> ratio.write(out));
    out.writeDouble(clicksInRound);
    out.writeInt(roundsToFit);
  }

  private void readShared(StateReader in) {
    prior.read(in);
    attention.read(in);
    drift.read(in);
    ratios.forEach(ratio -> ratio.read(in));
    clicksInRound = in.readDouble();
    roundsToFit = in.readInt();
  }

  /** Counts a display's views, and returns what each is expected to earn. */
  private double[] view(Display display, double[][] rows) {
    double unit = unit();
    double[] expected = new double[display.items().length];
    for (int entry = 0; entry < expected.length; entry++) {
      double[] row = rows[entry];
      double seen = attention.of(Attention.place(display, entry));
      double rate = rate(row);
      drift.shown(seen * rate, seen * recentRate(row));
      counts.add(row, Counts.VIEWS, seen);
      counts.add(row, Counts.RECENT_VIEWS, seen);
      expected[entry] = seen * rate * unit;
    }
    return expected;
  }

  /**
   * Credits an item with an amount, which may be a noisy estimate of its share of what was earned.
   */
  private void earn(Display display, int entry, double credit, double share) {
    double[] row = counts.open(display.items()[entry]);
    // One huge value among small ones is not thousands of clicks.
    double clicks = Math.min(10, share / unit());
    attention.count(
        display.items()[entry] == Reward.UNKNOWN ? -1 : Attention.place(display, entry), clicks);
    drift.clicked(clicks, rate(row), recentRate(row));
    counts.add(row, Counts.EARNED, credit);
    counts.add(row, Counts.RECENT_EARNED, credit);
    clicksInRound += clicks;
  }

  private boolean hasClicks() {
    return clickValue.or(0) > 1e-100;
  }

  private double unit() {
    return hasClicks() ? clickValue.or(0) : 1;
  }

  /** Returns an item's clicks a view. */
  private double rate(double[] row) {
    return (clicks(row, Counts.EARNED) + prior.clicks()) / viewsWithPrior(row);
  }

  /** The same from the recent counts, under a prior of four clicks at the lasting rate. */
  private double recentRate(double[] row) {
    return (clicks(row, Counts.RECENT_EARNED) + 4)
        / (counts.get(row, Counts.RECENT_VIEWS) + 4 / rate(row));
  }

  private double clicks(double[] row, int column) {
    return Math.max(0, Math.min(1e30, counts.get(row, column) / unit()));
  }

  /** Returns the variance of one view's credit, in clicks, at this rate. */
  private double noise(double rate) {
    double totals = onlyTotals.or(0);
    return (1 - totals) * rate * Math.max(0.25, 1 - rate)
        + totals * Math.min(1e30, totalVariance.or(0) / unit() / unit());
  }

  /** From 0 where clicks are independent or rare, to 1 where most visitors click exactly once. */
  private double exclusion() {
    double exclusive = Math.max(0, 1 - pairs.towardsOne(10 * unit() * unit()));
    return exclusive * Math.min(1, perDisplay.or(0) / unit() / CROWDED);
  }

  /**
   * The natural logarithm of a number from 1, to within 0.06: a double's bits are nearly linear in
   * it.
   */
  private static double roughLog(double x) {
    return (Double.doubleToRawLongBits(x) - Double.doubleToRawLongBits(1))
        * (0.6931471805599453 / (1L << 52));
  }
}
