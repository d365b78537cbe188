package dev.shortlist.learner.internal.clicks;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntFunction;

/**
 * How many times more is expected of an item for its attributes, before it has been shown.
 *
 * <p>Each label has a factor: the clicks of its items over what was expected of them, pulled
 * towards 1. The pull is fitted for each name, so a name that tells nothing changes nothing. Names
 * are fitted one after another, each to what those before it have left unexplained.
 */
final class Kin {
  // At first a name's factors are taken to have this variance. That guess weighs as much as so many
  // well-known labels.
  private static final double GUESSED_SPREAD = 0.2;
  private static final double GUESS_WEIGHT = 1;
  private static final double LEAST_STRENGTH = 1;
  private static final double MOST_STRENGTH = 1000;

  private final Long2DoubleLinkedOpenHashMap factors = new Long2DoubleLinkedOpenHashMap(0);
  private IntFunction<Context> traits = item -> Context.NONE;

  Kin() {
    factors.defaultReturnValue(1);
  }

  void describe(IntFunction<Context> traits) {
    this.traits = traits;
  }

  /** Returns whether any of an item's labels is known. */
  boolean knows(int item) {
    return !factors.isEmpty()
        && Arrays.stream(traits.apply(item).labels()).anyMatch(factors::containsKey);
  }

  /** Returns the product, over an item's names, of the mean of their labels' factors. */
  double of(int item) {
    if (factors.isEmpty()) {
      return 1;
    }
    long[] labels = traits.apply(item).labels();
    double product = 1;
    for (int from = 0; from < labels.length; from = end(labels, from)) {
      product *= mean(labels, from);
    }
    return Math.max(1e-3, Math.min(1e3, product));
  }

  /** Fits the factors to what some items have got, and what any item would have. */
  void fit(int[] items, double[] got, double[] expected) {
    // For each name, its items' entries and where its labels start there.
    Int2ObjectLinkedOpenHashMap<IntArrayList> names = new Int2ObjectLinkedOpenHashMap<>(0);
    long[][] labels = new long[items.length][];
    for (int i = 0; i < items.length; i++) {
      labels[i] = traits.apply(items[i]).labels();
      for (int from = 0; from < labels[i].length; from = end(labels[i], from)) {
        names
            .computeIfAbsent(Context.nameOf(labels[i][from]), unused -> new IntArrayList())
            .addAll(IntList.of(i, from));
      }
    }
    factors.clear();
    for (IntArrayList places : names.values()) {
      Long2ObjectLinkedOpenHashMap<double[]> sums = new Long2ObjectLinkedOpenHashMap<>();
      for (int at = 0; at < places.size(); at += 2) {
        int i = places.getInt(at);
        for (int label = places.getInt(at + 1), end = end(labels[i], label); label < end; label++) {
          double[] sum = sums.computeIfAbsent(labels[i][label], unused -> new double[3]);
          sum[0] += got[i];
          sum[1] += expected[i];
          sum[2]++;
        }
      }
      // A label that only one item has would count that item's own clicks twice.
      sums.values().removeIf(sum -> sum[2] < 2);
      double strength = strength(sums.values());
      sums.forEach(
          (label, sum) -> factors.put((long) label, (sum[0] + strength) / (sum[1] + strength)));
      for (int at = 0; at < places.size(); at += 2) {
        expected[places.getInt(at)] *= mean(labels[places.getInt(at)], places.getInt(at + 1));
      }
    }
  }

  void write(StateWriter out) {
    out.writeLongs(factors.keySet().toLongArray());
    out.writeDoubles(factors.values().toDoubleArray(), factors.size());
  }

  void read(StateReader in) {
    factors.putAll(new Long2DoubleLinkedOpenHashMap(in.readLongs(), in.readDoubles()));
  }

  long heapBytes() {
    return 100 + 48L * factors.size();
  }

  private static double strength(Collection<double[]> sums) {
    Ratio spread = new Ratio();
    spread.add(GUESS_WEIGHT * GUESSED_SPREAD, GUESS_WEIGHT);
    for (double[] sum : sums) {
      double all = sum[1] + 1 / GUESSED_SPREAD;
      spread.add(
          ((sum[0] - sum[1]) * (sum[0] - sum[1]) - sum[0]) / (all * all),
          sum[1] * sum[1] / (all * all));
    }
    return Math.max(LEAST_STRENGTH, 1 / Math.max(1 / MOST_STRENGTH, spread.or(0)));
  }

  private double mean(long[] labels, int from) {
    int end = end(labels, from);
    double sum = 0;
    for (int i = from; i < end; i++) {
      sum += factors.get(labels[i]);
    }
    return sum / (end - from);
  }

  /** Returns where the labels of one name end. */
  private static int end(long[] labels, int from) {
    int end = from + 1;
    while (end < labels.length && Context.nameOf(labels[end]) == Context.nameOf(labels[from])) {
      end++;
    }
    return end;
  }
}
