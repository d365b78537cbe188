package dev.shortlist.learner.internal;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Ranks some items by random guesses at what they earn. */
public final class Guess {
  // A guess moves an item's mean by so many standard deviations at random, beside its bonus.
  // Thompson sampling has 1 and no bonus, and in finite time explores too much.
  private static final double SPREAD = 0.38;

  // The share of the places that may go to items that are there only to be tried. More trials at
  // once would learn sooner, and spoil the shelf meanwhile.
  private static final double TRIALS = 0.4;

  private final int[] items;
  private final Prospect[] prospects;
  private final int places;
  private final Daring daring;
  private final double provenEnough;

  /**
   * How much a learner wants to try.
   *
   * @param draws how many guesses it has made, so that each outlook's are new
   * @param swaps the chance that two neighbours change places
   * @param trustsStart whether a start set is still trusted, beside which there are a third as many
   *     trials
   */
  public record Daring(long draws, double swaps, boolean trustsStart) {}

  /** Takes a pool of items, in which one may stand twice. */
  public Guess(int[] items, Prospect[] prospects, int places, Daring daring) {
    this.items = items;
    this.prospects = prospects;
    this.places = places;
    this.daring = daring;
    double[] proven = new double[items.length];
    Arrays.setAll(proven, i -> prospects[i].proven());
    Arrays.sort(proven);
    provenEnough =
        proven.length == 0 || places == 0 ? 0 : proven[Math.max(0, proven.length - places)];
  }

  /** Returns the most that a guess is likely to hope of an item. */
  public static double highHope(Prospect prospect) {
    return prospect.hope(2 * SPREAD);
  }

  /**
   * Returns the best ranking under one guess.
   *
   * @param shelf starts empty, takes each item that fits, and tells whether it did
   */
  public int[] ranking(long seed, IntPredicate shelf) {
    return swapped(greedy(new HighestFirst(hopes(seed), items), shelf), seed);
  }

  /** The same under a budget, which takes the place of a number of places. */
  public int[] ranking(long seed, Knapsack knapsack, Supplier<IntPredicate> shelves) {
    return swapped(knapsack.pack(items, hopes(seed), shelves), seed);
  }

  private double[] hopes(long seed) {
    double[] hopes = new double[items.length];
    for (int i = 0; i < hopes.length; i++) {
      hopes[i] = prospects[i].hope(SPREAD * nearlyNormal(Coins.mix(Coins.mix(seed + items[i]))));
    }
    return hopes;
  }

  private int[] swapped(int[] ranking, long seed) {
    Coins coins = new Coins(seed);
    // On a short shelf no pair swaps more often than on one of five.
    if (coins.nextDouble() < daring.swaps * Math.min(1, (ranking.length - 1) / 4.0)) {
      int place = coins.nextInt(ranking.length - 1);
      IntArrays.swap(ranking, place, place + 1);
    }
    return ranking;
  }

  private int[] greedy(HighestFirst bestFirst, IntPredicate shelf) {
    int trials = Math.max(1, (int) Math.ceil(TRIALS * places) / (daring.trustsStart ? 3 : 1));
    IntArrayList ranking = new IntArrayList(places);
    IntArrayList passedOver = new IntArrayList();
    while (bestFirst.hasNext() && ranking.size() < places) {
      int i = bestFirst.next();
      boolean isTrial = prospects[i].proven() < provenEnough;
      if (isTrial && trials == 0) {
        passedOver.add(i);
      } else if (shelf.test(items[i])) {
        ranking.add(items[i]);
        trials -= isTrial ? 1 : 0;
      }
    }
    if (ranking.size() < places && !passedOver.isEmpty()) {
      // Under groups, the most proven items may not fit together.
      passedOver.sort(
          (int a, int b) -> Double.compare(prospects[b].proven(), prospects[a].proven()));
      passedOver
          .intStream()
          .map(i -> items[i])
          .filter(shelf)
          .limit(places - ranking.size())
          .forEach(ranking::add);
    }
    return ranking.toIntArray();
  }

  /**
   * Returns each item's share of some equally likely rankings that have it at its place in one of
   * them.
   */
  public static double[] chances(int[] ranking, int[][] all) {
    double[] chances = new double[ranking.length];
    for (int[] other : all) {
      for (int place = 0; place < Math.min(ranking.length, other.length); place++) {
        chances[place] += other[place] == ranking[place] ? 1.0 / all.length : 0;
      }
    }
    return chances;
  }

  /** The sum of four uniform numbers, with mean 0 and variance 1. */
  private static double nearlyNormal(long bits) {
    long sum = (bits & 0xffff) + (bits >>> 16 & 0xffff) + (bits >>> 32 & 0xffff) + (bits >>> 48);
    return (sum / 65535.0 - 2) * Math.sqrt(3);
  }
}
