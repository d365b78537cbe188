package dev.shortlist.learner.internal.baseline;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Gradient;
import dev.shortlist.learner.internal.Scores;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** The baseline that counts: the base with the highest sums of what each item would earn alone. */
public final class TopN implements Chooser {
  private final Matroid matroid;
  private final double decay;
  private final Scores sums;
  private final Gradient gains = new Gradient();
  private Point top = Point.ZERO;

  public TopN(Matroid matroid, double decay) {
    this.matroid = matroid;
    this.decay = decay;
    sums = new Scores(matroid);
    refill();
  }

  @Override
  public Point point() {
    return top;
  }

  @Override
  public IntToDoubleFunction merits() {
    return item -> sums.raw()[item];
  }

  @Override
  public void learn(Reward reward) {
    gains.addGains(reward, new double[reward.items().length]);
  }

  @Override
  public void endRound() {
    sums.fade(decay);
    sums.add(gains);
    if (sums.leaders().cost() == 0
        || top.support() != matroid.rank()
        || decay == 0
        || isOvertaken()) {
      refill();
    }
    gains.clear();
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    return top.items();
  }

  @Override
  public void grow() {
    sums.grow();
  }

  @Override
  public void availabilityChanged(int[] items) {
    sums.availabilityChanged(items);
    refill();
  }

  @Override
  public void start(int[] set) {
    sums.promote(set, 0);
    refill();
  }

  @Override
  public double[] promise() {
    return sums.toArray();
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    if (former instanceof TopN same) {
      sums.inherit(same.sums, formerNumbers);
    } else {
      // It had a budget.
      IntToDoubleFunction worth = ((Chooser) former).merits();
      sums.replace(
          Arrays.stream(formerNumbers)
              .mapToDouble(item -> item == Reward.UNKNOWN ? 0 : worth.applyAsDouble(item))
              .toArray());
    }
    refill();
  }

  @Override
  public void write(StateWriter out) {
    sums.write(out);
    gains.write(out);
    top.write(out);
  }

  @Override
  public void read(StateReader in) {
    sums.read(in);
    gains.read(in);
    top = Point.read(in);
  }

  @Override
  public long heapBytes() {
    return sums.heapBytes() + gains.heapBytes() + top.heapBytes();
  }

  /** Returns whether an item that gained this round has passed a chosen one. */
  private boolean isOvertaken() {
    double[] scores = sums.raw();
    double weakest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < top.support(); i++) {
      weakest = Math.min(weakest, scores[top.item(i)]);
    }
    for (int i = 0; i < gains.size(); i++) {
      if (scores[gains.item(i)] >= weakest && top.get(gains.item(i)) == 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void refill() {
    top = Point.vertex(sums.leaders().heaviestBase(sums.raw(), sums.unit()));
  }
}
