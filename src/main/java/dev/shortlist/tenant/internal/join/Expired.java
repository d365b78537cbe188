package dev.shortlist.tenant.internal.join;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Roughly which hashes a join has let go of, to tell a late event from one that matches nothing.
 *
 * <p>Two Bloom filters take turns, so it knows at least the latest 16,384, or as many as the join
 * holds if that is more. It mistakes about one stranger in a hundred for one of them. That changes
 * how an event is counted, and never what it earns.
 */
final class Expired {
  private static final int LEAST_HASHES = 1 << 14;
  private static final int HASHES_PER_WORD = 4;
  private static final int BITS_PER_HASH = 6;

  private long[] newer = {};
  private long[] older = {};
  private int added;

  void add(long hash, int held) {
    if (added == newer.length * HASHES_PER_WORD) {
      older = newer;
      newer = new long[Math.max(LEAST_HASHES, held) / HASHES_PER_WORD];
      added = 0;
    }
    newer[word(hash, newer)] |= bits(hash);
    added++;
  }

  boolean contains(long hash) {
    return isIn(newer, hash) || isIn(older, hash);
  }

  void write(StateWriter out) {
    out.writeLongs(newer);
    out.writeLongs(older);
    out.writeInt(added);
  }

  void read(StateReader in) {
    newer = in.readLongs();
    older = in.readLongs();
    added = in.readInt();
  }

  long heapBytes() {
    return 64 + 8L * (newer.length + older.length);
  }

  private static boolean isIn(long[] filter, long hash) {
    return filter.length > 0 && (~filter[word(hash, filter)] & bits(hash)) == 0;
  }

  private static int word(long hash, long[] filter) {
    return (int) (hash >>> (6 * BITS_PER_HASH)) % filter.length;
  }

  private static long bits(long hash) {
    long bits = 0;
    for (int i = 0; i < BITS_PER_HASH; i++) {
      bits |= 1L << (hash >>> (6 * i));
    }
    return bits;
  }
}
