package dev.shortlist.matroid.internal;

import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Each group's best available items, kept without looking at the rest.
 *
 * <p>A group has a <em>floor</em>, and its leaders are exactly the items that rank at or above it,
 * by score and then by lower number. A score changes only when an event touches it, so the item
 * enters or leaves then, and the rest need no order at all: no heap, and no memory per item. Only
 * asking for more leaders than there are looks at the whole group.
 */
final class GroupLeaders implements Leaders {
  private static final int SPARE_LEADERS = 8;
  private static final int AMPLE_SUPPORT = 256;

  private final Quota matroid;
  private final IntArrayList[] leaders;
  private final double[] floorScores;
  private final int[] floorItems;
  // The groups whose lists have had items appended since they were last in rising order.
  private final BitSet unsorted = new BitSet();

  GroupLeaders(Quota matroid) {
    this.matroid = matroid;
    leaders = new IntArrayList[matroid.groups()];
    Arrays.setAll(leaders, group -> new IntArrayList());
    floorScores = new double[leaders.length];
    floorItems = new int[leaders.length];
  }

  @Override
  public int[] heaviestBase(double[] scores, double unit) {
    IntComparator bestFirst = (a, b) -> compare(b, a, scores);
    IntArrayList best = new IntArrayList();
    for (int group = 0; group < leaders.length; group++) {
      int places = matroid.quota(group);
      int leading = leaders[group].size();
      if (leading < places || leading > 2 * places + 16) {
        keep(group, places + places / 2 + 8, scores);
      }
      IntArrayList ranked = leaders[group].clone();
      ranked.unstableSort(bestFirst);
      best.addElements(best.size(), ranked.elements(), 0, places);
    }
    if (!matroid.isPartition()) {
      best.unstableSort(bestFirst);
      best.size(matroid.rank());
    }
    best.unstableSort(null);
    return best.toIntArray();
  }

  @Override
  public Point project(double[] scores, double unit, double rate, double[] thresholds) {
    double eta = rate / unit;
    int[] ends = new int[matroid.groups()];
    for (int group = 0; group < ends.length; group++) {
      int leading = leaders[group].size();
      if (leading < matroid.quota(group)) {
        keep(group, roomFor(matroid.quota(group)), scores);
      } else if (leading - leading / 5 > ample(group)) {
        // Items without a score cannot help the guarantee, so no more than an ample few take part.
        int scored = floorScores[group] > 0 ? leading : scored(group, scores);
        int wanted = Math.max(ample(group), scored);
        if (leading - leading / 5 > wanted) {
          keep(group, wanted, scores);
        }
      }
    }
    while (true) {
      int[] items = all(ends);
      double[] z = new double[items.length];
      for (int i = 0; i < z.length; i++) {
        z[i] = eta * scores[items[i]];
      }
      double[] y = matroid.projectAmong(z, ends, thresholds);
      if (!widen(scores, eta, thresholds)) {
        narrow(scores, y, ends);
        return Point.of(items, y, items.length);
      }
    }
  }

  @Override
  public double[] estimate(
      int[] items, double[] scores, double eta, double[] thresholds, Point last) {
    double[] y = new double[items.length];
    // All scores are read first, so that the processor waits for their cache misses together.
    for (int i = 0; i < y.length; i++) {
      y[i] = items[i] < 0 ? 0 : scores[items[i]];
    }
    for (int i = 0; i < y.length; i++) {
      boolean open = items[i] >= 0 && matroid.isAvailable(items[i]) && leads(items[i], y[i]);
      double free = open ? eta * y[i] - thresholds[matroid.groupOf(items[i])] : 0;
      y[i] = free <= 0 ? 0 : free >= 1 ? 1 : free;
    }
    return y;
  }

  @Override
  public void moved(int item, double before, double after) {
    boolean led = leads(item, before);
    if (led && !leads(item, after)) {
      update(item, after);
    } else if (!led) {
      joined(item, after);
    }
  }

  @Override
  public void joined(int item, double score) {
    if (leads(item, score) && matroid.isAvailable(item)) {
      leaders[matroid.groupOf(item)].add(item);
      unsorted.set(matroid.groupOf(item));
    }
  }

  @Override
  public int[] candidates(double[] scores) {
    for (int group = 0; group < leaders.length; group++) {
      if (leaders[group].size() < matroid.quota(group)) {
        keep(group, roomFor(matroid.quota(group)), scores);
      }
    }
    return all(new int[leaders.length]);
  }

  @Override
  public int[] watched() {
    return Arrays.stream(leaders).flatMapToInt(IntArrayList::intStream).toArray();
  }

  private IntArrayList sorted(int group) {
    if (unsorted.get(group)) {
      Arrays.sort(leaders[group].elements(), 0, leaders[group].size());
      unsorted.clear(group);
    }
    return leaders[group];
  }

  /** Returns how many of a group's leaders have a positive score. */
  private int scored(int group, double[] scores) {
    return (int) leaders[group].intStream().filter(item -> scores[item] > 0).count();
  }

  @Override
  public int cost() {
    int count = 0;
    for (IntArrayList list : leaders) {
      count += list.size();
    }
    return count;
  }

