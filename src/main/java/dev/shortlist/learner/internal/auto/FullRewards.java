package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.baseline.RandomChoice;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@link Auto} that learns from rewards, which tell what any set would have earned.
 *
 * <p>The {@link Panel} is the favourite. Under a rounding with fresh draws its y is played, and
 * under a steady one the set that follows that y. A trusted {@link Forecast} takes its place for a
 * round. Neither has a guarantee of its own; the {@link Guard} gives them one.
 */
final class FullRewards implements RewardsPart {

  private final Matroid matroid;
  private final Coins coins;
  // Only a steady set can be judged late, so with a lag it is the favourite under any rounding.
  private final boolean steadyRounding;
  private final int lag;
  final Guard guard;
  final Panel panel;
  final Forecast forecast;
  private final Learner even;
  // Whether the panel has its first sets, which are an even draw.
  private boolean started;
  // Whether nothing has been learned yet, so that all sets are still equally likely.
  private boolean untaught = true;
  // The rank when the sets were last filled. An open catalogue's rises as items join.
  private int filledRank;
  private boolean playedSteadySet;

  FullRewards(Matroid matroid, Coins coins, boolean steadyRounding, int lag) {
    this.matroid = matroid;
    this.coins = coins;
    this.steadyRounding = steadyRounding || lag > 0;
    this.lag = lag;
    guard = new Guard(matroid, lag);
    panel = new Panel(matroid, guard::reserve, lag);
    forecast = new Forecast(matroid);
    even = new RandomChoice(matroid, coins.fork("first"));
    filledRank = matroid.rank();
    started = filledRank == 0;
  }

  @Override
  public Point point() {
    return isEven() ? even.point() : played();
  }

  @Override
  public double probability(int item) {
    return isEven()
        ? even.probability(item)
        : playsSteadySet() ? (holds(item) ? 1 : 0) : played().get(item);
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    // Draws the first sets now. Else a save would, and saving would change later decisions.
    panel();
    return isEven() && !steadyRounding
        ? even.choose(rounding, round)
        : playsSteadySet() ? panel().vertex().items() : rounding.apply(played());
  }

  @Override
  public @Nullable Moves moves() {
    int[] moves = panel().steady().takeMoves();
    boolean playedBefore = playedSteadySet;
    playedSteadySet = playsSteadySet() && !isEven();
    return playedBefore && playedSteadySet && moves != null
        ? new Moves(moves, this::holds, Double.NaN)
        : null;
  }

  @Override
  public void learn(Reward reward) {
    double steadyEarns = panel().learn(reward);
    double floor =
        steadyRounding
            ? steadyEarns
            : reward.floor((isEven() ? even.point() : panel.mixture()).at(reward.items()));
    guard.learn(reward, forecast.earn(reward, floor));
  }

  @Override
  public IntToDoubleFunction merits() {
    return panel()::merit;
  }

  @Override
  public boolean isTaught() {
    return panel().hasLearned();
  }

  @Override
  public void forgetMoves() {
    playedSteadySet = false;
  }

  @Override
  public int[] watched() {
    return guard.watched();
  }

  @Override
  public int places() {
    return matroid.rank();
  }

  @Override
  public int[] anyBase() {
    return panel().vertex().items();
  }

  @Override
  public void endRound() {
    untaught &= !panel().hasNews();
    if (lag > 0 || panel.hasNews() || filledRank != matroid.rank() || guard.hasNewcomers()) {
      guard.endRound(panel.kept());
    }
    panel.endRound();
    forecast.endRound();
    filledRank = matroid.rank();
  }

  @Override
  public void predict(Reward prediction) {
    refill();
    // A set for the next round would come too late.
    if (lag == 0) {
      forecast.predict(prediction, favourite());
    }
  }

  @Override
  public void grow() {
    untaught = false;
    guard.grow();
  }

  @Override
  public void refill() {
    if (filledRank != matroid.rank()) {
      matroidChanged();
    }
  }

  @Override
  public void availabilityChanged(int[] items) {
    if (items.length > 0 || filledRank != matroid.rank()) {
      matroidChanged(items);
    }
  }

  @Override
  public void start(int[] set) {
    untaught = false;
    guard.start(set);
    panel().start(set);
  }

  @Override
  public double[] promise() {
    return panel().promise();
  }

  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    FullRewards from = (FullRewards) former;
    guard.inherit(from.guard, formerNumbers);
    panel.inherit(from.panel(), formerNumbers);
    forecast.inherit(from.forecast);
    started = true;
    // The steady set stays as it was, so the new catalogue's sets are not equally likely.
    untaught = from.untaught && !steadyRounding;
  }

  @Override
  public int[] forecastItems() {
    return forecast.items();
  }

  @Override
  public void inheritForecast(Learner former, int[] formerNumbers) {
    int[] set = ((FullRewards) former).forecastItems();
    forecast.adopt(
        IntStream.range(0, formerNumbers.length)
            .filter(item -> Arrays.binarySearch(set, formerNumbers[item]) >= 0)
            .toArray(),
        favourite());
  }

  @Override
  public void write(StateWriter out) {
    panel().write(out);
    guard.write(out);
    forecast.write(out);
    out.writeBoolean(untaught);
    out.writeInt(filledRank);
  }

  @Override
  public void read(StateReader in) {
    panel.read(in);
    guard.read(in);
    forecast.read(in);
    untaught = in.readBoolean();
    filledRank = in.readInt();
    started = true;
  }

  /** Goes on after {@link AutoVersion1} has filled its parts. */
  void resume() {
    started = true;
    untaught = false;
    // The rank may have grown within a batch.
    filledRank = -1;
  }

  @Override
  public long heapBytes() {
    return 400 + panel.heapBytes() + guard.heapBytes();
  }

  private void matroidChanged(int... items) {
    untaught &= !steadyRounding;
    even.availabilityChanged(items);
    guard.matroidChanged(items);
    panel().availabilityChanged(items);
    filledRank = matroid.rank();
    if (forecast.isPending()) {
      forecast.adopt(forecast.items(), favourite());
    }
  }

  /** Returns the panel, whose first sets are drawn only if nothing is read or inherited before. */
  private Panel panel() {
    if (!started) {
      started = true;
      panel.begin(even.choose(y -> matroid.roundByPipage(y, coins.fork("first")), 0));
    }
    return panel;
  }

  private boolean holds(int item) {
    return panel().steady().holds(item);
  }

  private boolean isEven() {
    return untaught && forecast.trusted() == null && !guard.intervenes();
  }

  private boolean playsSteadySet() {
    return steadyRounding && forecast.trusted() == null && !guard.intervenes();
  }

  private Point favourite() {
    return steadyRounding ? panel().vertex() : panel().mixture();
  }

  private Point played() {
    Point forecastSet = forecast.trusted();
    return guard.intervenes() ? guard.point() : forecastSet != null ? forecastSet : favourite();
  }
}
