package dev.shortlist.learner.internal.auto;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.Base;
import dev.shortlist.reward.Reward;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** A base whose membership is a flag in the {@link ScoreTable}. */
abstract class HeldSet implements Base.Members {
  final Matroid matroid;
  final ScoreTable table;
  final Base base;
  final int flag;
  private final IntArrayList offered = new IntArrayList();
  private final LongArrayList bids = new LongArrayList();

  HeldSet(Matroid matroid, ScoreTable table, int flag) {
    this.matroid = matroid;
    this.table = table;
    this.flag = flag;
    base = Base.of(matroid, this);
  }

  @Override
  public final boolean holds(int item) {
    return table.has(item, flag);
  }

  @Override
  public void setHeld(int item, boolean held) {
    table.hold(item, flag, held);
  }

  final boolean isFull() {
    return base.size() == matroid.rank();
  }

  /** Notes an outsider's bid, for {@link #settleBids}. */
  final void bid(int item, long bid) {
    offered.add(item);
    bids.add(bid);
  }

  /** Offers the outsiders that have bid, the highest bid first, and of equal bids the earlier. */
  final void settleBids() {
    if (offered.isEmpty()) {
      return;
    }
    it.unimi.dsi.fastutil.Arrays.mergeSort(
        0,
        offered.size(),
        (a, b) -> Long.compare(bids.getLong(b), bids.getLong(a)),
        (a, b) -> {
          offered.set(a, offered.set(b, offered.getInt(a)));
          bids.set(a, bids.set(b, bids.getLong(a)));
        });
    base.offer(offered, bids);
    offered.clear();
    offered.trim(64);
    bids.clear();
    bids.trim(64);
  }

  /** Fills free places with the heaviest of these items, and moves no member. */
  final void fill(int[] items) {
    if (!isFull()) {
      int[] fitting =
          Arrays.stream(items)
              .filter(item -> item != Reward.UNKNOWN && !holds(item) && base.mayHaveRoomFor(item))
              .toArray();
      IntArrays.mergeSort(fitting, (a, b) -> Long.compare(weight(b), weight(a)));
      Arrays.stream(fitting).forEach(item -> bid(item, Base.FREE_PLACE));
      settleBids();
    }
  }

  /** Makes these items members, and keeps as many of the heaviest others as still fit. */
  final void force(int[] set) {
    int[] before = base.items();
    Arrays.stream(before).forEach(base::remove);
    fill(set);
    fill(before);
  }

  final void drop(int item) {
    if (holds(item)) {
      base.remove(item);
    }
  }

  /** Fills {@code x} with 1 for each item whose flags have this one, and 0 for the others. */
  static double[] indicator(int[] flags, int flag, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (flags[i] & flag) == 0 ? 0 : 1;
    }
    return x;
  }
}
