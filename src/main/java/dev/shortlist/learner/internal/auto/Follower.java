package dev.shortlist.learner.internal.auto;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.Base;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Follows the leader under one {@link Memory}: it holds the set of the items with the highest
 * scores, where a score is the fading sum of what an item would have added to that set.
 *
 * <p>Gains are measured at a smoothed set, y = clip(½ + η · (score − threshold)), as
 * follow-the-regularized-leader would play it. Members and outsiders near the threshold are then
 * judged alike, and two items that overlap share their credit.
 */
final class Follower extends HeldSet {
  // η as a multiple of the rate that follow-the-regularized-leader would take. A higher one
  // measures gains nearer to the set itself: more exactly, but with more noise near the threshold.
  private static final double SHARPNESS = 4;
  private static final long UNKNOWN = -1;
  private static final int IN_WINDOW = 1 << Memory.COUNT;

  /** The flags above this one are free for other uses. */
  static final int LAST_FLAG = IN_WINDOW;

  final Memory memory;
  private final int column;
  private final IntConsumer onLeaving;
  private final boolean hasQuotas;
  private final Fading fading = new Fading();
  // The newest arrivals, oldest first.
  private final IntLinkedOpenHashSet window = new IntLinkedOpenHashSet(0);
  // The fading sum of the gains' squared norms.
  private double squares;
  // Under a plain size all outsiders compete with the same member, so its weight is cached as bar.
  private final boolean hasOneBar;
  private long bar = UNKNOWN;

  Follower(Matroid matroid, ScoreTable table, int column, IntConsumer onLeaving) {
    super(matroid, table, 1 << column);
    this.memory = Memory.ALL.get(column);
    this.column = column;
    this.onLeaving = onLeaving;
    hasQuotas = matroid.quotas().isPresent();
    hasOneBar = hasQuotas && matroid.groups() == 1;
  }

  @Override
  public long weight(int item) {
    int row = table.find(item);
    return memory.window() > 0 && (table.flags(row) & IN_WINDOW) != 0 ? Base.PINNED : score(row);
  }

  @Override
  public void setHeld(int item, boolean held) {
    super.setHeld(item, held);
    bar = UNKNOWN;
    if (!held) {
      if (window.remove(item)) {
        table.mark(item, IN_WINDOW, false);
      }
      onLeaving.accept(item);
    }
  }

  long score(int row) {
    return table.get(row, column);
  }

  /** Returns an item's score, in the rewards' own unit. */
  double worth(int item) {
    return worthAt(table.find(item));
  }

  double worthAt(int row) {
    return fading.value(score(row));
  }

  /**
   * Fills {@code y} with the smoothed set, and {@code gains} with what each of a reward's items
   * adds to it.
   */
  void gains(Reward reward, int[] rows, int[] flags, double[] y, double[] gains) {
    int[] items = reward.items();
    double eta = squares == 0 ? 0 : SHARPNESS * Math.sqrt(matroid.rank()) / Math.sqrt(squares);
    double slope = eta / fading.unit();
    double threshold = -1;
    for (int i = 0, group = -1; i < y.length; i++) {
      long score = score(rows[i]);
      double share = (flags[i] & flag) == 0 ? 0 : 1;
      if (score != 0 && eta > 0 && matroid.isAvailable(items[i])) {
        if (group != matroid.groupOf(items[i])) {
          group = matroid.groupOf(items[i]);
          long toBeat = threshold(items[i]);
          threshold = toBeat == Base.PINNED ? -1 : fading.inUnits(toBeat);
        }
        if (threshold >= 0) {
          double free = 0.5 + slope * (fading.inUnits(score) - threshold);
          share = free <= 0 ? 0 : free >= 1 ? 1 : free;
        }
      }
      y[i] = share * memory.presence();
    }
    Arrays.fill(gains, 0);
    reward.expected(y, gains);
  }

  void add(int[] rows, double[] gains) {
    for (int i = 0; i < rows.length; i++) {
      if (gains[i] > 0 && rows[i] != 0) {
        long score = score(rows[i]);
        bar = score == bar ? UNKNOWN : bar;
        table.set(rows[i], column, fading.add(score, gains[i]));
        squares += gains[i] * gains[i];
      }
    }
  }

