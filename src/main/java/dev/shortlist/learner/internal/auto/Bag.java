package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Usage;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.Base;
import dev.shortlist.matroid.internal.LightestFirst;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A set that never passes its limits, and improves by exchanges: an item that is offered takes the
 * place of as many of the lightest members as it needs, if it outbids them all. Weights may rise
 * without notice.
 */
abstract class Bag implements Base.Members {
  final ItemRows rows;
  final int flag;
  final Usage usage;
  private final Matroid matroid;
  private final LightestFirst all = new LightestFirst(this);
  // Empty while there is one group.
  private final Int2ObjectOpenHashMap<LightestFirst> groups = new Int2ObjectOpenHashMap<>(0);
  private final IntArrayList leaving = new IntArrayList();

  Bag(Knapsack knapsack, ItemRows rows, int flag) {
    this.rows = rows;
    this.flag = flag;
    usage = new Usage(knapsack);
    matroid = knapsack.matroid();
  }

  /** Hears that an item has come or gone for good. */
  abstract void moved(int item);

  @Override
  public boolean holds(int item) {
    return (rows.flags(item) & flag) != 0;
  }

  /** The item must fit, or be held. */
  @Override
  public void setHeld(int item, boolean held) {
    int group = matroid.groupOf(item);
    rows.flip(item, flag);
    if (held) {
      usage.add(group, rows.units(item));
      all.add(item);
    } else {
      usage.remove(group, rows.units(item));
      all.removed();
    }
    if (matroid.groups() > 1) {
      LightestFirst own = groups.computeIfAbsent(group, unused -> new LightestFirst(this));
      if (held) {
        own.add(item);
      } else {
        own.removed();
      }
    }
  }

  /** Returns the members in rising order. */
  int[] items() {
    return all.items();
  }

  boolean fits(int item) {
    return rows.isAdmitted(item) && usage.fits(matroid.groupOf(item), rows.units(item));
  }

  /** Passes over a member, and an item that cannot be chosen. */
  void offer(int item, long bid) {
    if (holds(item) || !rows.isAdmitted(item)) {
      return;
    }
    int group = matroid.groupOf(item);
    long units = rows.units(item);
    leaving.clear();
    while (!usage.fits(group, units)) {
      int lightest =
          (usage.fitsGroup(group, units) ? all : groups.getOrDefault(group, all)).lightest();
      if (weight(lightest) >= bid) {
        leaving.forEach((int member) -> setHeld(member, true));
        return;
      }
      setHeld(lightest, false);
      leaving.add(lightest);
    }
    setHeld(item, true);
    // The last to leave may have made room for some of those before it.
    for (int i = leaving.size() - 1; i >= 0; i--) {
      int member = leaving.getInt(i);
      if (fits(member)) {
        setHeld(member, true);
      } else {
        moved(member);
      }
    }
    moved(item);
  }

  /** Takes an item if there is room for it. */
  void add(int item) {
    offer(item, Base.FREE_PLACE);
  }

  void drop(int item) {
    if (holds(item)) {
      setHeld(item, false);
      moved(item);
    }
  }

  /** Notes that a member's weight has fallen. */
  void lowered(int item) {
    all.lowered(item);
    if (matroid.groups() > 1) {
      groups.get(matroid.groupOf(item)).lowered(item);
    }
  }

  /** Notes that any weight may have fallen. */
  void reweigh() {
    all.reweigh();
    groups.values().forEach(LightestFirst::reweigh);
  }

  long heapBytes() {
    return 200
        + 12L * matroid.groups()
        + 100L * groups.size()
        + (groups.isEmpty() ? 30L : 60L) * usage.size();
  }
}
