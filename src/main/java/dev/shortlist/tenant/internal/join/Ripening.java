package dev.shortlist.tenant.internal.join;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.LongToIntFunction;

/**
 * Tells when an event has had its time to be answered: an impression by its clicks, or a click by
 * its conversions. A learner must not take the newest events for ones that led to nothing.
 *
 * <p>The latest answers show how long they take. A few cursors walk through the events, each at one
 * quantile of that delay behind the present, and they share the events in turn. So at any age about
 * as many events are ripe as have had their answers. Events are numbered in their order.
 */
final class Ripening {
  // More cursors follow the delays' spread more closely, and each is looked at for every
  // impression.
  private static final int CURSORS = 16;
  // Quantiles are taken from lists of so many delays.
  private static final int DELAYS = 64;
  // The quantiles are averaged over so many full lists. With fewer they would jump, and the rush of
  // events that then ripen would look like a change of the rates.
  private static final int MOST_LISTS = 16;

  // The delays since the quantiles were last taken from a full list.
  private final IntArrayList delays = new IntArrayList(0);
  private int mostDelays;
  private int lists;
  private double[] ages = new double[CURSORS];
  private long[] cursors = new long[CURSORS];

  /** Starts before an event. All are ripe at once until a delay has been seen. */
  Ripening(long first) {
    Arrays.setAll(cursors, i -> first + Math.floorMod(i - first, CURSORS));
  }

  void answeredAfter(int delay) {
    delays.add(delay);
    if (delays.size() >= mostDelays) {
      mostDelays = delays.size();
      delays.unstableSort(null);
      lists = Math.min(MOST_LISTS, lists + (mostDelays == DELAYS ? 1 : 0));
      for (int i = 0; i < CURSORS; i++) {
        ages[i] +=
            (delays.getInt((2 * i + 1) * mostDelays / (2 * CURSORS)) - ages[i])
                / Math.max(1, lists);
      }
      if (mostDelays == DELAYS) {
        delays.clear();
      }
    }
  }

  /**
   * Tells of each event before {@code end} that has ripened. Those before {@code kept} do, whatever
   * their age.
   */
  void advance(long kept, long end, LongToIntFunction age, LongConsumer ripened) {
    for (int i = 0; i < CURSORS; i++) {
      for (;
          cursors[i] < kept || (cursors[i] < end && age.applyAsInt(cursors[i]) + 0.5 >= ages[i]);
          cursors[i] += CURSORS) {
        ripened.accept(cursors[i]);
      }
    }
  }

  void write(StateWriter out) {
    out.writeInts(delays.toIntArray());
    out.writeInt(mostDelays);
    out.writeInt(lists);
    out.writeDoubles(ages, CURSORS);
    out.writeLongs(cursors);
  }

  void read(StateReader in) {
    delays.addElements(0, in.readInts());
    mostDelays = in.readInt();
    lists = in.readInt();
    ages = in.readDoubles();
    cursors = in.readLongs();
  }
}
