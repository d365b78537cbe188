package dev.shortlist.learner.internal.clicks;

import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;

/**
 * What a click on each item brings in of one kind: its own value, or conversions.
 *
 * <p>An item's mean is pulled towards that of all items. How strongly is fitted: hardly at all
 * where each item has its price, and much where most clicks bring nothing and a few bring a lot.
 */
final class Amounts {
  // A row has all clicks, those whose amounts are in, and a robot's, which will ripen and must not
  // count.
  private static final int CLICKS = 0;
  private static final int RIPE = 1;
  private static final int DISOWNED = 2;
  // Then the number of amounts above 0, and the sums of those, of their squares and of their
  // logarithms.
  private static final int COUNT = 3;
  private static final int SUM = 4;
  private static final int SQUARES = 5;
  private static final int LOGS = 6;
  private static final double[] NO_CLICKS = new double[7];
  // So many amounts show what is usual for an item.
  private static final int ENOUGH = 3;
  // An item remembers so many amounts above 0. More would follow a new price later.
  private static final double REMEMBERED = 300;
  // At first the items' means are taken to vary by at most this share of their squared mean. That
  // guess weighs as much as so many well-known items.
  private static final double GUESSED_SPREAD = 0.6;
  private static final double GUESS_WEIGHT = 5;

  final Scale scale = new Scale();
  private final Int2ObjectOpenHashMap<double[]> rows = new Int2ObjectOpenHashMap<>(0);
  // The mean of all items, the variance between them, and the clicks that this prior is worth.
  private double mean;
  private double variance;
  private double strength = 1;

  /** Counts a click whose amount may be yet to come. */
  void clicked(int item) {
    open(item)[CLICKS]++;
  }

  /** Notes a click that says nothing of its item. */
  void disown(int item) {
    open(item)[DISOWNED]++;
  }

  /** Counts a click as one whose amount is in. */
  void ripened(int item) {
    double[] row = open(item);
    if (row[DISOWNED] > 0) {
      row[DISOWNED]--;
    } else {
      row[RIPE]++;
    }
  }

  /** Adds a value, and returns what it counts for, which is less if it is a freak. */
  double add(int item, double value) {
    double[] row = open(item);
    double amount =
        scale.amount(item, value, row[COUNT] < ENOUGH ? Double.NaN : row[LOGS] / row[COUNT]);
    if (amount == 0) {
      return 0;
    }
    row[COUNT]++;
    row[SUM] += amount;
    row[SQUARES] += amount * amount;
    row[LOGS] += StrictMath.log(amount);
    if (row[COUNT] > REMEMBERED) {
      double kept = REMEMBERED / row[COUNT];
      row[CLICKS] -= (1 - kept) * row[RIPE];
      row[RIPE] *= kept;
      for (int column = COUNT; column < row.length; column++) {
        row[column] *= kept;
      }
    }
    return scale.unit() * amount;
  }

  /** Returns the size of an item's amounts: in that unit they vary about as much as counts do. */
  double usual(int item) {
    double[] row = rows.getOrDefault(item, NO_CLICKS);
    // The variance of all items' amounts over their mean stands in at first.
    double ofAll = mean > 0 ? mean + variance * (1 + strength) / mean : 0;
    return ofAll > 0 ? scale.unit() * (row[SQUARES] + ofAll * ofAll) / (row[SUM] + ofAll) : 0;
  }

  boolean varies() {
    return variance > 0;
  }

  /** Returns the mean of all items, in the values' own unit. */
  double mean() {
    return scale.unit() * mean;
  }

  /** Returns an item's mean, in the same unit. */
  double mean(int item) {
    double[] row = rows.getOrDefault(item, NO_CLICKS);
    return scale.unit() * (row[SUM] + strength * mean) / (row[RIPE] + strength);
  }

  /**
   * Returns the standard deviation of an item's mean once its clicks so far have ripened. Further
   * trials could not bring that knowledge any sooner.
   */
  double deviation(int item) {
    if (variance == 0) {
      return 0;
    }
    double[] row = rows.getOrDefault(item, NO_CLICKS);
    // Amounts vary more where they are higher. A low mean may be bad luck, and is no more certain.
    return Math.sqrt(Math.max(1, mean(item) / mean()))
        * scale.unit()
        * Math.sqrt(variance * strength / (Math.max(row[RIPE], row[CLICKS]) + strength));
  }

  /** Fits the prior by the items' moments. */
  void fit() {
    List<double[]> ripe =
        rows.keySet()
            .intStream()
            .sorted()
            .mapToObj(rows::get)
            .filter(row -> row[RIPE] >= 1)
            .toList();
    Ratio level = new Ratio();
    Ratio square = new Ratio();
    Ratio within = new Ratio();
    for (double[] row : ripe) {
      double weight = 1 / (row[RIPE] + strength);
      level.add(weight * row[SUM], weight * row[RIPE]);
      square.add(weight * row[SQUARES], weight * row[RIPE]);
      within.add(
          weight * Math.max(0, row[SQUARES] - row[SUM] * row[SUM] / row[RIPE]),
          weight * (row[RIPE] - 1));
    }
    mean = level.or(0);
    double total = square.or(0) - mean * mean;
    if (mean < 1e-60 || total < 1e-9 * mean * mean) {
      variance = 0;
      strength = 1;
      return;
    }
    within.add(total, 1);
    double guess = Math.min(total, GUESSED_SPREAD * mean * mean);
    Ratio between = new Ratio();
    between.add(GUESS_WEIGHT * guess, GUESS_WEIGHT);
    for (double[] row : ripe) {
      double off = row[SUM] - mean * row[RIPE];
      double squared = (row[RIPE] + strength) * (row[RIPE] + strength);
      between.add(
          (off * off - row[RIPE] * within.or(0)) / squared, row[RIPE] * row[RIPE] / squared);
    }
    variance = Math.max(guess / 10, between.or(0));
    strength = Math.max(0.01, within.or(0) / variance);
  }

  void inherit(Amounts former, int[] formerNumbers) {
    for (int item = 0; item < formerNumbers.length && !former.rows.isEmpty(); item++) {
      if (former.rows.containsKey(formerNumbers[item])) {
        rows.put(item, former.rows.get(formerNumbers[item]).clone());
      }
    }
    readShared(new StateReader(StateWriter.bytesOf(0, former::writeShared)));
  }

  void write(StateWriter out) {
    writeShared(out);
    int[] items = rows.keySet().intStream().sorted().toArray();
    out.writeInts(items);
    Arrays.stream(items).forEach(item -> out.writeDoubles(rows.get(item), NO_CLICKS.length));
  }

  void read(StateReader in) {
    readShared(in);
    Arrays.stream(in.readInts()).forEach(item -> rows.put(item, in.readDoubles()));
  }

  long heapBytes() {
    return 300 + 88L * rows.size();
  }

  private void writeShared(StateWriter out) {
    scale.write(out);
    out.writeDouble(mean);
    out.writeDouble(variance);
    out.writeDouble(strength);
  }

  private void readShared(StateReader in) {
    scale.read(in);
    mean = in.readDouble();
    variance = in.readDouble();
    strength = in.readDouble();
  }

  /** Returns a row to add to, which is kept nowhere while amounts cannot be trusted yet. */
  private double[] open(int item) {
    return item == Reward.UNKNOWN || !scale.isSettled()
        ? NO_CLICKS.clone()
        : rows.computeIfAbsent(item, key -> NO_CLICKS.clone());
  }
}
