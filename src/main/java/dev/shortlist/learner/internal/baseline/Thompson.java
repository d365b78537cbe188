package dev.shortlist.learner.internal.baseline;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Outcome;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Ranking;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Thompson sampling: in every round it draws each item's click rate from its Beta posterior, under
 * a uniform prior, and plays the best set for the draws. It knows nothing of places, overlap or
 * drift. The chances behind its draw are intractable, so the point is the drawn set itself.
 */
public final class Thompson implements Chooser {
  private final Matroid matroid;
  private final Coins coins;
  private double[] views = new double[0];
  private double[] clicks = new double[0];
  private double[] drawn = new double[0];
  private long rounds;
  private Point top = Point.ZERO;

  public Thompson(Matroid matroid, Coins coins) {
    this.matroid = matroid;
    this.coins = coins;
    grow();
    draw();
  }

  @Override
  public Point point() {
    return top;
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    return top.items();
  }

  @Override
  public Ranking drawRanking(long round) {
    int[] items = top.items();
    IntArrays.mergeSort(items, (a, b) -> Double.compare(drawn[b], drawn[a]));
    return new Ranking(items, null);
  }

  /** Takes from a whole reward only what each item of its own set added. */
  @Override
  public void learn(Reward reward) {
    int[] items = reward.items();
    double[] x = top.at(items);
    double[] gains = new double[items.length];
    reward.expected(x, gains);
    shown(new Display(top.items()));
    for (int entry = 0; entry < items.length; entry++) {
      clicked(new Display(items), entry, x[entry] * gains[entry], 0);
    }
  }

  @Override
  public void observe(Outcome outcome) {
    Display display = new Display(outcome.items());
    double[] values = outcome.values();
    shown(display);
    for (int entry = 0; entry < display.items().length; entry++) {
      clicked(
          display,
          entry,
          values == null ? outcome.total() / display.items().length : values[entry],
          0);
    }
  }

  @Override
  public void shown(Display display) {
    Arrays.stream(display.items())
        .filter(item -> item != Reward.UNKNOWN)
        .forEach(item -> views[item]++);
  }

  /** A click is worth at most 1 here. */
  @Override
  public void clicked(Display display, int entry, double value, int earlier) {
    if (display.items()[entry] != Reward.UNKNOWN) {
      clicks[display.items()[entry]] += Math.min(1, value);
    }
  }

  /** It learns click rates alone. */
  @Override
  public void converted(int item, Context context, double value, boolean isWatched) {}

  @Override
  public void endRound() {
    rounds++;
    draw();
  }

  @Override
  public void grow() {
    views = Vectors.grown(views, matroid.items(), 0);
    clicks = Vectors.grown(clicks, matroid.items(), 0);
    drawn = Vectors.grown(drawn, matroid.items(), 0);
  }

  @Override
  public void refill() {
    top = Point.vertex(matroid.heaviestBase(drawn));
  }

  @Override
  public void availabilityChanged(int[] items) {
    refill();
  }

  @Override
  public void start(int[] set) {
    Arrays.stream(set).forEach(item -> drawn[item] = 2);
    refill();
  }

  @Override
  public double[] promise() {
    return IntStream.range(0, views.length)
        .mapToDouble(item -> (1 + clicks[item]) / (2 + views[item]))
        .toArray();
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    Thompson from = (Thompson) former;
    views = Vectors.renumbered(from.views, formerNumbers, 0);
    clicks = Vectors.renumbered(from.clicks, formerNumbers, 0);
    rounds = from.rounds;
    draw();
  }

  @Override
  public void write(StateWriter out) {
    out.writeDoubles(views, views.length);
    out.writeDoubles(clicks, clicks.length);
    out.writeDoubles(drawn, drawn.length);
    out.writeLong(rounds);
    top.write(out);
  }

  @Override
  public void read(StateReader in) {
    views = in.readDoubles();
    clicks = in.readDoubles();
    drawn = in.readDoubles();
    rounds = in.readLong();
    top = Point.read(in);
  }

  @Override
  public long heapBytes() {
    return 100 + 24L * views.length + top.heapBytes();
  }

  private void draw() {
    Coins fresh = coins.fork(rounds);
    for (int item = 0; item < drawn.length; item++) {
      double hits = gamma(1 + clicks[item], fresh);
      drawn[item] = hits / (hits + gamma(1 + Math.max(0, views[item] - clicks[item]), fresh));
    }
    refill();
  }

  /** Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables", for a shape from 1. */
  private static double gamma(double shape, Coins coins) {
    double d = shape - 1.0 / 3;
    while (true) {
      double x = coins.nextGaussian();
      double root = 1 + x / Math.sqrt(9 * d);
      double v = root * root * root;
      double u = coins.nextDouble();
      if (v > 0
          && (u < 1 - 0.0331 * x * x * x * x
              || StrictMath.log(u) < x * x / 2 + d * (1 - v + StrictMath.log(v)))) {
        return d * v;
      }
    }
  }
}
