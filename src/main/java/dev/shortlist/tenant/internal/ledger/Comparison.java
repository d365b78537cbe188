package dev.shortlist.tenant.internal.ledger;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.reading.Cohort;
import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts each cohort's visits, and what they earn. It knows the cohort of every impression and
 * click that can still earn, by the hashes under which the join knows them.
 */
public final class Comparison {
  private static final int NONE = -1;

  private final long sinceRound;
  private final RewardHistory history;
  // By slot: Shortlist's cohorts, and then the hold-out's.
  private long[] visits = new long[2 * Cohort.PER_ARM];
  private double[] earned = new double[2 * Cohort.PER_ARM];
  // To slots, oldest first.
  private final Long2IntLinkedOpenHashMap announced = slots();
  private final Long2IntLinkedOpenHashMap impressions = slots();
  private final Long2IntLinkedOpenHashMap clicks = slots();

  Comparison(long sinceRound, RewardHistory history) {
    this.sinceRound = sinceRound;
    this.history = history;
  }

  /** Notes a visit's cohort. Its impression comes by another way, and may have been quicker. */
  public void announce(long impression, Cohort cohort) {
    int slot = slot(cohort);
    int counted = impressions.get(impression);
    if (counted == NONE) {
      announced.put(impression, slot);
    } else if (isHeldOut(counted) == cohort.isHeldOut()) {
      visits[counted]--;
      visits[slot]++;
      impressions.put(impression, slot);
    }
  }

  public void shown(long impression, @Nullable Cohort cohort) {
    int slot = announced.remove(impression);
    if (cohort != null && (slot == NONE || isHeldOut(slot) != cohort.isHeldOut())) {
      slot = slot(cohort);
    }
    impressions.remove(impression);
    if (slot != NONE) {
      impressions.put(impression, slot);
      visits[slot]++;
      history.addVisit(isHeldOut(slot));
    }
  }

  public void clicked(long impression, long click, double value) {
    int slot = impressions.get(impression);
    clicks.remove(click);
    if (slot != NONE) {
      clicks.put(click, slot);
      earn(slot, value);
    }
  }

  public void converted(long click, double value) {
    int slot = clicks.get(click);
    if (slot != NONE) {
      earn(slot, value);
    }
  }

  /** Lets go of what the join cannot hold any more. */
  public void moveOn(int awaitClicks, int awaitConversions) {
    keep(announced, awaitClicks);
    keep(impressions, awaitClicks);
    keep(clicks, awaitConversions);
  }

  public HoldoutLift lift() {
    return new HoldoutLift(
        sinceRound,
        HoldoutLift.Arm.of(visits, earned, 0, Cohort.PER_ARM),
        HoldoutLift.Arm.of(visits, earned, Cohort.PER_ARM, visits.length));
  }

  void write(StateWriter out) {
    out.writeLong(sinceRound);
    out.writeLongs(visits);
    out.writeDoubles(earned, earned.length);
    for (Long2IntLinkedOpenHashMap slots : List.of(announced, impressions, clicks)) {
      out.writeLongs(slots.keySet().toLongArray());
      out.writeInts(slots.values().toIntArray());
    }
  }

  static Comparison read(StateReader in, RewardHistory history) {
    Comparison read = new Comparison(in.readLong(), history);
    read.visits = in.readLongs();
    read.earned = in.readDoubles();
    for (Long2IntLinkedOpenHashMap slots : List.of(read.announced, read.impressions, read.clicks)) {
      slots.putAll(new Long2IntLinkedOpenHashMap(in.readLongs(), in.readInts()));
    }
    return read;
  }

  long heapBytes() {
    return 500
        + 16L * visits.length
        + 48L * (announced.size() + impressions.size() + clicks.size());
  }

  private void earn(int slot, double value) {
    earned[slot] += value;
    history.addEarned(isHeldOut(slot), value);
  }

  private static int slot(Cohort cohort) {
    return cohort.number() + (cohort.isHeldOut() ? Cohort.PER_ARM : 0);
  }

  private static boolean isHeldOut(int slot) {
    return slot >= Cohort.PER_ARM;
  }

  private static Long2IntLinkedOpenHashMap slots() {
    var slots = new Long2IntLinkedOpenHashMap(0);
    slots.defaultReturnValue(NONE);
    return slots;
  }

  private static void keep(Long2IntLinkedOpenHashMap slots, int most) {
    while (slots.size() > most) {
      slots.removeFirstInt();
    }
  }
}
