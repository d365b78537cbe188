package dev.shortlist.learner.internal;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.IntUnaryOperator;

/**
 * The changes of some sets that have been made, but have not reached the visitors yet.
 *
 * <p>An item has a bit for each set that holds it. The visitors see those bits, flipped wherever a
 * change is still on its way. So no old set is ever copied, and a round costs work for the changes
 * that arrive in it, however long the lag.
 */
public final class InTransit {
  // A bound on memory. Past it, the oldest changes count as arrived.
  private static final int MOST_CHANGES = 500_000;
  private static final int SETS = 16;

  // Two longs for each change: its item, and the round in which it was made above its bits.
  private final LongQueue changes = new LongQueue();
  private final Long2IntOpenHashMap flipped = new Long2IntOpenHashMap(0);
  private long round;

  public boolean isEmpty() {
    return changes.size() == 0;
  }

  /** Notes that an item has come to or gone from the sets with these bits. */
  public void add(long item, int bits) {
    changes.add(item);
    changes.add(round << SETS | bits);
    flip(item, bits);
    if (changes.size() > 2 * MOST_CHANGES) {
      arrive();
    }
  }

  /** Returns the bits in which what the visitors see of an item differs from what was chosen. */
  public int flipped(long item) {
    return flipped.get(item);
  }

  /** Ends a round, before the changes that it leads to are added. */
  public void endRound(int lag) {
    round++;
    deliver(lag);
  }

  /** Lets the changes arrive that are so many rounds old. */
  public void deliver(int lag) {
    while (!isEmpty() && (changes.get(1) >>> SETS) + lag <= round) {
      arrive();
    }
    round = isEmpty() ? 0 : round;
  }

  /** Takes over another's changes under the items' new numbers, but for those that have none. */
  public void inherit(InTransit former, IntUnaryOperator newNumber) {
    deliver(0);
    for (int i = 0; i < former.changes.size(); i += 2) {
      int item = newNumber.applyAsInt((int) former.changes.get(i));
      round = former.changes.get(i + 1) >>> SETS;
      if (item >= 0) {
        add(item, (char) former.changes.get(i + 1));
      }
    }
    round = former.round;
  }

  public void write(StateWriter out) {
    out.writeLong(round);
    changes.write(out);
  }

  public void read(StateReader in) {
    deliver(0);
    round = in.readLong();
    changes.read(in);
    for (int i = 0; i < changes.size(); i += 2) {
      flip(changes.get(i), (char) changes.get(i + 1));
    }
  }

  public long heapBytes() {
    return 100 + changes.heapBytes() + 24L * flipped.size();
  }

  private void arrive() {
    flip(changes.removeFirst(), (char) changes.removeFirst());
  }

  private void flip(long item, int bits) {
    int now = flipped.get(item) ^ bits;
    if (now == 0) {
      flipped.remove(item);
    } else {
      flipped.put(item, now);
    }
  }
}
