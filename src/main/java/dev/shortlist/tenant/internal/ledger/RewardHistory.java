package dev.shortlist.tenant.internal.ledger;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a tenant has earned over its life, in a bounded number of points. Each covers the same
 * number of rounds, but for the newest. When there are too many, neighbours are joined. All that is
 * added goes to the newest point, so a late click counts where it arrives.
 */
public final class RewardHistory {
  private static final int MOST_POINTS = 128;
  // The series: all that was earned, and then the visits and the earnings of each arm.
  private static final int ALL = 0;
  private static final int SHORTLIST = 1;
  private static final int HOLDOUT = 3;

  // Each is only as long as it was added to.
  private final double[][] series = {{}, {}, {}, {}, {}};
  private long firstRound;
  private long rounds;
  private long width = 1;

  /**
   * Some rounds.
   *
   * @param round the last of them
   * @param reward what they earned a round
   * @param shortlist what that arm earned a visit, or null if it had none
   */
  public record Point(
      long round,
      long rounds,
      double reward,
      @Nullable Double shortlist,
      @Nullable Double holdout) {}

  /** Moves on to a round that has begun. */
  public void reach(long round) {
    firstRound = rounds == 0 ? round : firstRound;
    rounds = Math.max(rounds, round - firstRound + 1);
    for (; size() > MOST_POINTS; width *= 2) {
      Arrays.setAll(series, which -> joined(series[which]));
    }
  }

  public void addEarned(double value) {
    add(ALL, value);
  }

  void addEarned(boolean isHeldOut, double value) {
    add((isHeldOut ? HOLDOUT : SHORTLIST) + 1, value);
  }

  void addVisit(boolean isHeldOut) {
    add(isHeldOut ? HOLDOUT : SHORTLIST, 1);
  }

  public List<Point> points() {
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      long end = Math.min(rounds, (i + 1) * width);
      long length = end - i * width;
      points.add(
          new Point(
              firstRound + end - 1,
              length,
              at(series[ALL], i) / length,
              perVisit(SHORTLIST, i),
              perVisit(HOLDOUT, i)));
    }
    return points;
  }

  /** Returns how many rounds it covers. */
  public long rounds() {
    return rounds;
  }

  /** Writes what has changed since it covered so many rounds. */
  public void write(long knownRounds, StateWriter out) {
    boolean wasJoined = width > 1 && knownRounds <= width / 2 * MOST_POINTS;
    int from = wasJoined ? 0 : (int) (Math.max(0, knownRounds - 1) / width);
    out.writeLong(firstRound);
    out.writeLong(rounds);
    out.writeLong(width);
    out.writeInt(from);
    for (double[] values : series) {
      double[] tail = Arrays.copyOfRange(values, Math.min(from, values.length), values.length);
      out.writeDoubles(tail, tail.length);
    }
  }

  /** Reads what was written for the rounds that it covers. */
  public void read(StateReader in) {
    firstRound = in.readLong();
    rounds = in.readLong();
    width = in.readLong();
    int from = in.readInt();
    for (int i = 0; i < series.length; i++) {
      double[] tail = in.readDoubles();
      if (tail.length > 0) {
        series[i] = Arrays.copyOf(series[i], from + tail.length);
        System.arraycopy(tail, 0, series[i], from, tail.length);
      }
    }
  }

  public long heapBytes() {
    return 160 + 8L * Arrays.stream(series).mapToInt(values -> values.length).sum();
  }

  private int size() {
    return (int) ((rounds + width - 1) / width);
  }

  private void add(int which, double value) {
    if (value > 0) {
      int size = size();
      if (series[which].length < size) {
        series[which] = Arrays.copyOf(series[which], size);
      }
      series[which][size - 1] += value;
    }
  }

  private @Nullable Double perVisit(int arm, int point) {
    double visits = at(series[arm], point);
    return visits == 0 ? null : at(series[arm + 1], point) / visits;
  }

  private static double[] joined(double[] values) {
    double[] joined = new double[(values.length + 1) / 2];
    Arrays.setAll(joined, i -> values[2 * i] + at(values, 2 * i + 1));
    return joined;
  }

  private static double at(double[] values, int point) {
    return point < values.length ? values[point] : 0;
  }
}
