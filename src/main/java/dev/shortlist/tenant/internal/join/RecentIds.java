package dev.shortlist.tenant.internal.join;

import dev.shortlist.random.Coins;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.reading.EventKind;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;

/** The latest event ids, as 64-bit hashes: one event in 10^16 is mistaken for a retry. */
public final class RecentIds {
  /** So many ids are known in any case, even across a {@code remove}. */
  public static final int ALWAYS_KEPT = 32;

  /** The most that an event may ask it to remember. */
  public static final int MOST_REMEMBERED = 200_000;

  private static final int USUAL_CAPACITY = 1024;
  private static final Coins HASH = new Coins(0);

  private final LongLinkedOpenHashSet hashes = new LongLinkedOpenHashSet(0);
  // Beyond the usual, it shrinks by one with each id. So room for 2n lasts for n further ids.
  private int capacity = USUAL_CAPACITY;

  public static long hash(String id) {
    return HASH.fork(id).nextLong();
  }

  /** Returns whether an event of this kind has had an id with this hash. */
  public boolean contains(long hash, EventKind kind) {
    return hashes.contains(hash + kind.number);
  }

  /** Returns whether an event under release 0.2.0 or earlier has, which did not note its kind. */
  public boolean containsOfAnyKind(long hash) {
    return hashes.contains(hash);
  }

  /** Adds an id, and keeps it and those before it for at least so many further ids. */
  public void add(long hash, EventKind kind, int remember) {
    boolean wasEnlarged = capacity > USUAL_CAPACITY;
    capacity = Math.max(USUAL_CAPACITY, Math.max(capacity - 1, 2 * remember + 1));
    keep(capacity - 1);
    hashes.add(hash + kind.number);
    if (wasEnlarged && capacity == USUAL_CAPACITY) {
      hashes.trim();
    }
  }

  public boolean isEmpty() {
    return hashes.isEmpty();
  }

  /** Keeps the few ids that a producer may still retry of a tenant that is gone. */
  public void keepNewest() {
    capacity = USUAL_CAPACITY;
    keep(ALWAYS_KEPT);
    hashes.trim();
  }

  private void keep(int count) {
    while (hashes.size() > count) {
      hashes.removeFirstLong();
    }
  }

  public void write(StateWriter out) {
    out.writeLongs(hashes.toLongArray());
    out.writeInt(capacity);
  }

  public void read(StateReader in) {
    readVersion1(in);
    capacity = in.readInt();
  }

  public void readVersion1(StateReader in) {
    for (long hash : in.readLongs()) {
      hashes.add(hash);
    }
  }

  public long heapBytes() {
    return 120 + 40L * hashes.size();
  }
}
