package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Outcome;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.clicks.Sampler;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Ranking;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The default learner: a switch between a {@link RewardsPart} and the {@link Sampler}. The
 * package's note explains both.
 *
 * <p>Each part learns from its own kind of event. The sampler plays while it has lately had far
 * more events than the other part. Otherwise it only counts, and holds no sets that need upkeep.
 */
public final class Auto implements Chooser {
  // A reward tells of all items, where a display tells of a few, and with noise. A higher number
  // keeps the guarantee for more tenants that send both, and uses their clicks less.
  private static final double DISPLAYS_PER_REWARD = 20;
  // The mix of events is remembered for some two hundred. Fewer would switch sooner, and more
  // often.
  private static final double KEPT = 0.995;

  private final Matroid matroid;
  private final RewardsPart rewards;
  private final Sampler sampler;
  private final Audience audience;
  private Chooser playing;
  // Recent displays, less recent rewards at their worth in displays.
  private double balance;
  private boolean hasDisplays;

  public Auto(
      Matroid matroid, @Nullable Knapsack knapsack, Coins coins, boolean steadyRounding, int lag) {
    this.matroid = matroid;
    rewards =
        knapsack == null
            ? new FullRewards(matroid, coins, steadyRounding, lag)
            : Packer.auto(knapsack, coins, lag);
    sampler = new Sampler(matroid, knapsack, coins, steadyRounding, rewards::anyBase);
    audience = new Audience(matroid, knapsack, rewards::places);
    playing = rewards;
  }

  @Override
  public Point point() {
    return playing.point();
  }

  @Override
  public double probability(int item) {
    return playing.probability(item);
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    return playing.choose(rounding, round);
  }

  @Override
  public @Nullable Moves moves() {
    return playing.moves();
  }

  @Override
  public @Nullable Ranking drawRanking(long round) {
    return playing.drawRanking(round);
  }

  @Override
  public IntToDoubleFunction merits() {
    // Before any reward, only the sampler knows the order of a start set.
    return (rewards.isTaught() ? playing : sampler).merits();
  }

  @Override
  public double[] promise() {
    return playing.promise();
  }

  @Override
  public void learn(Reward reward) {
    rewards.learn(reward);
    if (reward.items().length > 0) {
      balance = KEPT * balance - DISPLAYS_PER_REWARD;
    }
  }

  @Override
  public void rewardedBy(Context context, Reward reward, double earned) {
    audience.learn(context, reward, earned);
  }

  @Override
  public void describe(IntFunction<Context> traits) {
    sampler.describe(traits);
    audience.describe(traits);
  }

  @Override
  public Outlook outlook() {
    return explores()
        ? sampler.outlook()
        : audience.isAhead() ? audience.outlook() : Outlook.of(rewards.watched(), merits());
  }

  @Override
  public void observe(Outcome outcome) {
    observe(outcome, Context.NONE);
  }

  @Override
  public void observe(Outcome outcome, Context context) {
    sampler.observe(outcome, context);
    countDisplay();
  }

  @Override
  public void shown(Display display) {
    sampler.shown(display);
    countDisplay();
  }

  @Override
  public void clicked(Display display, int entry, double value, int earlier) {
    sampler.clicked(display, entry, value, earlier);
  }

  @Override
  public void converted(int item, Context context, double value, boolean isWatched) {
    sampler.converted(item, context, value, isWatched);
  }

  @Override
  public void ripened(int item, Context context) {
    sampler.ripened(item, context);
  }

  @Override
  public void ripened(Display display) {
    sampler.ripened(display);
  }

  @Override
  public void endRound() {
    rewards.endRound();
    if (balance > 0) {
      if (!explores() && rewards.isTaught()) {
        sampler.startFromBase(rewards.anyBase());
      }
      rewards.forgetMoves();
      sampler.endRound();
    } else if (explores() || hasDisplays) {
      sampler.rest();
    }
    playing = balance > 0 ? sampler : rewards;
    hasDisplays = false;
  }

  @Override
  public void predict(Reward prediction) {
    keepUp(part -> part.predict(prediction));
  }

  @Override
  public void grow() {
    keepUp(Chooser::grow);
  }

  @Override
  public void refill() {
    keepUp(Chooser::refill);
  }

  @Override
  public void availabilityChanged(int[] items) {
    keepUp(part -> part.availabilityChanged(items));
  }

  @Override
  public void costsChanged(int[] items) {
    keepUp(part -> part.costsChanged(items));
  }

  @Override
  public void start(int[] set) {
    startInOrder(set);
  }

  @Override
  public void startInOrder(int[] ranking) {
    rewards.startInOrder(ranking);
    sampler.startInOrder(ranking);
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    Auto from = (Auto) former;
    if (rewards instanceof Packer == from.rewards instanceof Packer) {
      rewards.inherit(from.rewards, formerNumbers);
    } else {
      Packer.handOver(from.rewards.merits(), formerNumbers, rewards);
    }
    sampler.inherit(from.sampler, formerNumbers);
    audience.inherit(from.audience, formerNumbers);
    balance = from.balance;
    if (from.explores()) {
      explore();
    }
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
    audience.write(out);
    out.writeDouble(balance);
    out.writeBoolean(explores());
    out.writeBoolean(hasDisplays);
  }

  @Override
  public void read(StateReader in) {
    rewards.read(in);
    sampler.read(in);
    audience.read(in);
    readSwitch(in);
  }

  @Override
  public void readVersion2(StateReader in) {
    rewards.read(in);
    sampler.readVersion2(in);
    readSwitch(in);
  }

  private void readSwitch(StateReader in) {
    balance = in.readDouble();
    playing = in.readBoolean() ? sampler : rewards;
    hasDisplays = in.readBoolean();
  }

  @Override
  public int[] readVersion1(StateReader in, long rounds, boolean wasSteady) {
    AutoVersion1 saved = new AutoVersion1(in, matroid, (FullRewards) rewards, wasSteady);
    if (saved.hadMostlyOutcomes(rounds)) {
      saved.seed(sampler);
      // As after a long run of outcomes.
      balance = 1 / (1 - KEPT);
      explore();
    }
    return saved.inUse;
  }

  @Override
  public long heapBytes() {
    return 100 + rewards.heapBytes() + sampler.heapBytes() + audience.heapBytes();
  }

  private boolean explores() {
    return playing.equals(sampler);
  }

  private void explore() {
    playing = sampler;
    sampler.refill();
  }

  /** Tells of a change to the parts that hold sets. The sampler falls back on the other's. */
  private void keepUp(Consumer<Chooser> change) {
    change.accept(rewards);
    if (explores()) {
      change.accept(sampler);
    }
  }

  private void countDisplay() {
    balance = KEPT * balance + 1;
    hasDisplays = true;
  }
}
