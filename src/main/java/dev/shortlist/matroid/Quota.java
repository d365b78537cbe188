package dev.shortlist.matroid;

import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * So many items in all, and at most so many from each of some disjoint groups.
 *
 * <p>One group gives the uniform matroid, and a total that never binds gives the partition matroid.
 * Projections are exact and take linear time: each group is lowered to its own limit, and then all
 * together to the total. The ground set can grow.
 */
public final class Quota implements Matroid {
  /** A size that never binds. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  // Bases times rank, which is what merging whole bases costs.
  private static final long MAX_MERGE_WORK = 1_000_000;

  private final int total;
  private final int[] limits;
  private final int[] available;
  private final BitSet excluded = new BitSet();
  // These two are left empty while there is one group.
  private final IntArrayList groupOf = new IntArrayList();
  private final IntArrayList[] members;
  private int items;
  private int room;

  /** Creates a matroid with no items yet. */
  public Quota(int total, int... limits) {
    if (total < 0 || Arrays.stream(limits).anyMatch(limit -> limit < 0)) {
      throw new IllegalArgumentException("Sizes must not be negative");
    }
    this.total = total;
    this.limits = limits.clone();
    this.available = new int[limits.length];
    members = new IntArrayList[limits.length];
    Arrays.setAll(members, group -> new IntArrayList());
  }

  /** Returns the matroid whose bases are any {@code size} of the items. */
  public static Quota uniform(int items, int size) {
    Quota quota = new Quota(size, size);
    for (int item = 0; item < items; item++) {
      quota.add(0);
    }
    return quota;
  }

  /** Returns a matroid as a partition, if it is one whatever items join. */
  public static Optional<Quota> asPartition(Matroid matroid) {
    return matroid instanceof Quota quota && quota.staysPartition()
        ? Optional.of(quota)
        : Optional.empty();
  }

  @Override
  public void add(int group) {
    count(group, 1);
    if (limits.length > 1) {
      groupOf.add(group);
      members[group].add(items);
    }
    items++;
  }

  @Override
  public int groups() {
    return limits.length;
  }

  @Override
  public int groupOf(int item) {
    return limits.length == 1 ? 0 : groupOf.getInt(item);
  }

  /** Returns the number of a group's items. */
  public int sizeOf(int group) {
    return limits.length == 1 ? items : members[group].size();
  }

  /** Returns a group's i-th item, in rising order. */
  public int member(int group, int i) {
    return limits.length == 1 ? i : members[group].getInt(i);
  }

  /** Returns the most that a base could take from a group, however many items it had. */
  public int limit(int group) {
    return Math.min(total, limits[group]);
  }

  /** Returns the rank that the matroid reaches with enough items in every group. */
  public int largestRank() {
    return (int) Math.min(total, Arrays.stream(limits).asLongStream().sum());
  }

  /** Returns whether {@link #isPartition} holds whatever items join. */
  public boolean staysPartition() {
    return total == UNLIMITED
        || IntStream.range(0, limits.length).mapToLong(this::limit).sum() <= total;
  }

  @Override
  public int availableIn(int group) {
    return available[group];
  }

  /** Returns the most that a base takes from a group. */
  public int quota(int group) {
    return Math.min(limit(group), available[group]);
  }

  /** Returns whether every base takes its full quota from every group. */
  public boolean isPartition() {
    return room <= total;
  }

  @Override
  public int items() {
    return items;
  }

  @Override
  public int rank() {
    return Math.min(total, room);
  }

  @Override
  public boolean isAvailable(int item) {
    return !excluded.get(item);
  }

  @Override
  public void setAvailable(int item, boolean isAvailable) {
    if (isAvailable != isAvailable(item)) {
      excluded.set(item, !isAvailable);
      count(groupOf(item), isAvailable ? 1 : -1);
    }
  }

  @Override
  public boolean isIndependent(int[] set) {
    int[] taken = new int[limits.length];
    for (int item : set) {
      int group = groupOf(item);
      if (!isAvailable(item) || ++taken[group] > limits[group]) {
        return false;
      }
    }
    return set.length <= total;
  }

