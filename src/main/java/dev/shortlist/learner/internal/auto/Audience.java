package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.internal.Display;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.HighestFirst;
import dev.shortlist.learner.internal.K;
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
  private static final double COMPARED = K.d("cmp", 1000);

  // No gain counts for more than so many typical ones.
  private static final double MOST_GAIN = 4;

  private static final double LEAD = K.d("lead", 0);
  private final Matroid matroid;
  private final Lifts lifts = new Lifts();

  // The logarithm of a typical reward's largest gain, and how many rewards it stands for.
  private double logScale;
  private double scaled;
  private double lead;

  Audience(Matroid matroid) {
    this.matroid = matroid;
  }

  void describe(IntFunction<Context> traits) {
    lifts.describe(traits);
  }

  boolean isAhead() {
    return lead > LEAD;
  }

  Outlook outlook() {
    return new Outlook(
        new int[0], item -> Prospect.certain(item == Reward.UNKNOWN ? 0 : 1), List.of(lifts), null);
  }

  /** Learns a reward, from which the tenant's set has earned so much. */
  void learn(Context context, Reward reward, double earned) {
    if ((context.isEmpty() && lifts.isEmpty()) || matroid.rank() > Display.MAX_PLACES) {
      return;
    }
    Lifts.Visitor visitor = lifts.open(context.withEverybody());
    IntLinkedOpenHashSet liked = new IntLinkedOpenHashSet(256);
    visitor.liked(matroid.rank(), liked::add);
    int[] pool = liked.toIntArray();
    double[] scores = Arrays.stream(pool).mapToDouble(visitor::lift).toArray();
    int[] shelf = best(pool, scores);

    int[] named = reward.items();
    double[] x =
        Arrays.stream(named)
            .mapToDouble(item -> Arrays.binarySearch(shelf, item) < 0 ? 0 : 1)
            .toArray();
    double[] gains = new double[named.length];
    reward.expected(x, gains);
    double largest = Math.max(earned, Arrays.stream(gains).max().orElse(0));
    if (largest < 1e-100) {
      return;
    }
    scaled = Math.min(100, scaled + 1);
    logScale += (StrictMath.log(largest) - logScale) / scaled;
    double unit = Math.max(StrictMath.exp(logScale), largest / MOST_GAIN);
    lead += (context.isEmpty() ? 0 : (reward.value(x) - earned) / unit) - lead / COMPARED;

    Int2DoubleOpenHashMap got = new Int2DoubleOpenHashMap(named.length);
    double all = 0;
    for (int i = 0; i < named.length; i++) {
      got.put(named[i], gains[i] / unit);
      all += liked.contains(named[i]) ? gains[i] / unit : 0;
    }
    // Only the shares count: a visitor who likes much says no more of any one item.
    double share = all / Arrays.stream(scores).sum();
    for (int i = 0; i < pool.length && all > 0; i++) {
      visitor.add(pool[i], share * scores[i], got.get(pool[i]));
    }
    // Others only join the pool. They were not counted when they earned nothing, so they must not
    // be now.
    HighestFirst outsiders = new HighestFirst(gains, named);
    for (int left = 32; left > 0 && outsiders.hasNext(); ) {
      int i = outsiders.next();
      if (gains[i] > 0 && !liked.contains(named[i])) {
        visitor.add(named[i], 0, Double.MIN_NORMAL);
        left--;
      }
    }
  }

  void inherit(Audience former, int[] formerNumbers) {
    lifts.inherit(former.lifts, formerNumbers);
    logScale = former.logScale;
    scaled = former.scaled;
    lead = former.lead;
  }

  void write(StateWriter out) {
    lifts.write(out);
    out.writeDouble(logScale);
    out.writeDouble(scaled);
    out.writeDouble(lead);
  }

  void read(StateReader in) {
    lifts.read(in);
    logScale = in.readDouble();
    scaled = in.readDouble();
    lead = in.readDouble();
  }

  long heapBytes() {
    return lifts.heapBytes();
  }

  private int[] best(int[] pool, double[] scores) {
    IndependentSet shelf = new IndependentSet(matroid);
    for (HighestFirst left = new HighestFirst(scores, pool); left.hasNext() && !shelf.isBase(); ) {
      shelf.offer(pool[left.next()]);
    }
    return shelf.toArray();
  }
}
