package dev.shortlist.learner.internal.paper;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Gradient;
import dev.shortlist.learner.internal.Rate;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Online mirror ascent, optimistic where forecasts come (the paper's Algorithms 2 and 3).
 *
 * <p>A secondary point steps along the true supergradient, taken at the played point. The played
 * point is one step further along the forecast, and without one it is the secondary point. An item
 * that is not available keeps its secondary coordinate until it is back.
 */
public final class MirrorAscent implements Chooser {
  private final Matroid matroid;
  private final MirrorMap map;
  private final Rate rate;
  private final Gradient gradient = new Gradient();
  private final Gradient forecast = new Gradient();
  private double[] secondary;
  private Point played;

  public MirrorAscent(Matroid matroid, MirrorMap map, @Nullable Double eta) {
    this.matroid = matroid;
    this.map = map;
    this.rate = new Rate(eta);
    secondary = matroid.project(new double[matroid.items()]);
    played = Point.of(secondary);
  }

  @Override
  public Point point() {
    return played;
  }

  @Override
  public void learn(Reward reward) {
    gradient.addSupergradient(reward, played.at(reward.items()));
  }

  @Override
  public void endRound() {
    rate.observe(map.squaredNorm(gradient), map.squaredNorm(gradient.minus(forecast)));
    double[] y = step(gradient);
    for (int item = 0; item < y.length; item++) {
      if (matroid.isAvailable(item)) {
        secondary[item] = y[item];
      }
    }
    played = Point.of(y);
    gradient.clear();
    forecast.clear();
  }

  @Override
  public void predict(Reward reward) {
    forecast.clear();
    forecast.addSupergradient(reward, Point.of(step(forecast)).at(reward.items()));
    rate.observe(map.squaredNorm(forecast), 0);
    refill();
  }

  @Override
  public void grow() {
    secondary = Vectors.grown(secondary, matroid.items(), map.newcomer(matroid));
  }

  @Override
  public void availabilityChanged(int[] items) {
    refill();
  }

  @Override
  public void start(int[] set) {
    double[] y = matroid.project(Vectors.pullTowards(set, matroid.items()));
    // A trace of the even point keeps the other items within reach of a multiplicative step.
    double trace = 1e-6 * map.newcomer(matroid);
    Arrays.setAll(secondary, item -> Math.max(y[item], trace));
    played = Point.of(y);
  }

  @Override
  public double[] promise() {
    return secondary.clone();
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    MirrorAscent from = (MirrorAscent) former;
    secondary = Vectors.renumbered(from.secondary, formerNumbers, map.newcomer(matroid));
    rate.inherit(from.rate);
    refill();
  }

  @Override
  public int[] forecastItems() {
    return forecast.items();
  }

  @Override
  public void inheritForecast(Learner former, int[] formerNumbers) {
    forecast.inherit(((MirrorAscent) former).forecast, formerNumbers);
    refill();
  }

  @Override
  public void write(StateWriter out) {
    out.writeDoubles(secondary, secondary.length);
    played.write(out);
    rate.write(out);
    gradient.write(out);
    forecast.write(out);
  }

  @Override
  public void read(StateReader in) {
    secondary = in.readDoubles();
    played = Point.read(in);
    rate.read(in);
    gradient.read(in);
    forecast.read(in);
  }

  @Override
  public long heapBytes() {
    return 8L * secondary.length + played.heapBytes() + gradient.heapBytes() + forecast.heapBytes();
  }

  @Override
  public void refill() {
    played = Point.of(step(forecast));
  }

  private double[] step(Gradient direction) {
    return map.step(matroid, secondary, rate.eta(map.squaredRadius(matroid)), direction);
  }
}