  @Override
  public int[] heaviestBase(double[] weights) {
    int[] order = IntStream.range(0, items).filter(this::isAvailable).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(weights[b] + 0.0, weights[a] + 0.0));
    int[] taken = new int[limits.length];
    int[] base = new int[rank()];
    for (int i = 0, size = 0; size < base.length; i++) {
      int group = groupOf(order[i]);
      if (taken[group]++ < limits[group]) {
        base[size++] = order[i];
      }
    }
    Arrays.sort(base);
    return base;
  }

  @Override
  public double[] project(double[] z) {
    return projectAll(z, Waterfill.EUCLIDEAN);
  }

  @Override
  public double[] projectEntropy(double[] logs, double gamma) {
    return projectAll(logs, Waterfill.entropic(gamma));
  }

  /**
   * Projects onto the face of a few candidates, at a cost free of the number of items.
   *
   * @param z the candidates' coordinates, group after group, at least the quota from each
   * @param ends where each group ends in z
   * @param thresholds receives each group's τ, at or below which a coordinate projects to 0. What
   *     it holds before is tried first, and so decides the last bits of y
   */
  public double[] projectAmong(double[] z, int[] ends, double[] thresholds) {
    return fill(z, ends, thresholds, Waterfill.EUCLIDEAN, true);
  }

  @Override
  public Decomposition decompose(Point y) {
    return new SlidingBases(new Shares(this, y));
  }

  @Override
  public int[] merge(int[] first, int[] second, double keep, Coins coins) {
    IntArrayList merged = new IntArrayList(first.length);
    int[] ours = onlyIn(first, second);
    int[] theirs = onlyIn(second, first);
    for (int item : first) {
      if (Arrays.binarySearch(second, item) >= 0) {
        merged.add(item);
      }
    }
    // Exchanges within a group come first. The rest each lead from a group where one base has more
    // to a group where it has fewer, so every count stays between those of the two bases.
    IntArrayList oursLeft = new IntArrayList();
    IntArrayList theirsLeft = new IntArrayList();
    for (int i = 0, j = 0; i < ours.length || j < theirs.length; ) {
      int ourGroup = i < ours.length ? groupOf(ours[i]) : UNLIMITED;
      int theirGroup = j < theirs.length ? groupOf(theirs[j]) : UNLIMITED;
      if (ourGroup == theirGroup) {
        merged.add(coins.nextDouble() < keep ? ours[i] : theirs[j]);
        i++;
        j++;
      } else if (ourGroup < theirGroup) {
        oursLeft.add(ours[i++]);
      } else {
        theirsLeft.add(theirs[j++]);
      }
    }
    for (int i = 0; i < oursLeft.size(); i++) {
      merged.add((coins.nextDouble() < keep ? oursLeft : theirsLeft).getInt(i));
    }
    int[] base = merged.toIntArray();
    Arrays.sort(base);
    return base;
  }

  @Override
  public int[] roundBySwaps(Point y, Coins coins) {
    Shares shares = new Shares(this, y);
    if (isPartition()) {
      return shares.base(new CombMerge(shares, coins).merge());
    }
    Decomposition bases = new SlidingBases(shares);
    // Pipage has the same marginals and negative correlation, and takes linear time.
    return (long) bases.count() * rank() > MAX_MERGE_WORK
        ? TreePipage.round(shares, coins)
        : Swaps.mergeAll(this, bases, coins);
  }

  @Override
  public int[] roundByPipage(Point y, Coins coins) {
    return TreePipage.round(new Shares(this, y), coins);
  }

  @Override
  public int[] roundByPipage(Point y, Coins coins, IntToLongFunction label) {
    return TreePipage.round(new Shares(this, y), coins, label);
  }

  @Override
  public int[] unavailable() {
    return excluded.stream().toArray();
  }

  @Override
  public Optional<int[]> quotas() {
    return Optional.of(IntStream.range(0, groups()).map(this::quota).toArray());
  }

  private int[] onlyIn(int[] set, int[] other) {
    IntArrayList only = new IntArrayList();
    for (int item : set) {
      if (Arrays.binarySearch(other, item) < 0) {
        only.add(item);
      }
    }
    int[] byGroup = only.toIntArray();
    IntArrays.mergeSort(byGroup, (a, b) -> Integer.compare(groupOf(a), groupOf(b)));
    return byGroup;
  }

  private void count(int group, int change) {
    room -= quota(group);
    available[group] += change;
    room += quota(group);
  }

  private double[] projectAll(double[] z, Waterfill waterfill) {
    int[] ends = new int[limits.length];
    int count = 0;
    for (int group = 0; group < limits.length; group++) {
      ends[group] = count;
      count += available[group];
    }
    int[] order = new int[count];
    double[] keys = new double[count];
    for (int item = 0; item < items; item++) {
      if (isAvailable(item)) {
        int position = ends[groupOf(item)]++;
        order[position] = item;
        keys[position] = z[item];
      }
    }
    double[] grouped = fill(keys, ends, new double[limits.length], waterfill, false);
    double[] y = new double[items];
    for (int position = 0; position < count; position++) {
      y[order[position]] = grouped[position];
    }
    return y;
  }

  private double[] fill(
      double[] keys, int[] ends, double[] thresholds, Waterfill waterfill, boolean near) {
    double[] y = new double[keys.length];
    for (int group = 0, from = 0; group < ends.length; from = ends[group++]) {
      int quota = quota(group);
      Arrays.fill(y, from, ends[group], quota == 0 ? 0 : 1);
      if (quota == 0) {
        thresholds[group] = Double.POSITIVE_INFINITY;
      } else if (quota == ends[group] - from) {
        thresholds[group] = Double.NEGATIVE_INFINITY;
      } else {
        thresholds[group] =
            near
                ? Waterfill.lowerNear(thresholds[group], keys, y, from, ends[group], quota)
                : waterfill.lower(keys, y, from, ends[group], quota);
      }
    }
    if (!isPartition()) {
      double common = waterfill.lower(keys, y, 0, y.length, total);
      Arrays.setAll(thresholds, group -> Math.max(thresholds[group], common));
    }
    return y;
  }
}
