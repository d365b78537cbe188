package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.IndependentSet;
import dev.shortlist.reward.Reward;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The greedy algorithm on a sum of rewards: it takes the allowed item that adds the most, until the
 * set is a base. A pick revisits only the rewards that name it.
 */
final class GreedySolve {
  private static final Comparator<Candidate> BEST_FIRST =
      Comparator.<Candidate>comparingDouble(candidate -> -candidate.queued)
          .thenComparingDouble(candidate -> -candidate.alone)
          .thenComparingInt(candidate -> -candidate.lastRound)
          .thenComparingInt(candidate -> candidate.item);

  private final Matroid matroid;
  private final Int2ObjectMap<Candidate> candidates = new Int2ObjectLinkedOpenHashMap<>();
  private final int offerCost;
  private long work;

  /** A reward of an earlier round, with room for a solve's figures. */
  static final class Past {
    final int round;
    final int[] items;
    private final Reward reward;
    private final double[] x;
    private final double[] gains;

    Past(Reward reward, int round) {
      this.reward = reward;
      this.round = round;
      items = reward.items().clone();
      x = new double[items.length];
      gains = new double[items.length];
    }

    /** Returns the work of one visit: 1 for each item, and 10 for the visit itself. */
    int cost() {
      return items.length + 10;
    }
  }

  private static final class Candidate {
    final int item;
    final List<Past> rewards = new ArrayList<>();
    int lastRound;
    double alone;
    double gain;
    // The gain when it was queued. Gains only fall, so a head whose gain still holds is the best.
    double queued;

    Candidate(int item) {
      this.item = item;
    }
  }

  GreedySolve(Matroid matroid, Iterable<Past> rewards) {
    this.matroid = matroid;
    offerCost = matroid.quotas().isPresent() ? 10 : 10 * matroid.rank();
    for (Past past : rewards) {
      Arrays.fill(past.x, 0);
      Arrays.fill(past.gains, 0);
      for (int item : past.items) {
        Candidate candidate = candidates.computeIfAbsent(item, Candidate::new);
        candidate.rewards.add(past);
        candidate.lastRound = past.round;
      }
      revisit(past, Integer.MIN_VALUE);
    }
  }

  /**
   * Returns the base, in rising order. Of equal gains the item wins that earns more alone, and then
   * the one named last. Places that the rewards' items leave go to the preferred, then the lowest.
   */
  int[] base(int[] preferred) {
    IndependentSet set = new IndependentSet(matroid);
    PriorityQueue<Candidate> queue = new PriorityQueue<>(BEST_FIRST);
    for (Candidate candidate : candidates.values()) {
      candidate.alone = candidate.gain;
      candidate.queued = candidate.gain;
      queue.add(candidate);
    }
    while (!set.isBase() && !queue.isEmpty()) {
      Candidate best = queue.remove();
      if (best.gain < best.queued) {
        best.queued = best.gain;
        queue.add(best);
      } else if (offer(set, best.item)) {
        best.rewards.forEach(past -> revisit(past, best.item));
      }
    }
    for (int item : preferred) {
      offer(set, item);
    }
    for (int item = 0; !set.isBase(); item++) {
      offer(set, item);
    }
    return set.toArray();
  }

  /** Returns the work so far, in the unit of {@link Past#cost}. */
  long work() {
    return work;
  }

  private boolean offer(IndependentSet set, int item) {
    work += offerCost;
    return item != Reward.UNKNOWN && set.offer(item);
  }

  /** Brings the candidates' gains up to date with a pick. */
  private void revisit(Past past, int pick) {
    work += past.cost();
    for (int i = 0; i < past.items.length; i++) {
      past.x[i] = past.items[i] == pick ? 1 : past.x[i];
    }
    double[] gains = new double[past.items.length];
    past.reward.expected(past.x, gains);
    for (int i = 0; i < gains.length; i++) {
      if (gains[i] != past.gains[i]) {
        candidates.get(past.items[i]).gain += gains[i] - past.gains[i];
        past.gains[i] = gains[i];
      }
    }
  }
}
