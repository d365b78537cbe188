package dev.shortlist.learner.internal;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.function.Consumer;

/**
 * How strongly each kind of cell in some {@link Lifts} is pulled towards 1. It is fitted by how
 * much more those cells vary than chance would make them.
 */
final class Strengths {
  // At first a name's lifts are taken to have this variance. That guess weighs as much as so many
  // cells that have each expected one click. With more of either, noise would cost more.
  private static final double GUESSED_SPREAD = 0.1;
  private static final double GUESS_WEIGHT = 20;
  // What a name's labels have in common is pulled towards 1 by so many clicks.
  private static final double COMMON_STRENGTH = 5;
  private static final double LEAST_STRENGTH = 0.5;

  // A name whose lifts vary by less than some 7% is taken to tell nothing, and its cells are not
  // even read.
  static final double MOST_STRENGTH = 200;

  private final Int2DoubleLinkedOpenHashMap strengths = new Int2DoubleLinkedOpenHashMap(0);

  /** Hears of a cell, and tells whether it stays. */
  interface CellTest {
    boolean keeps(int kind, int key, double got, double expected);
  }

  Strengths() {
    strengths.defaultReturnValue(1 / GUESSED_SPREAD);
  }

  /** Cells are of one kind, and share a strength, if their labels have the same names. */
  static int kind(long label, int key) {
    return Context.nameOf(label) << 7 | (key < 0 ? key >>> 25 : 0);
  }

  double of(int kind) {
    return strengths.get(kind);
  }

  /** Fits each strength by the cells' moments. */
  void fit(Consumer<CellTest> cells) {
    Int2ObjectLinkedOpenHashMap<double[]> sums = new Int2ObjectLinkedOpenHashMap<>();
    // What a name's other labels have got beyond expectation is the item's own, and no difference
    // between them.
    Long2ObjectOpenHashMap<double[]> common = new Long2ObjectOpenHashMap<>();
    cells.accept(
        (kind, key, got, expected) -> {
          double[] sum =
              common.computeIfAbsent(
                  (long) kind << Integer.SIZE | Integer.toUnsignedLong(key),
                  unused -> new double[] {COMMON_STRENGTH, COMMON_STRENGTH});
          sum[0] += got;
          sum[1] += expected;
          return true;
        });
    cells.accept(
        (kind, key, got, plain) -> {
          double[] ofItem = common.get((long) kind << Integer.SIZE | Integer.toUnsignedLong(key));
          double expected =
              kind >>> 7 == Lifts.EVERYBODY
                  ? plain
                  : plain * (ofItem[0] - got) / (ofItem[1] - plain);
          double[] sum =
              sums.computeIfAbsent(
                  kind, unused -> new double[] {GUESS_WEIGHT * GUESSED_SPREAD, GUESS_WEIGHT});
          double all = 1 + expected / strengths.get(kind);
          sum[0] += ((got - expected) * (got - expected) - got) / (all * all);
          sum[1] += expected * expected / (all * all);
          return true;
        });
    strengths.clear();
    sums.forEach(
        (kind, sum) ->
            strengths.put(
                (int) kind,
                Math.max(
                    LEAST_STRENGTH,
                    sum[0] * MOST_STRENGTH > sum[1] ? sum[1] / sum[0] : MOST_STRENGTH)));
  }

  void copy(Strengths other) {
    strengths.putAll(other.strengths);
  }

  void write(StateWriter out) {
    out.writeInts(strengths.keySet().toIntArray());
    out.writeDoubles(strengths.values().toDoubleArray(), strengths.size());
  }

  void read(StateReader in) {
    strengths.clear();
    strengths.putAll(new Int2DoubleLinkedOpenHashMap(in.readInts(), in.readDoubles()));
  }
}
