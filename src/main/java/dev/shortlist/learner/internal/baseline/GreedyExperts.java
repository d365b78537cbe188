package dev.shortlist.learner.internal.baseline;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Rate;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The greedy baselines: one exponential-weights expert per place in the set and per colour, which
 * learns the best item to add to the picks before it.
 *
 * <p>With several colours this is TabularGreedy (Streeter, Golovin and Krause, "Online Learning of
 * Assignments"); with one, and a fixed share, it is FSF* (Matsuoka, Ito and Ohsaka, "Tracking
 * Regret Bounds for Online Submodular Optimization"). Where two places pick the same item, a random
 * one fills the set. The marginals of that are intractable, so the point is the drawn set itself.
 */
public final class GreedyExperts implements Chooser {
  private static final long MAX_WEIGHTS = 4_000_000;

  private final Quota matroid;
  private final Coins coins;
  private final Rate rate;
  private final double share;
  private final int colors;
  // Per group, the log-weights over all items of the expert at index place * colors + colour.
  private final List<List<double[]>> experts = new ArrayList<>();
  private long rounds;
  private double roundPeak;
  // This round's picks, in the greedy order: by colour, then by place.
  private int[] pickGroups = new int[0];
  private int[] pickExperts = new int[0];
  private int[] picks = new int[0];
  private Point drawn = Point.ZERO;

  public GreedyExperts(Quota matroid, Coins coins, @Nullable Double eta, double share, int colors) {
    this.matroid = matroid;
    this.coins = coins;
    this.rate = new Rate(eta);
    this.share = share;
    this.colors = colors;
    if (matroid.items() > capacity()) {
      throw new IllegalArgumentException(
          "holds a weight per place, colour and item, and so at most "
              + capacity()
              + " items here; use auto");
    }
    for (int group = 0; group < matroid.groups(); group++) {
      experts.add(new ArrayList<>());
    }
    grow();
    draw();
  }

  @Override
  public int capacity() {
    long cells = MAX_WEIGHTS / colors;
    return (int)
        Math.max((long) Math.sqrt((double) cells), cells / Math.max(1, matroid.largestRank()));
  }

  @Override
  public Point point() {
    return drawn;
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    return drawn.items();
  }

  @Override
  public void learn(Reward reward) {
    int[] items = reward.items();
    double[] x = new double[items.length];
    for (int p = 0; p < picks.length; p++) {
      double[] gains = new double[items.length];
      reward.expected(x, gains);
      if (p == 0) {
        double most = Arrays.stream(gains).map(Math::abs).max().orElse(0);
        roundPeak += most;
        rate.observe(roundPeak * roundPeak, 0);
      }
      double eta = rate.eta(2 * StrictMath.log(Math.E + matroid.items()));
      double[] logs = experts.get(pickGroups[p]).get(pickExperts[p]);
      for (int entry = 0; entry < items.length; entry++) {
        if (items[entry] != Reward.UNKNOWN && x[entry] == 0) {
          logs[items[entry]] += eta * gains[entry];
          x[entry] = items[entry] == picks[p] ? 1 : 0;
        }
      }
    }
  }

  @Override
  public void endRound() {
    rate.observe(0, roundPeak * roundPeak);
    roundPeak = 0;
    for (int p = 0; p < picks.length && share > 0; p++) {
      double[] logs = experts.get(pickGroups[p]).get(pickExperts[p]);
      double[] weights = weights(logs, item -> true);
      double total = 0;
      for (double weight : weights) {
        total += weight;
      }
      for (int item = 0; item < logs.length; item++) {
        logs[item] = StrictMath.log((1 - share) * weights[item] / total * logs.length + share);
      }
    }
    rounds++;
    draw();
  }

  @Override
  public void grow() {
    for (int group = 0; group < matroid.groups(); group++) {
      List<double[]> table = experts.get(group);
      table.replaceAll(logs -> Vectors.grown(logs, matroid.items(), 0));
      while (table.size() < matroid.quota(group) * colors) {
        table.add(new double[matroid.items()]);
      }
    }
  }

  @Override
  public void availabilityChanged(int[] items) {
    refill();
  }

  @Override
  public void refill() {
    grow();
    draw();
  }

  @Override
  public void start(int[] set) {
    int[] places = new int[matroid.groups()];
    for (int item : set) {
      int group = matroid.groupOf(item);
      int first = places[group]++ * colors;
      for (double[] logs : experts.get(group).subList(first, first + colors)) {
        logs[item] = Arrays.stream(logs).max().orElse(0) + StrictMath.log(1e6 * logs.length);
      }
    }
    draw();
  }

  @Override
  public double[] promise() {
    double[] best = new double[matroid.items()];
    for (List<double[]> table : experts) {
      for (double[] logs : table) {
        double[] weights = weights(logs, item -> true);
        Arrays.setAll(best, item -> Math.max(best[item], weights[item]));
      }
    }
    return best;
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    GreedyExperts from = (GreedyExperts) former;
    for (int group = 0; group < Math.min(experts.size(), from.experts.size()); group++) {
      List<double[]> table = experts.get(group);
      List<double[]> old = from.experts.get(group);
      for (int i = 0; i < table.size() && i / colors < old.size() / from.colors; i++) {
        double[] logs = old.get(i / colors * from.colors + i % colors % from.colors);
        table.set(i, Vectors.renumbered(logs, formerNumbers, 0));
      }
    }
    rate.inherit(from.rate);
    rounds = from.rounds;
    draw();
  }

  @Override
  public void write(StateWriter out) {
    for (List<double[]> table : experts) {
      out.writeInt(table.size());
      table.forEach(logs -> out.writeDoubles(logs, logs.length));
    }
    rate.write(out);
    out.writeLong(rounds);
    out.writeDouble(roundPeak);
    out.writeInts(pickGroups, picks.length);
    out.writeInts(pickExperts, picks.length);
    out.writeInts(picks, picks.length);
    drawn.write(out);
  }

  @Override
  public void read(StateReader in) {
    for (List<double[]> table : experts) {
      table.clear();
      for (int left = in.readInt(); left > 0; left--) {
        table.add(in.readDoubles());
      }
    }
    rate.read(in);
    rounds = in.readLong();
    roundPeak = in.readDouble();
    pickGroups = in.readInts();
    pickExperts = in.readInts();
    picks = in.readInts();
    drawn = Point.read(in);
  }

  @Override
  public long heapBytes() {
    return 256 + experts.stream().mapToLong(List::size).sum() * (24 + 8L * matroid.items());
  }

  private void draw() {
    Coins fresh = coins.fork(rounds);
    int places = matroid.rank();
    int[] groups = new int[places];
    int[] indices = new int[places];
    for (int group = 0, p = 0; group < matroid.groups(); group++) {
      for (int place = 0; place < matroid.quota(group); place++, p++) {
        groups[p] = group;
        indices[p] = place * colors + fresh.nextInt(colors);
      }
    }
    int[] order = IntStream.range(0, places).toArray();
    IntArrays.mergeSort(order, (a, b) -> Integer.compare(indices[a] % colors, indices[b] % colors));
    pickGroups = Arrays.stream(order).map(p -> groups[p]).toArray();
    pickExperts = Arrays.stream(order).map(p -> indices[p]).toArray();
    picks = new int[places];
    double[] priority = new double[matroid.items()];
    Arrays.setAll(priority, item -> fresh.nextDouble());
    for (int p = 0; p < places; p++) {
      int group = pickGroups[p];
      double[] logs = experts.get(group).get(pickExperts[p]);
      picks[p] =
          fresh.nextIndex(
              weights(logs, item -> matroid.groupOf(item) == group && matroid.isAvailable(item)));
      priority[picks[p]] = 2;
    }
    drawn = Point.vertex(matroid.heaviestBase(priority));
  }

  /** Returns the weights of the eligible items, of which the largest is 1. */
  private static double[] weights(double[] logs, IntPredicate eligible) {
    double most =
        IntStream.range(0, logs.length).filter(eligible).mapToDouble(i -> logs[i]).max().orElse(0);
    double[] weights = new double[logs.length];
    Arrays.setAll(weights, item -> eligible.test(item) ? StrictMath.exp(logs[item] - most) : 0);
    return weights;
  }
}
