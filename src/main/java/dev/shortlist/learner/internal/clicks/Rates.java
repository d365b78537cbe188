package dev.shortlist.learner.internal.clicks;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Lifts;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What each item earns when it is seen, and how sure that is: its click rate times its {@link
 * Worth}.
 *
 * <p>An item's clicks are counted as Poisson, under the {@link Prior}. Where clicks exclude each
 * other, an item is also charged for what its neighbours lose while it is shown.
 */
final class Rates {
  // The memories' spans, in clicks for each place in the set.
  private static final double RECENT_CLICKS = 25;
  private static final double LASTING_CLICKS = 5000;
  // Each memory spans at least so many bursts of clicks, or it would swing with each.
  private static final double BURSTS = 4;

  // What a change of the rates leaves of the lasting counts. It is found again if that is too much.
  private static final double KEPT_AT_CHANGE = 0.25;
  // Clicks count as fully exclusive once a display gets so many on average.
  private static final double CROWDED = 2.0 / 3;
  // What an item costs its neighbours is small and noisy, and takes so many times more views to be
  // trusted than its own rate.
  private static final double NEIGHBOURS_DELAY = 64;
  // A streak is out of the ordinary only once other items have had so many clicks.
  private static final double ESTABLISHED = 100;
  // A few purchases say less of a costly item than their variance suggests, so that counts so many
  // times. With 1 the best item is more often written off, and with 5 the trials cost more than
  // they find.
  private static final double WORTH_DOUBT = 2.5;
  // An item is on trial until it has so many times the views that the prior is worth. With fewer,
  // several new items with a lucky click each could fill the shelf.
  private static final double YOUNG = 6;
  // A factor on √log(displays / its views), the deviations that an item is given for being seen too
  // seldom.
  private static final double OPTIMISM = 0.6;

  // The trust in a start set fades over so many rounds, and ends at once if the rates belie it.
  private static final double TRUSTED_ROUNDS = 4_000;

  private final Kin kin = new Kin();
  private final Counts counts = new Counts(kin::of);
  private final Worth worth = new Worth();
  private final Prior prior = new Prior();
  private final Attention attention = new Attention();
  private final Bursts bursts = new Bursts();
  private final Drift drift = new Drift(bursts);
  private final Streak streak = new Streak();
  private final Lifts lifts = new Lifts();
  // Pairs of clicks on one display, over the pairs that independent clicks would give.
  private final Ratio pairs = new Ratio();
  private final Ratio perDisplay = new Ratio();
  // The variance of a display's total around its prediction, and the share of displays with only a
  // total.
  private final Ratio totalVariance = new Ratio();
  private final Ratio onlyTotals = new Ratio();
  private final List<Ratio> ratios = List.of(pairs, perDisplay, totalVariance, onlyTotals);

  private double clicksInRound;
  private int roundsToFit;

  void describe(IntFunction<Context> traits) {
    kin.describe(traits);
    lifts.describe(traits);
    worth.lifts.describe(traits);
  }

  /** Returns what a context does to the click rates, and to the clicks' worth. */
  List<Lifts> lifts() {
    return List.of(lifts, worth.lifts);
  }

  /** Counts a display whose clicks are not due yet in, by 1, or out again, by -1. */
  void pending(Display display, int change) {
    if (change > 0) {
      bursts.shown(perDisplay.or(0));
    }
    for (int item : display.items()) {
      double[] row = counts.open(item);
      row[Counts.PENDING] = Math.max(0, row[Counts.PENDING] + change);
    }
  }

  /** Adds a display whose clicks are due. */
  void shown(Display whole) {
    streak.shown();
    Display display = telling(whole);
    double[] expected = view(display);

    if (display.items().length < whole.items().length) {
      return;
    }
    double sum = 0;
    double squares = 0;
    for (double value : expected) {
      sum += value;
      squares += value * value;
    }
    // Before the first click the predictions are mere guesses.
    for (int entry = 0; entry < expected.length && hasClicks(); entry++) {
      counts.add(counts.open(display.items()[entry]), Counts.BESIDE, expected[entry] - sum);
    }
    pairs.add(0, hasClicks() ? sum * sum - squares : 0);
    perDisplay.add(0, 1);
    onlyTotals.add(0, 1);
  }