  /** Divides all scores by a number from 1. */
  void fade(double divisor) {
    fading.fade(divisor);
    squares /= divisor;
  }

  /** Adds to {@code named} only those outsiders whose score now beats a member's. */
  void nameContenders(int[] items, int[] rows, int[] flags, Named named) {
    long toBeat = 0;
    for (int i = 0, group = -1; i < rows.length; i++) {
      if (items[i] != Reward.UNKNOWN && group != matroid.groupOf(items[i])) {
        group = matroid.groupOf(items[i]);
        toBeat = toBeat(items[i]);
      }
      if (((flags[i] & flag) == 0 ? score(rows[i]) : 0) > Math.max(0, toBeat)) {
        named.add(items[i], 0);
      }
    }
  }

  /** Lets the named items compete for a place. No other outsider can have overtaken a member. */
  void consider(Named named) {
    // On other constraints each admission would cost a run of the greedy algorithm.
    int arrivals = hasQuotas ? (int) (memory.window() * matroid.rank()) : 0;
    int group = -1;
    long toBeat = 0;
    for (int i = 0; i < named.size(); i++) {
      int item = named.item(i);
      int row = table.find(item);
      if ((table.flags(row) & flag) != 0) {
        continue;
      }
      // Only the last few items enter the window: they would push out the earlier ones anyway.
      if (i >= named.size() - arrivals) {
        settleBids();
        admitToWindow(item, arrivals);
        continue;
      }
      // Any score at all beats a member that has never had one.
      long bid = memory.patient() ? Math.max(named.before(i), Math.min(1, score(row))) : score(row);
      if (group != matroid.groupOf(item)) {
        group = matroid.groupOf(item);
        toBeat = toBeat(item);
      }
      if (bid > toBeat) {
        bid(item, bid);
      }
    }
    settleBids();
  }

  /** Takes in a set, level with the best member. */
  void start(int[] set) {
    long best =
        Arrays.stream(base.items()).mapToLong(item -> score(table.find(item))).max().orElse(0);
    force(set);
    for (int item : set) {
      table.set(table.open(item), column, Math.max(best, score(table.find(item))));
    }
    bar = UNKNOWN;
  }

  /** Takes over another follower's clock and members. Its scores are in the table already. */
  void inherit(Follower former, IntUnaryOperator newNumber) {
    fading.copy(former.fading);
    squares = former.squares;
    fill(Arrays.stream(former.base.items()).map(newNumber).toArray());
    former.window.intStream().map(newNumber).filter(this::holds).forEach(this::pin);
  }

  /** Starts from these sums of gains, and the sum of their squares. */
  void seed(int[] rows, double[] sums, double squared) {
    add(rows, sums);
    squares = squared;
  }

  void write(StateWriter out) {
    fading.write(out);
    out.writeDouble(squares);
    out.writeInts(base.items());
    out.writeInts(window.toIntArray());
  }

  void read(StateReader in) {
    fading.read(in);
    squares = in.readDouble();
    fill(in.readInts());
    Arrays.stream(in.readInts()).forEach(this::pin);
  }

  private long toBeat(int item) {
    return base.mayHaveRoomFor(item) ? -1 : threshold(item);
  }

  private long threshold(int item) {
    if (bar == UNKNOWN || !hasOneBar) {
      bar = base.threshold(item);
    }
    return bar;
  }

  /** The oldest arrival loses its protection, and the lightest member makes way. */
  private void admitToWindow(int item, int arrivals) {
    while (window.size() >= arrivals) {
      int oldest = window.removeFirstInt();
      table.mark(oldest, IN_WINDOW, false);
      base.lowered(oldest);
      bar = UNKNOWN;
    }
    bid(item, Base.PINNED - 1);
    settleBids();
    if (holds(item)) {
      pin(item);
    }
  }

  private void pin(int item) {
    window.add(item);
    table.mark(item, IN_WINDOW, true);
    bar = UNKNOWN;
  }
}
