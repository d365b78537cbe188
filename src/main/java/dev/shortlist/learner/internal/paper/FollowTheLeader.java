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
 * Follow the regularized leader (the paper's Algorithm 4) with R = ‖y − y₁‖²/2: y is the projection
 * of y₁ + η · (the sum of all supergradients, and of the forecast if there is one).
 */
public final class FollowTheLeader implements Chooser {
  private final Matroid matroid;
  private final Rate rate;
  private final Gradient gradient = new Gradient();
  private final Gradient forecast = new Gradient();
  private double[] centre;
  private double[] sums;
  private Point played = Point.ZERO;

  public FollowTheLeader(Matroid matroid, @Nullable Double eta) {
    this.matroid = matroid;
    this.rate = new Rate(eta);
    centre = new double[matroid.items()];
    sums = new double[matroid.items()];
    refill();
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
    rate.observe(gradient.squaredNorm(), gradient.minus(forecast).squaredNorm());
    gradient.addTo(sums, 1);
    gradient.clear();
    forecast.clear();
    refill();
  }

  @Override
  public void predict(Reward reward) {
    forecast.clear();
    refill();
    forecast.addSupergradient(reward, played.at(reward.items()));
    rate.observe(forecast.squaredNorm(), 0);
    refill();
  }

  @Override
  public void grow() {
    centre = Vectors.grown(centre, matroid.items(), 0);
    sums = Vectors.grown(sums, matroid.items(), 0);
  }

  @Override
  public void availabilityChanged(int[] items) {
    refill();
  }

  @Override
  public void start(int[] set) {
    double eta = rate.eta(matroid.rank());
    double best = Arrays.stream(sums).max().orElse(0);
    Arrays.fill(centre, 0);
    for (int item : set) {
      sums[item] = best;
      centre[item] = 1 + 4 * Math.ulp(eta * best);
    }
    refill();
  }

  @Override
  public double[] promise() {
    return sums.clone();
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    FollowTheLeader from = (FollowTheLeader) former;
    centre = Vectors.renumbered(from.centre, formerNumbers, 0);
    sums = Vectors.renumbered(from.sums, formerNumbers, 0);
    rate.inherit(from.rate);
    refill();
  }

  @Override
  public int[] forecastItems() {
    return forecast.items();
  }

  @Override
  public void inheritForecast(Learner former, int[] formerNumbers) {
    forecast.inherit(((FollowTheLeader) former).forecast, formerNumbers);
    refill();
  }

  @Override
  public void write(StateWriter out) {
    out.writeDoubles(centre, centre.length);
    out.writeDoubles(sums, sums.length);
    played.write(out);
    rate.write(out);
    gradient.write(out);
    forecast.write(out);
  }

  @Override
  public void read(StateReader in) {
    centre = in.readDoubles();
    sums = in.readDoubles();
    played = Point.read(in);
    rate.read(in);
    gradient.read(in);
    forecast.read(in);
  }

  @Override
  public long heapBytes() {
    return 16L * sums.length + played.heapBytes() + gradient.heapBytes() + forecast.heapBytes();
  }

  @Override
  public void refill() {
    double eta = rate.eta(matroid.rank());
    double[] z = new double[sums.length];
    Arrays.setAll(z, item -> centre[item] + eta * sums[item]);
    forecast.addTo(z, eta);
    played = Point.of(matroid.project(z));
  }
}
