package dev.shortlist.learner.internal.paper;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs OGA at several rates and plays a mixture, whose weights are learned by OGA at the
 * self-confident rate. The relaxation is concave, so the mixture's is at least the weighted mean.
 */
public final class Meta implements Chooser {
  private static final int MAX_COORDINATES = 1_000_000;

  private final Matroid matroid;
  private final double[] etas;
  private final MirrorAscent[] experts;
  private final Learner weights;
  private Point mixture = Point.ZERO;

  public Meta(Matroid matroid, double[] etas) {
    this.matroid = matroid;
    this.etas = etas.clone();
    if (matroid.items() > capacity()) {
      throw new IllegalArgumentException(
          "holds a point per rate, and so at most "
              + capacity()
              + " items here; give fewer etas, or use auto");
    }
    experts = new MirrorAscent[etas.length];
    Arrays.setAll(experts, i -> new MirrorAscent(matroid, new MirrorMap.Euclidean(), etas[i]));
    weights = new MirrorAscent(Quota.uniform(etas.length, 1), new MirrorMap.Euclidean(), null);
    mix();
  }

  @Override
  public int capacity() {
    return MAX_COORDINATES / etas.length;
  }

  @Override
  public Point point() {
    return mixture;
  }

  @Override
  public void learn(Reward reward) {
    double[] earned = new double[experts.length];
    double mean = 0;
    for (int i = 0; i < experts.length; i++) {
      double[] y = experts[i].point().at(reward.items());
      earned[i] = reward.relaxation(y, new double[y.length]);
      mean += earned[i] / experts.length;
      experts[i].learn(reward);
    }
    // What all experts earn alike moves no weight, and must not slow the rate.
    for (int i = 0; i < experts.length; i++) {
      earned[i] -= mean;
    }
    weights.learn(RewardBuilder.linear(IntStream.range(0, experts.length).toArray(), earned));
  }

  @Override
  public void endRound() {
    weights.endRound();
    moveAll(Learner::endRound);
  }

  @Override
  public void predict(Reward forecast) {
    moveAll(expert -> expert.predict(forecast));
  }

  @Override
  public void grow() {
    Arrays.stream(experts).forEach(Learner::grow);
  }

  @Override
  public void availabilityChanged(int[] items) {
    moveAll(expert -> expert.availabilityChanged(items));
  }

  @Override
  public void refill() {
    moveAll(Learner::refill);
  }

  @Override
  public void start(int[] set) {
    moveAll(expert -> expert.start(set));
  }

  @Override
  public double[] promise() {
    double[] sums = new double[matroid.items()];
    for (Learner expert : experts) {
      double[] promise = expert.promise();
      Arrays.setAll(sums, item -> sums[item] + promise[item]);
    }
    return sums;
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    Meta from = (Meta) former;
    double[] formerWeights = from.weights.point().toArray(from.etas.length);
    int favourite = Quota.uniform(formerWeights.length, 1).heaviestBase(formerWeights)[0];
    int[] formerExperts = new int[etas.length];
    for (int i = 0; i < etas.length; i++) {
      formerExperts[i] = DoubleArrayList.wrap(from.etas).indexOf(etas[i]);
      experts[i].inherit(
          from.experts[formerExperts[i] < 0 ? favourite : formerExperts[i]], formerNumbers);
    }
    weights.inherit(from.weights, formerExperts);
    mix();
  }

  @Override
  public int[] forecastItems() {
    return Arrays.stream(experts)
        .flatMapToInt(expert -> Arrays.stream(expert.forecastItems()))
        .distinct()
        .toArray();
  }

  @Override
  public void inheritForecast(Learner former, int[] formerNumbers) {
    for (int i = 0; i < experts.length; i++) {
      experts[i].inheritForecast(((Meta) former).experts[i], formerNumbers);
    }
    mix();
  }

  @Override
  public void write(StateWriter out) {
    Arrays.stream(experts).forEach(expert -> expert.write(out));
    weights.write(out);
  }

  @Override
  public void read(StateReader in) {
    Arrays.stream(experts).forEach(expert -> expert.read(in));
    weights.read(in);
    mix();
  }

  @Override
  public long heapBytes() {
    return Arrays.stream(experts).mapToLong(Learner::heapBytes).sum()
        + weights.heapBytes()
        + mixture.heapBytes();
  }

  private void moveAll(Consumer<Learner> move) {
    Arrays.stream(experts).forEach(move);
    mix();
  }

  private void mix() {
    double[] y = new double[matroid.items()];
    for (int i = 0; i < experts.length; i++) {
      experts[i].point().addTo(y, weights.point().get(i));
    }
    mixture = Point.of(y);
  }
}
