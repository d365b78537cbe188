package dev.shortlist.tenant.internal.join;

import dev.shortlist.random.Coins;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.reading.EventKind;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;

/** The latest event ids, as 64-bit hashes: one event in 10^16 is mistaken for a retry. */
public final class RecentIds {
  private static final int CAPACITY = 1024;
  private static final int KEPT_AFTER_REMOVE = 32;
  private static final Coins HASH = new Coins(0);

  private final LongLinkedOpenHashSet hashes = new LongLinkedOpenHashSet(0);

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

  public void add(long hash, EventKind kind) {
    add(hash + kind.number);
  }

  private void add(long hash) {
    if (hashes.size() == CAPACITY) {
      hashes.removeFirstLong();
    }
    hashes.add(hash);
  }

  public boolean isEmpty() {
    return hashes.isEmpty();
  }

  /** Keeps the few ids that a producer may still retry of a tenant that is gone. */
  public void keepNewest() {
    while (hashes.size() > KEPT_AFTER_REMOVE) {
      hashes.removeFirstLong();
    }
    hashes.trim();
  }

  public void write(StateWriter out) {
    out.writeLongs(hashes.toLongArray());
  }

  public void read(StateReader in) {
    for (long hash : in.readLongs()) {
      hashes.add(hash);
    }
  }

  public long heapBytes() {
    return 120 + 40L * hashes.size();
  }
}
