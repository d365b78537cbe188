package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;

/** What a {@link Packer} knows of each item: a score for each follower, and which sets hold it. */
final class ItemRows {
  private static final long BARRED = -1;

  private final Knapsack knapsack;
  private final int columns;
  private int count;
  private long[] scores = {};
  private char[] flags = {};
  // As the sets know them, which is until they hear of a change.
  private long[] units = {};
  private double[] perShare = {};

  ItemRows(Knapsack knapsack, int columns) {
    this.knapsack = knapsack;
    this.columns = columns;
  }

  int size() {
    return count;
  }

  /** Adds the rows of the items that have joined. */
  void grow() {
    int items = knapsack.matroid().items();
    if (items > flags.length) {
      int room = count == 0 ? items : items + items / 4 + 8;
      scores = Arrays.copyOf(scores, room * columns);
      flags = Arrays.copyOf(flags, room);
      units = Arrays.copyOf(units, room);
      perShare = Arrays.copyOf(perShare, room);
    }
    for (; count < items; count++) {
      refresh(count);
    }
  }

  /** Reads an item's cost and availability again. No set may hold it meanwhile. */
  void refresh(int item) {
    units[item] = knapsack.admits(item) ? knapsack.units(item) : BARRED;
    perShare[item] = 1 / knapsack.share(item);
  }

  boolean isAdmitted(int item) {
    return units[item] != BARRED;
  }

  long units(int item) {
    return units[item];
  }

  double perShare(int item) {
    return perShare[item];
  }

  long score(int item, int column) {
    return scores[item * columns + column];
  }

  void setScore(int item, int column, long score) {
    scores[item * columns + column] = score;
  }

  int flags(int item) {
    return flags[item];
  }

  void flip(int item, int flag) {
    flags[item] = (char) (flags[item] ^ flag);
  }

  void copyScores(int item, ItemRows former, int formerItem) {
    System.arraycopy(former.scores, formerItem * columns, scores, item * columns, columns);
  }

  /** Writes the scores. The sets write their own items. */
  void write(StateWriter out) {
    out.writeLongs(scores, count * columns);
  }

  void read(StateReader in) {
    long[] read = in.readLongs();
    System.arraycopy(read, 0, scores, 0, read.length);
  }

  long heapBytes() {
    return 100 + (18L + 8L * columns) * flags.length;
  }
}