  /**
   * Adds clicks on some entries of a display.
   *
   * @param earlier how many it has had before
   */
  void clicked(Display display, int[] entries, double[] values, int earlier) {
    int counted = 0;
    for (int i = 0; i < entries.length; i++) {
      int item = display.items()[entries[i]];
      double[] row = counts.open(item);
      streak.clicked(
          item,
          rate(row) < 0.5 && perDisplay.numerator() - counts.get(row, Counts.CLICKS) > ESTABLISHED);
      if (item != Reward.UNKNOWN && item == streak.item()) {
        worth.disown(item);
        earn(telling(display), 0, 1, 1);
      } else {
        worth.clicked(item, display.context(), values[i]);
        earn(display, entries[i], 1, 1);
        counts.add(row, Counts.BESIDE, -1);
        pairs.add(2.0 * (earlier + counted++), 0);
      }
    }
    for (int item : display.items()) {
      counts.add(counts.open(item), Counts.BESIDE, counted);
    }
    perDisplay.add(counted, 0);
  }

  /**
   * Adds a display of which only the total is known. Each item is credited with all of the
   * surprise.
   */
  void shown(Display display, double total) {
    double clicks = worth.clicksIn(total, roundsToFit);
    perDisplay.add(clicks, 1);
    onlyTotals.add(1, 1);
    double[] expected = view(display);
    double sum = Arrays.stream(expected).sum();
    double surprise = clicks - sum;
    for (int entry = 0; entry < expected.length && hasClicks(); entry++) {
      earn(display, entry, expected[entry] + surprise, clicks * expected[entry] / sum);
    }
    totalVariance.add(hasClicks() ? surprise * surprise : 0, 1);
  }

  Bursts bursts() {
    return bursts;
  }

  Worth worth() {
    return worth;
  }

  /** Fades the past by the clicks that this round has brought. */
  void endRound(int rank) {
    double places = rank + 1.0;
    double lasting = 1 / (1 + clicksInRound / (LASTING_CLICKS * places));

    double recent =
        1 / (1 + clicksInRound / Math.max(RECENT_CLICKS * places, BURSTS * bursts.size()));
    if (drift.endRound(recent)) {
      lasting = keptAtChange();
      counts.rows().forEach(row -> row[Counts.TRUST] = 0);
    }
    counts.fade(lasting, recent);
    lifts.fade(lasting);
    worth.lifts.fade(lasting);
    attention.fade(lasting);
    for (Ratio ratio : ratios) {
      ratio.fade(lasting);
    }
    clicksInRound = 0;
    if (--roundsToFit <= 0) {
      fit();
    }
  }

  /** Returns how many displays it remembers. */
  double displays() {
    return perDisplay.denominator();
  }

  /** Returns what an item is expected to add to a set. */
  double mean(int item) {
    return mean(counts.find(item), worth.of(item), exclusion());
  }

  /** Returns what each item may add to a set, for as long as nothing changes. */
  IntFunction<Prospect> prospects() {
    // Where nearly every visitor clicks once, another item can change little, and a trial is worth
    // less.
    double exclusion = exclusion();
    double room = 1 - exclusion * Math.min(0.95, perDisplay.or(0));
    double skewness = (1 - onlyTotals.or(0)) / 3;
    return item -> {
      double[] row = counts.find(item);
      double rate = rate(row);
      double own = worth.of(item);
      // An item that awaits the clicks of one trial needs no second trial meanwhile.
      double perView = 1 / (viewsWithPrior(row) + row[Counts.PENDING]);
      double variance =
          own * own * noise(rate) * perView + WORTH_DOUBT * rate * rate * worth.variance(item);
      double mean = mean(row, own, exclusion);
      return new Prospect(
          mean,
          counts.get(row, Counts.VIEWS) < YOUNG * prior.views(row)
              ? Math.min(mean, own * prior.clicks(row) / prior.views(row))
              : mean,
          Math.sqrt(variance),
          OPTIMISM * Math.sqrt(room * Vectors.roughLog(1 + displays() / 2 * perView)),
          // A small count's error is skewed upwards.
          skewness * perView * own);
    };
  }

