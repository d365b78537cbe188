package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.HighestFirst;
import dev.shortlist.learner.internal.Lifts;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.IndependentSet;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Learns from rewards with a context what each kind of visitor likes. It plays no part in the
 * tenant's own set.
 *
 * <p>For each reward it ranks a pool of items as it would for that visitor, and counts in its
 * {@link Lifts} what each would have added to that shelf. It also compares what the shelf would
 * have earned with what the tenant's set did, and is used only while it is ahead.
 */
final class Audience {

  // The comparison with the tenant's set remembers so many rewards. Fewer would notice a change
  // sooner, and follow chance more.
  private static final double COMPARED = 1000;

  // No gain counts for more than so many typical ones.
  private static final double MOST_GAIN = 4;

  // An item that no reward has named stands behind all others. Its attributes still order it.
  private static final double UNNAMED = 1e-9;

  // So many items can join the pool with one reward.
  private static final int NEWCOMERS = 32;

  private final Matroid matroid;

  // What each item is worth alone, and how much of that it adds to a shelf. The first learns from
  // every like, and so much sooner.
  private final Lifts likes = new Lifts();
  private final Lifts overlaps = new Lifts();

  // The logarithm of a typical reward's largest gain, and how many rewards it stands for.
  private double logScale;
  private double scaled;
  private double lead;

  private final @Nullable Knapsack knapsack;
  private final IntSupplier places;

  Audience(Matroid matroid, @Nullable Knapsack knapsack, IntSupplier places) {
    this.knapsack = knapsack;
    this.places = places;
    this.matroid = matroid;
  }

  void describe(IntFunction<Context> traits) {
    likes.describe(traits);
    overlaps.describe(traits);
  }

  boolean isAhead() {
    return lead > 0;
  }

  Outlook outlook() {
    return new Outlook(
        new int[0],
        item -> Prospect.certain(likes.hasMet(item) ? 1 : UNNAMED),
        List.of(likes, overlaps),
        null);
  }

  /** Learns a reward, from which the tenant's set has earned so much. */
  void learn(Context context, Reward reward, double earned) {
    if ((context.isEmpty() && likes.isEmpty()) || places.getAsInt() > Display.MAX_PLACES) {
      return;
    }
    Lifts.Visitor visitor = likes.open(context.withEverybody());
    Lifts.Visitor anybody = overlaps.open(Context.NONE.withEverybody());
    IntLinkedOpenHashSet liked = new IntLinkedOpenHashSet(256);
    visitor.liked(places.getAsInt(), liked::add);
    int[] pool = liked.toIntArray();
    double[] alone = Arrays.stream(pool).mapToDouble(visitor::lift).toArray();
    double[] scores = new double[pool.length];
    Arrays.setAll(scores, i -> alone[i] * anybody.lift(pool[i]));
    int[] shelf = best(pool, scores);

    int[] named = reward.items();
    double[] worths = new double[named.length];
    reward.expected(new double[named.length], worths);
    double largest =
        Math.max(earned / Math.max(1, places.getAsInt()), Arrays.stream(worths).max().orElse(0));
    if (largest < 1e-100) {
      return;
    }
    scaled = Math.min(100, scaled + 1);
    logScale += (StrictMath.log(largest) - logScale) / scaled;
    double unit = Math.max(StrictMath.exp(logScale), largest / MOST_GAIN);

    double[] x =
        Arrays.stream(named)
            .mapToDouble(item -> Arrays.binarySearch(shelf, item) < 0 ? 0 : 1)
            .toArray();
    double[] gains = new double[named.length];
    double ahead = reward.expected(x, gains) - earned;
    lead += (context.isEmpty() ? 0 : ahead / unit) - lead / COMPARED;
    teach(visitor, pool, alone, named, worths, unit);
    teach(anybody, pool, scores, named, gains, unit);

    // Others only join the pool. They were not counted when they earned nothing, so they must not
    // be now.
    HighestFirst outsiders = new HighestFirst(worths, named);
    for (int left = NEWCOMERS; left > 0 && outsiders.hasNext(); ) {
      int i = outsiders.next();
      if (worths[i] > 0 && !liked.contains(named[i])) {
        visitor.add(named[i], 0, Double.MIN_NORMAL);
        left--;
      }
    }
  }

  /** Only the shares count: a visitor who likes much says no more of any one item. */
  private static void teach(
      Lifts.Visitor visitor,
      int[] pool,
      double[] scores,
      int[] named,
      double[] gains,
      double unit) {
    Int2DoubleOpenHashMap got = new Int2DoubleOpenHashMap(named, gains);
    double share = Arrays.stream(pool).mapToDouble(got::get).sum() / Arrays.stream(scores).sum();
    for (int i = 0; i < pool.length && share > 0; i++) {
      visitor.add(pool[i], share * scores[i] / unit, got.get(pool[i]) / unit);
    }
  }

  void inherit(Audience former, int[] formerNumbers) {
    likes.inherit(former.likes, formerNumbers);
    overlaps.inherit(former.overlaps, formerNumbers);
    logScale = former.logScale;
    scaled = former.scaled;
    lead = former.lead;
  }

  void write(StateWriter out) {
    likes.write(out);
    overlaps.write(out);
    out.writeDouble(logScale);
    out.writeDouble(scaled);
    out.writeDouble(lead);
  }

  void read(StateReader in) {
    likes.read(in);
    overlaps.read(in);
    logScale = in.readDouble();
    scaled = in.readDouble();
    lead = in.readDouble();
  }

  long heapBytes() {
    return likes.heapBytes() + overlaps.heapBytes();
  }

  private int[] best(int[] pool, double[] scores) {
    if (knapsack != null) {
      return Arrays.stream(knapsack.pack(pool, scores, knapsack::shelf)).sorted().toArray();
    }
    IndependentSet shelf = new IndependentSet(matroid);
    for (HighestFirst left = new HighestFirst(scores, pool); left.hasNext() && !shelf.isBase(); ) {
      shelf.offer(pool[left.next()]);
    }
    return shelf.toArray();
  }
}
