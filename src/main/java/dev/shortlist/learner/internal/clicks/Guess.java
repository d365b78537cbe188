package dev.shortlist.learner.internal.clicks;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.IndependentSet;
import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The best ranking under one random guess at what the items earn. */
final class Guess {
  // A guess moves an item's mean by so many standard deviations at random, and by a bonus where it
  // is seen too seldom. Thompson sampling has 1 and no bonus, and in finite time explores too much.
  private static final double SPREAD = 0.38;
  private static final double OPTIMISM = 0.6;
  // The share of the places that may go to items that are there only to be tried. More trials at
  // once would learn sooner, and spoil the shelf meanwhile. Beside a start set there are a third as
  // many.
  private static final double TRIALS = 0.4;
  // The share of the guesses that swap two neighbours, for so many displays and then ever fewer.
  // Without that, an item that takes a place early keeps it, and its rate cannot be told from the
  // attention that the place gets. Each swap costs a little.
  private static final double SWAPS = 0.5;
  private static final double SWAPPING_DISPLAYS = 5000;

  private Guess() {}

  /** Ranks a pool of items, in which one may stand twice. */
  static int[] ranking(Matroid matroid, Rates rates, IntArrayList pool, long seed) {
    int[] items = pool.toIntArray();
    double[] chances = new double[items.length];
    Arrays.setAll(chances, i -> SPREAD * nearlyNormal(Coins.mix(Coins.mix(seed + items[i]))));
    Rates.Draw draw = rates.draw(items, OPTIMISM, chances);
    Coins coins = new Coins(seed);

    int[] ranking = greedy(matroid, items, draw);
    if (ranking.length > 1
        && coins.nextDouble() * Math.max(1, rates.displays() / SWAPPING_DISPLAYS) < SWAPS) {
      int place = coins.nextInt(ranking.length - 1);
      IntArrays.swap(ranking, place, place + 1);
    }
    return ranking;
  }

  private static int[] greedy(Matroid matroid, int[] items, Rates.Draw draw) {
    double[] hopes = draw.hopes();
    IntHeapPriorityQueue bestFirst =
        new IntHeapPriorityQueue(
            IntStream.range(0, items.length).toArray(),
            (a, b) -> hopes[a] > hopes[b] ? -1 : hopes[a] < hopes[b] ? 1 : items[a] - items[b]);
    double provenEnough = bar(draw.proven(), matroid.rank());
    int trials =
        Math.max(1, (int) Math.ceil(TRIALS * matroid.rank()) / (draw.hasTrusted() ? 3 : 1));
    IndependentSet set = new IndependentSet(matroid);
    IntArrayList ranking = new IntArrayList(matroid.rank());
    IntArrayList passedOver = new IntArrayList();
    while (!bestFirst.isEmpty() && !set.isBase()) {
      int i = bestFirst.dequeueInt();
      boolean isTrial = draw.proven()[i] < provenEnough;
      if (isTrial && trials == 0) {
        passedOver.add(i);
      } else if (set.offer(items[i])) {
        ranking.add(items[i]);
        trials -= isTrial ? 1 : 0;
      }
    }
    // Under groups, the most proven items may not fit together.
    passedOver.sort((int a, int b) -> Double.compare(draw.proven()[b], draw.proven()[a]));
    passedOver.intStream().map(i -> items[i]).filter(set::offer).forEach(ranking::add);
    return ranking.toIntArray();
  }

  /** Returns the lowest of so many highest values. */
  private static double bar(double[] values, int count) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted.length == 0 || count == 0 ? 0 : sorted[Math.max(0, sorted.length - count)];
  }

  /** The sum of four uniform numbers, with mean 0 and variance 1. */
  private static double nearlyNormal(long bits) {
    long sum = (bits & 0xffff) + (bits >>> 16 & 0xffff) + (bits >>> 32 & 0xffff) + (bits >>> 48);
    return (sum / 65535.0 - 2) * Math.sqrt(3);
  }
}
