package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.IndependentSet;
import dev.shortlist.reward.Reward;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The greedy algorithm on a sum of rewards: it takes the allowed item that adds the most, until the
 * set is a base. Under a budget it takes the item that fits and adds the most for its share of that
 * budget, until none is left. A pick revisits only the rewards that name it.
 */
final class GreedySolve {
  private static final Comparator<Candidate> BEST_FIRST =
      Comparator.<Candidate>comparingDouble(candidate -> -candidate.queued / candidate.share)
          .thenComparingDouble(candidate -> -candidate.alone / candidate.share)
          .thenComparingInt(candidate -> -candidate.lastRound)
          .thenComparingInt(candidate -> candidate.item);

  private final Matroid matroid;
  private final @Nullable Knapsack knapsack;
  private final IntPredicate shelf;
  private final IntArrayList set = new IntArrayList();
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
    double share = 1;
    int lastRound;
    double alone;
    double gain;
    // The gain when it was queued. Gains only fall, so a head whose gain still holds is the best.
    double queued;

    Candidate(int item) {
      this.item = item;
    }
  }

  GreedySolve(Matroid matroid, @Nullable Knapsack knapsack, Iterable<Past> rewards) {
    this.matroid = matroid;
    this.knapsack = knapsack;
    shelf = knapsack == null ? new IndependentSet(matroid)::offer : knapsack.shelf();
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
   * Returns the set, in rising order. Of equal gains the item wins that earns more alone, and then
   * the one named last. Places that the rewards' items leave go to the preferred, then, without a
   * budget, to the lowest.
   */
  int[] choose(int[] preferred) {
    PriorityQueue<Candidate> queue = new PriorityQueue<>(BEST_FIRST);
    for (Candidate candidate : candidates.values()) {
      if (knapsack != null && candidate.item != Reward.UNKNOWN) {
        candidate.share = knapsack.share(candidate.item);
      }
      candidate.alone = candidate.gain;
      candidate.queued = candidate.gain;
      queue.add(candidate);
    }
    while (set.size() < matroid.rank() && !queue.isEmpty()) {
      Candidate best = queue.remove();
      if (best.gain < best.queued) {
        best.queued = best.gain;
        queue.add(best);
      } else if (offer(best.item)) {
        best.rewards.forEach(past -> revisit(past, best.item));
      }
    }
    for (int item : preferred) {
      offer(item);
    }
    for (int item = 0; knapsack == null && set.size() < matroid.rank(); item++) {
      offer(item);
    }
    return set.intStream().sorted().toArray();
  }

  /** Returns the work so far, in the unit of {@link Past#cost}. */
  long work() {
    return work;
  }

  private boolean offer(int item) {
    work += offerCost;
    return item != Reward.UNKNOWN && shelf.test(item) && set.add(item);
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