  /** Returns the leaders group after group, and fills in where each group ends. */
  private int[] all(int[] ends) {
    int[] all = new int[cost()];
    for (int group = 0, from = 0; group < leaders.length; from = ends[group++]) {
      sorted(group).getElements(0, all, from, leaders[group].size());
      ends[group] = from + leaders[group].size();
    }
    return all;
  }

  /** Returns whether the item leads with this score, if it is available. */
  private boolean leads(int item, double score) {
    int group = matroid.groupOf(item);
    return score > floorScores[group] || (score == floorScores[group] && item <= floorItems[group]);
  }

  @Override
  public void update(int item, double score) {
    IntArrayList list = sorted(matroid.groupOf(item));
    int position = Arrays.binarySearch(list.elements(), 0, list.size(), item);
    boolean leads = matroid.isAvailable(item) && leads(item, score);
    if (leads && position < 0) {
      list.add(-position - 1, item);
    } else if (!leads && position >= 0) {
      list.removeInt(position);
    }
  }

  @Override
  public void gather(double[] scores) {
    for (int group = 0; group < leaders.length; group++) {
      gather(group, scores);
    }
  }

  @Override
  public void reset(double[] scores) {
    for (int group = 0; group < leaders.length; group++) {
      floorScores[group] = Double.NEGATIVE_INFINITY;
      gather(group, scores);
    }
  }

  @Override
  public void rescale(double unit, double factor, double[] scores) {
    for (int group = 0; group < leaders.length; group++) {
      if (floorScores[group] != Double.NEGATIVE_INFINITY) {
        floorScores[group] = floorScores[group] / unit * factor;
      }
      // Rounding may have made ties.
      gather(group, scores);
    }
  }

  /** Makes the best {@code count} of a group its leaders, or all if it has no more. */
  private void keep(int group, int count, double[] scores) {
    IntArrayList list = leaders[group];
    if (count > list.size()) {
      floorScores[group] = Double.NEGATIVE_INFINITY;
      gather(group, scores);
    }
    if (count >= list.size()) {
      return;
    }
    IntHeapPriorityQueue best =
        new IntHeapPriorityQueue(count + 1, (a, b) -> compare(a, b, scores));
    for (int i = 0; i < list.size(); i++) {
      int item = list.getInt(i);
      if (best.size() < count) {
        best.enqueue(item);
      } else if (compare(item, best.firstInt(), scores) > 0) {
        best.enqueue(item);
        best.dequeueInt();
      }
    }
    floorItems[group] = best.firstInt();
    floorScores[group] = scores[best.firstInt()];
    list.removeIf((int item) -> !leads(item, scores[item]));
    list.trim(4 * count);
  }

  @Override
  public void write(StateWriter out) {
    out.writeDoubles(floorScores, floorScores.length);
    out.writeInts(floorItems, floorItems.length);
  }

  @Override
  public void read(StateReader in, double[] scores) {
    System.arraycopy(in.readDoubles(), 0, floorScores, 0, floorScores.length);
    System.arraycopy(in.readInts(), 0, floorItems, 0, floorItems.length);
    for (int group = 0; group < leaders.length; group++) {
      gather(group, scores);
      leaders[group].trim();
    }
  }

  @Override
  public long heapBytes() {
    return 64 + 300L * leaders.length + 16L * matroid.rank();
  }

  /** Orders items from worst to best. */
  private static int compare(int a, int b, double[] scores) {
    return scores[a] < scores[b] ? -1 : scores[a] > scores[b] ? 1 : Integer.compare(b, a);
  }

  private void gather(int group, double[] scores) {
    IntArrayList list = leaders[group];
    list.clear();
    for (int i = 0; i < matroid.sizeOf(group); i++) {
      int item = matroid.member(group, i);
      if (leads(item, scores[item]) && matroid.isAvailable(item)) {
        list.add(item);
      }
    }
  }

  /** Fetches more leaders wherever an item below the floor might have a share. */
  private boolean widen(double[] scores, double eta, double[] thresholds) {
    boolean widened = false;
    for (int group = 0; group < leaders.length; group++) {
      int leading = leaders[group].size();
      int most =
          Math.min(
              floorScores[group] > 0 ? Integer.MAX_VALUE : ample(group),
              matroid.availableIn(group));
      if (leading < most && eta * floorScores[group] > thresholds[group]) {
        keep(group, Math.min(most, 2 * leading + SPARE_LEADERS), scores);
        widened = true;
      }
    }
    return widened;
  }

  private void narrow(double[] scores, double[] y, int[] ends) {
    for (int group = 0, from = 0; group < ends.length; from = ends[group++]) {
      int support = 0;
      for (int i = from; i < ends[group]; i++) {
        support += y[i] > 0 ? 1 : 0;
      }
      int wanted = roomFor(Math.max(support, matroid.quota(group)));
      if (ends[group] - from > wanted + wanted / 2) {
        keep(group, wanted, scores);
      }
    }
  }

  private int ample(int group) {
    return Math.max(AMPLE_SUPPORT, 4 * matroid.quota(group));
  }

  private static int roomFor(int support) {
    return 2 * support + SPARE_LEADERS;
  }
}
