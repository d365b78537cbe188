package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Outcome;
import dev.shortlist.learner.internal.ClickLearning;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Forecasting;
import dev.shortlist.learner.internal.Incremental;
import dev.shortlist.learner.internal.Ordering;
import dev.shortlist.learner.internal.clicks.Sampler;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.internal.IndependentSet;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The default learner: no parameter, blind to scale, and at a cost free of the catalogue's size.
 *
 * <p>Rewards teach {@link FullRewards}, and clicks and outcomes teach the {@link Sampler}. The
 * sampler plays while it has lately had far more events than the other, and then draws afresh in
 * each round.
 */
public final class Auto implements Learner, ClickLearning, Forecasting, Incremental, Ordering {
  // A reward tells of all items, where a display tells of a few, and with noise.
  private static final double DISPLAYS_PER_REWARD = 20;
  // The mix of the two is remembered for some two hundred events.
  private static final double KEPT = 0.995;

  private final Matroid matroid;
  private final Coins coins;
  private final boolean steadyRounding;
  final FullRewards rewards;
  final Sampler sampler;
  // Recent displays, less recent rewards at their worth in displays.
  private double balance;
  private boolean explores;
  private boolean hasDisplays;

  public Auto(Matroid matroid, Coins coins, boolean steadyRounding) {
    this.matroid = matroid;
    this.coins = coins.fork("exploring");
    this.steadyRounding = steadyRounding;
    rewards = new FullRewards(matroid, coins, steadyRounding);
    sampler = new Sampler(matroid, coins.fork("sampler"));
  }

  @Override
  public Point point() {
    return explores ? sampler.point() : rewards.point();
  }

  @Override
  public double probability(int item) {
    return explores ? sampler.probability(item) : rewards.probability(item);
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    if (!explores) {
      return rewards.choose(rounding, round);
    }
    // Fixed coins would show one item again and again, whatever its stated chance.
    return steadyRounding
        ? matroid.roundByPipage(sampler.point(), coins.fork(round))
        : rounding.apply(sampler.point());
  }

  @Override
  public int @Nullable [] moves() {
    if (explores) {
      rewards.forgetMoves();
    }
    return explores ? null : rewards.moves();
  }

  @Override
  public boolean holds(int item) {
    return rewards.holds(item);
  }

  @Override
  public double merit(int item) {
    return explores ? sampler.mean(item) : rewards.merit(item);
  }

  @Override
  public @Nullable Ranking drawRanking(long round) {
    return explores ? sampler.drawRanking(round) : null;
  }

  @Override
  public void learn(Reward reward) {
    rewards.learn(reward);
    if (reward.items().length > 0) {
      balance = KEPT * balance - DISPLAYS_PER_REWARD;
    }
  }

  /**
   * The stated chances play no part: a click says as much of an item however seldom it is shown.
   */
  @Override
  public void observe(Outcome outcome) {
    Display display = new Display(outcome.items(), null);
    double[] values = outcome.values();
    if (values != null) {
      shown(display, values);
    } else {
      sampler.shown(display, outcome.total());
      countDisplay();
    }
  }

  @Override
  public void shown(Display display) {
    sampler.shown(display);
    countDisplay();
  }

  @Override
  public void clicked(Display display, int entry, double value, double earlier) {
    sampler.clicked(display, entry, value, earlier);
  }

  @Override
  public void endRound() {
    rewards.endRound();
    if (balance > 0 && !explores && rewards.isTaught()) {
      sampler.start(rewards.anyBase());
    }
    boolean explored = explores;
    explores = balance > 0;
    if (explores) {
      sampler.endRound(rewards::anyBase);
    } else if (explored || hasDisplays) {
      sampler.rest();
    }
    hasDisplays = false;
  }

  @Override
  public void predict(Reward prediction) {
    rewards.predict(prediction);
    mend();
  }

  @Override
  public void grow() {
    rewards.grow();
  }

  @Override
  public void refill() {
    rewards.refill();
    if (explores) {
      sampler.refill(rewards::anyBase);
    }
  }

  @Override
  public void availabilityChanged(int[] items) {
    rewards.availabilityChanged(items);
    if (explores) {
      sampler.availabilityChanged(items);
    }
    mend();
  }

  @Override
  public void start(int[] set) {
    rewards.start(set);
    if (explores) {
      IndependentSet base = new IndependentSet(matroid);
      Arrays.stream(set).forEach(base::offer);
      Arrays.stream(sampler.drawRanking(0).items()).forEach(base::offer);
      sampler.start(base.toArray());
    }
  }

  @Override
  public double[] promise() {
    return explores
        ? IntStream.range(0, matroid.items()).mapToDouble(sampler::mean).toArray()
        : rewards.promise();
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    Auto from = (Auto) former;
    rewards.inherit(from.rewards, formerNumbers);
    sampler.inherit(from.sampler, formerNumbers);
    balance = from.balance;
    explores = from.explores;
    mend();
  }

  @Override
  public int[] forecastItems() {
    return rewards.forecastItems();
  }

  @Override
  public void inheritForecast(Learner former, int[] formerNumbers) {
    rewards.inheritForecast(((Auto) former).rewards, formerNumbers);
  }

  @Override
  public void write(StateWriter out) {
    rewards.write(out);
    sampler.write(out);
    out.writeDouble(balance);
    out.writeBoolean(explores);
    out.writeBoolean(hasDisplays);
  }

  @Override
  public void read(StateReader in) {
    rewards.read(in);
    sampler.read(in);
    balance = in.readDouble();
    explores = in.readBoolean();
    hasDisplays = in.readBoolean();
  }

  /** Reads what release 0.1.0 wrote. Its set in use follows, and is returned. */
  public int[] readVersion1(StateReader in, long rounds, boolean wasSteady) {
    return AutoVersion1.read(in, matroid, this, rounds, wasSteady);
  }

  /** Goes on as after a long run of outcomes. */
  void resumeExploring() {
    balance = 1 / (1 - KEPT);
    explores = true;
    mend();
  }

  @Override
  public long heapBytes() {
    return 100 + rewards.heapBytes() + sampler.heapBytes();
  }

  private void countDisplay() {
    balance = KEPT * balance + 1;
    hasDisplays = true;
  }

  private void mend() {
    if (explores) {
      sampler.mend(rewards::anyBase);
    }
  }
}
