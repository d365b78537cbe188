package dev.shortlist.learner.internal.clicks;

import dev.shortlist.learner.internal.Display;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Fading sums for each item that has been shown, in a lasting memory and a recent one. Fading
 * touches no item: new counts weigh more instead.
 */
final class Counts {
  /** Views, each weighed by its place's attention. */
  static final int VIEWS = 0;

  static final int CLICKS = 1;

  /** The clicks of the items beside it, beyond what was expected of them. */
  static final int BESIDE = 2;

  static final int RECENT_VIEWS = 3;
  static final int RECENT_CLICKS = 4;

  /**
   * The evidence that its rate has changed. This and the next three do not fade, and are read
   * directly.
   */
  static final int CHANGE = 5;

  /** How many times more was expected of it at first than of others, less 1. */
  static final int TRUST = 6;

  /** Its displays whose clicks are not due yet. */
  static final int PENDING = 7;

  /** How many times more its attributes let one expect of it, less 1. */
  static final int KIN = 8;

  // After these columns come its plain views at each place, down to the lowest where it has stood.
  private static final int WIDTH = 9;
  private static final double[] ZEROS = new double[WIDTH];
  private static final double LARGEST_UNIT = 1e60;

  private final Int2ObjectOpenHashMap<double[]> rows = new Int2ObjectOpenHashMap<>(0);
  // The columns for places, in all rows.
  private long cells;
  private final IntToDoubleFunction kin;

  private boolean hasTrust;
  private double lastingUnit = 1;
  private double recentUnit = 1;

  Counts(IntToDoubleFunction kin) {
    this.kin = kin;
  }

  /** Returns an item's row, which must not be changed. */
  double[] find(int item) {
    double[] row = rows.get(item);
    return row != null ? row : kin.applyAsDouble(item) == 1 ? ZEROS : blank(item);
  }

  /** Returns an item's row, for {@link #add} too. That of an unknown item is kept nowhere. */
  double[] open(int item) {
    return item == Reward.UNKNOWN ? new double[WIDTH] : rows.computeIfAbsent(item, this::blank);
  }

  /** Counts a display's views by place, and returns its items' rows as {@link #open} does. */
  double[][] view(Display display, double[] lifts) {
    int[] items = display.items();
    double[][] found = new double[items.length][];
    for (int entry = 0; entry < items.length; entry++) {
      found[entry] =
          view(items[entry], open(items[entry]), Attention.place(display, entry), lifts[entry]);
    }
    return found;
  }

  private double[] view(int item, double[] known, int place, double lift) {
    double[] row = known;
    if (place >= 0 && item != Reward.UNKNOWN) {
      if (place >= places(row)) {
        cells += place + 1 - places(row);
        row = Arrays.copyOf(row, WIDTH + place + 1);
        rows.put(item, row);
      }
      add(row, WIDTH + place, lift);
    }
    return row;
  }

  void trust(int item, double times) {
    open(item)[TRUST] = times - 1;
    hasTrust = true;
  }

  /** Returns whether over twice as much is expected of an item as of others. */
  boolean isTrusted(int item) {
    return hasTrust && find(item)[TRUST] > 1;
  }

  static int places(double[] row) {
    return row.length - WIDTH;
  }

  double viewsAt(double[] row, int place) {
    return get(row, WIDTH + place);
  }

  double get(double[] row, int column) {
    return row[column] / unit(column);
  }

  void add(double[] row, int column, double amount) {
    row[column] += amount * unit(column);
  }

  /** Returns the rows in the order of their items. */
  List<double[]> rows() {
    return Arrays.stream(items()).mapToObj(rows::get).toList();
  }

  /** Multiplies each memory's sums by a share. */
  void fade(double lastingKept, double recentKept) {
    lastingUnit /= lastingKept;
    recentUnit /= recentKept;
    if (Math.max(lastingUnit, recentUnit) > LARGEST_UNIT) {
      for (double[] row : rows.values()) {
        Arrays.setAll(row, column -> get(row, column));
      }

      lastingUnit = 1;
      recentUnit = 1;
    }
  }

  /** Multiplies one row's lasting sums by a share. */
  void fade(double[] row, double kept) {
    for (int column = 0; column < row.length; column++) {
      row[column] *= column <= BESIDE || column >= WIDTH ? kept : 1;
    }
  }

  /** Widens the rows that release 0.2.0 wrote, and turns their values into clicks of this value. */
  void upgradeVersion2(double unit) {
    cells += (long) (WIDTH - CHANGE) * rows.size();
    rows.replaceAll(
        (item, old) -> {
          double[] row = new double[old.length + WIDTH - CHANGE];
          System.arraycopy(old, 0, row, 0, CHANGE);
          System.arraycopy(old, CHANGE, row, WIDTH, old.length - CHANGE);
          IntStream.of(CLICKS, BESIDE, RECENT_CLICKS).forEach(column -> row[column] /= unit);
          return row;
        });
  }

  void inherit(Counts former, int[] formerNumbers) {
    for (int item = 0; item < formerNumbers.length; item++) {
      if (former.rows.containsKey(formerNumbers[item])) {
        put(item, former.find(formerNumbers[item]).clone());
      }
    }
    lastingUnit = former.lastingUnit;
    recentUnit = former.recentUnit;
  }

  void write(StateWriter out) {
    out.writeDouble(lastingUnit);
    out.writeDouble(recentUnit);
    int[] items = items();
    out.writeInts(items);
    for (int item : items) {
      double[] row = rows.get(item);
      out.writeDoubles(row, row.length);
    }
  }

  void read(StateReader in) {
    lastingUnit = in.readDouble();
    recentUnit = in.readDouble();
    for (int item : in.readInts()) {
      put(item, in.readDoubles());
    }
  }

  long heapBytes() {
    return 100 + 104L * rows.size() + 8 * cells;
  }

  /** Returns the items that have a row, in rising order. */
  int[] items() {
    int[] items = rows.keySet().toIntArray();
    IntArrays.radixSort(items);
    return items;
  }

  private double[] blank(int item) {
    double[] row = new double[WIDTH];
    row[KIN] = kin.applyAsDouble(item) - 1;
    return row;
  }

  private void put(int item, double[] row) {
    rows.put(item, row);
    cells += places(row);
    hasTrust |= row.length > TRUST && row[TRUST] > 0;
  }

  private double unit(int column) {
    return switch (column) {
      case RECENT_VIEWS, RECENT_CLICKS -> recentUnit;
      case CHANGE, TRUST, PENDING, KIN -> 1;
      default -> lastingUnit;
    };
  }
}