  /** Returns whether an item is of a start set that is still trusted. */
  boolean isTrusted(int item) {
    return counts.isTrusted(item);
  }

  /**
   * Raises a new item's prior to this mean, which a few views can disprove. Its attributes have the
   * last word.
   */
  void favour(int item, double mean) {
    double[] row = counts.open(item);
    double wanted = Math.min(1, mean / Math.max(1e-9, worth.of(item)));
    counts.add(
        row,
        Counts.CLICKS,
        hasClicks() && !kin.knows(item) ? Math.max(0, wanted - rate(row)) * prior.views(row) : 0);
  }

  /** Expects so many times more of an item than of others, until its views say otherwise. */
  void trust(int item, double times) {
    counts.trust(item, times);
  }

  /** Starts from estimates of the items' clicks a view, each worth so many views. */
  void seed(double[] rates, double views) {
    for (int item = 0; item < rates.length; item++) {
      counts.add(counts.open(item), Counts.VIEWS, views);
      counts.add(counts.open(item), Counts.CLICKS, rates[item] * views);
    }
    perDisplay.add(1, 1);
    fit();
  }

  void inherit(Rates former, int[] formerNumbers) {
    lifts.inherit(former.lifts, formerNumbers);
    kin.read(new StateReader(StateWriter.bytesOf(0, former.kin::write)));
    counts.inherit(former.counts, formerNumbers);
    worth.inherit(former.worth, formerNumbers);
    readShared(new StateReader(StateWriter.bytesOf(0, former::writeShared)));
    drift.renumbered();
  }

  void write(StateWriter out) {
    counts.write(out);
    worth.write(out);
    streak.write(out);
    lifts.write(out);
    kin.write(out);
    writeShared(out);
  }

  void read(StateReader in) {
    counts.read(in);
    worth.read(in);
    streak.read(in);
    lifts.read(in);
    kin.read(in);
    readShared(in);
  }

  /** Release 0.2.0 summed the clicks' values. Those become clicks of the typical value. */
  void readVersion2(StateReader in) {
    counts.read(in);
    prior.read(in);
    attention.read(in);
    drift.readVersion2(in);
    Ratio typicalValue = new Ratio();
    typicalValue.read(in);
    readRest(in);
    double unit = typicalValue.or(0) > 1e-100 ? typicalValue.or(0) : 1;
    counts.upgradeVersion2(unit);
    pairs.divide(unit * unit, unit * unit);
    perDisplay.divide(unit, 1);
    totalVariance.divide(unit * unit, 1);
  }

  long heapBytes() {
    return 600 + counts.heapBytes() + worth.heapBytes() + lifts.heapBytes() + kin.heapBytes();
  }

  private void writeShared(StateWriter out) {
    prior.write(out);
    attention.write(out);
    drift.write(out);
    bursts.write(out);
    ratios.forEach(ratio -> ratio.write(out));
    out.writeDouble(clicksInRound);
    out.writeInt(roundsToFit);
  }

  private void readShared(StateReader in) {
    prior.read(in);
    attention.read(in);
    drift.read(in);
    bursts.read(in);
    readRest(in);
  }

  private void readRest(StateReader in) {
    ratios.forEach(ratio -> ratio.read(in));
    clicksInRound = in.readDouble();
    roundsToFit = in.readInt();
  }

  /**
   * Fits what all items share. It reads every row, and so waits as many rounds as there are rows.
   */
  private void fit() {
    List<double[]> rows = counts.rows();
    roundsToFit = rows.size();
    rows.forEach(row -> row[Counts.TRUST] /= 1 + rows.size() / TRUSTED_ROUNDS);
    attention.fit(counts, rows, this::rate);
    prior.fit(kin, counts);
    prior.fit(counts, rows, this::noise);
    worth.fit();
  }

  /**
   * Returns the part of a display that tells something: during a streak, only the streak's item.
   */
  private Display telling(Display display) {
    int item = streak.item();
    return item != Reward.UNKNOWN && IntArrayList.wrap(display.items()).contains(item)
        ? new Display(item)
        : display;
  }

