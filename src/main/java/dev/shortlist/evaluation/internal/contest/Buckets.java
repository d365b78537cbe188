package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.tenant.History;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** At most 500 spans of whole rounds, of about equal length. */
public final class Buckets {
  private static final int MOST = 500;

  private final History history;
  private final int count;

  public Buckets(History history) {
    this.history = history;
    count = Math.min(MOST, history.rounds());
  }

  public int count() {
    return count;
  }

  /** Returns the bucket of the reward with this index. */
  public int of(int reward) {
    return (int) (((long) history.roundOf(reward) * count - 1) / history.rounds());
  }

  /** Returns a bucket's last round, or 0 for the bucket before the first. */
  public int end(int bucket) {
    return (int) ((bucket + 1L) * history.rounds() / count);
  }

  /** Turns amounts by bucket into running totals. */
  public static double[] cumulative(double[] amounts) {
    double[] totals = amounts.clone();
    for (int i = 1; i < totals.length; i++) {
      totals[i] += totals[i - 1];
    }
    return totals;
  }

  public List<Double> curve(IntToDoubleFunction point) {
    return IntStream.range(0, count).mapToDouble(point).boxed().toList();
  }
}
