package dev.shortlist.learner.internal.baseline;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.matroid.EvenDraw;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The baseline that learns nothing: a fresh, even draw in every round. */
public final class RandomChoice implements Chooser {
  private final Matroid matroid;
  private final Coins coins;
  // Both follow from the matroid, and are made when first needed.
  private @Nullable Point even;
  private @Nullable EvenDraw draw;

  public RandomChoice(Matroid matroid, Coins coins) {
    this.matroid = matroid;
    this.coins = coins;
  }

  @Override
  public Point point() {
    if (even == null) {
      even = Point.of(matroid.project(new double[matroid.items()]));
    }
    return even;
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    EvenDraw quick = draw();
    return quick == null ? rounding.apply(point()) : quick.draw(coins.fork(round));
  }

  @Override
  public double probability(int item) {
    EvenDraw quick = draw();
    return quick == null ? point().get(item) : quick.probability(item);
  }

  @Override
  public void learn(Reward reward) {}

  @Override
  public void endRound() {}

  @Override
  public void grow() {
    even = null;
    draw = null;
  }

  @Override
  public void availabilityChanged(int[] items) {
    grow();
  }

  @Override
  public void start(int[] set) {}

  @Override
  public double[] promise() {
    return new double[matroid.items()];
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {}

  @Override
  public void write(StateWriter out) {}

  @Override
  public void read(StateReader in) {}

  @Override
  public long heapBytes() {
    return even == null ? 64 : even.heapBytes();
  }

  private @Nullable EvenDraw draw() {
    if (draw == null) {
      draw = EvenDraw.of(matroid).orElse(null);
    }
    return draw;
  }
}