  /** Counts a display's views, and returns the clicks that each is expected to get. */
  private double[] view(Display display) {
    int[] items = display.items();
    Lifts.Visitor visitor = display.context().isEmpty() ? null : lifts.open(display.context());
    double[] lifted = new double[items.length];
    Arrays.setAll(lifted, entry -> visitor == null ? 1 : lift(visitor, items[entry]));
    double[][] rows = counts.view(display, lifted);
    double[] expected = new double[display.items().length];
    for (int entry = 0; entry < expected.length; entry++) {
      double[] row = rows[entry];
      double seen = lifted[entry] * attention.of(Attention.place(display, entry));
      expected[entry] = seen * rate(row);
      if (visitor != null) {
        visitor.add(items[entry], expected[entry], 0);
      }
      if (drift.shown(display.items()[entry], row, expected[entry], seen * recentRate(row))) {
        changed(row);
      }
      counts.add(row, Counts.VIEWS, seen);
      counts.add(row, Counts.RECENT_VIEWS, seen);
    }
    return expected;
  }

  /** Credits an item with clicks, which may be a noisy estimate of its share of a total. */
  private void earn(Display display, int entry, double credit, double share) {
    int item = display.items()[entry];
    double[] row = counts.open(item);
    attention.count(item == Reward.UNKNOWN ? -1 : Attention.place(display, entry), share);
    if (!display.context().isEmpty()) {
      lifts.open(display.context()).add(item, 0, share);
    }
    if (drift.clicked(item, row, share, rate(row), recentRate(row))) {
      changed(row);
    }
    counts.add(row, Counts.CLICKS, credit);
    counts.add(row, Counts.RECENT_CLICKS, credit);
    clicksInRound += share;
  }

  /** Returns a visitor's lift, but none that would expect more than a click a view. */
  private double lift(Lifts.Visitor visitor, int item) {
    return Math.min(visitor.lift(item), Math.max(1, 1 / rate(counts.find(item))));
  }

  /** Forgets most of one item's past. */
  private void changed(double[] row) {
    double kept = keptAtChange();
    attention.forget(counts, row, (1 - kept) * rate(row));
    counts.fade(row, kept);
    row[Counts.TRUST] = 0;
  }

  private double keptAtChange() {
    return Math.max(
        KEPT_AT_CHANGE, Math.min(1, BURSTS * bursts.size() / (perDisplay.numerator() + 1)));
  }

  private boolean hasClicks() {
    return perDisplay.numerator() > 0;
  }

  private double mean(double[] row, double own, double exclusion) {
    double views = viewsWithPrior(row);
    double beside = counts.get(row, Counts.BESIDE) / (views + NEIGHBOURS_DELAY * prior.views());
    return own * (counts.get(row, Counts.CLICKS) + prior.clicks(row)) / views + exclusion * beside;
  }

  private double viewsWithPrior(double[] row) {
    return counts.get(row, Counts.VIEWS) + prior.views(row);
  }

  /** Returns an item's clicks a view. */
  private double rate(double[] row) {
    return (clicks(row, Counts.CLICKS) + prior.clicks(row)) / viewsWithPrior(row);
  }

  /** The same from the recent counts, under a prior of four clicks at the lasting rate. */
  private double recentRate(double[] row) {
    return (clicks(row, Counts.RECENT_CLICKS) + 4)
        / (counts.get(row, Counts.RECENT_VIEWS) + 4 / rate(row));
  }

  private double clicks(double[] row, int column) {
    return Math.max(0, Math.min(1e30, counts.get(row, column)));
  }

  /** Returns the variance of one view's credit at this rate. */
  private double noise(double rate) {
    double totals = onlyTotals.or(0);
    return (1 - totals) * rate * Math.max(0.25, 1 - rate)
        + totals * Math.min(1e30, totalVariance.or(0));
  }

  /** From 0 where clicks are independent or rare, to 1 where most visitors click exactly once. */
  private double exclusion() {
    double exclusive = Math.max(0, 1 - pairs.towardsOne(10));
    return exclusive * Math.min(1, perDisplay.or(0) / CROWDED);
  }
}
