package dev.shortlist.learner.internal.paper;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Outcome;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learning from the shown set's total alone (the paper's Algorithm 5).
 *
 * <p>One round in each window plays a {@link Probe}, whose set is often smaller than a base, and
 * only that round's outcome teaches. The other rounds round the centre's marginals, raised to the
 * base polytope. An item that is not available is picked as ever, and then left out.
 */
public final class Liraoco implements Chooser {
  private static final int MAX_AWAITED = 1024;
  private static final int MAX_AWAITED_COORDINATES = 1 << 20;

  private final Quota matroid;
  private final Lifting lifting;
  private final Explorer explorer;
  private final Coins coins;
  private final int window;
  // The directions of the latest probes that no outcome has answered yet, by round.
  private final NavigableMap<Long, double[]> awaited = new TreeMap<>();
  private long round;
  private Point played = Point.ZERO;
  private int @Nullable [] probed;

  public Liraoco(
      Quota matroid, Function<Lifting, Explorer> explorer, Coins coins, int window, long round) {
    this.matroid = matroid;
    this.lifting = new Lifting(matroid);
    this.explorer = explorer.apply(lifting);
    this.coins = coins;
    this.window = window;
    this.round = round;
    plan();
  }

  @Override
  public Point point() {
    return played;
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    return probed != null ? probed : rounding.apply(played);
  }

  /** Takes from a whole reward only what the shown set earned. */
  @Override
  public void learn(Reward reward) {
    if (probed != null) {
      answer(round, reward.value(Point.vertex(probed).at(reward.items())));
    }
  }

  @Override
  public void observe(Outcome outcome) {
    answer(outcome.round(), outcome.total());
  }

  @Override
  public void endRound() {
    round++;
    plan();
  }

  @Override
  public void grow() {
    throw new IllegalStateException("liraoco's catalogue is closed");
  }

  @Override
  public void availabilityChanged(int[] items) {
    plan();
  }

  @Override
  public void refill() {
    plan();
  }

  @Override
  public void start(int[] set) {
    throw new IllegalArgumentException("liraoco starts from the centre");
  }

  @Override
  public double[] promise() {
    return lifting.marginals(explorer.centre());
  }

  /** The lifted coordinates carry over only where the groups and the kind of explorer stay. */
  @Override
  public void inherit(Learner former, int[] formerNumbers) {
    Liraoco from = (Liraoco) former;
    if (lifting.isSame(from.lifting)
        && Arrays.equals(formerNumbers, IntStream.range(0, formerNumbers.length).toArray())) {
      explorer.inherit(from.explorer);
      awaited.putAll(from.awaited);
      plan();
    }
  }

  @Override
  public void write(StateWriter out) {
    explorer.write(out);
    out.writeLong(round);
    out.writeInt(awaited.size());
    awaited.forEach(
        (probeRound, direction) -> {
          out.writeLong(probeRound);
          out.writeDoubles(direction, direction.length);
        });
    played.write(out);
    out.writeBoolean(probed != null);
    if (probed != null) {
      out.writeInts(probed, probed.length);
    }
  }

  @Override
  public void read(StateReader in) {
    explorer.read(in);
    round = in.readLong();
    awaited.clear();
    for (int left = in.readInt(); left > 0; left--) {
      awaited.put(in.readLong(), in.readDoubles());
    }
    played = Point.read(in);
    probed = in.readBoolean() ? in.readInts() : null;
  }

  @Override
  public long heapBytes() {
    return (8L + awaited.size()) * (64 + 8L * lifting.dimension());
  }

  private void answer(long probeRound, double earned) {
    double[] direction = awaited.remove(probeRound);
    if (direction != null) {
      explorer.step(Arrays.stream(direction).map(x -> earned * x).toArray());
    }
  }

  private void plan() {
    Coins fresh = coins.fork((round - 1) / window);
    if (fresh.nextInt(window) != (round - 1) % window || lifting.dimension() == 0) {
      probed = null;
      played = Point.of(matroid.project(promise()));
      return;
    }
    Probe probe = new Probe(lifting, explorer, fresh);
    probed = Arrays.stream(lifting.draw(probe.point, fresh)).filter(matroid::isAvailable).toArray();
    double[] marginals = lifting.marginals(probe.point);
    Arrays.setAll(marginals, item -> matroid.isAvailable(item) ? marginals[item] : 0);
    played = Point.of(marginals);
    awaited.put(round, probe.direction);
    if (awaited.size() > Math.min(MAX_AWAITED, MAX_AWAITED_COORDINATES / lifting.dimension())) {
      awaited.pollFirstEntry();
    }
  }
}
