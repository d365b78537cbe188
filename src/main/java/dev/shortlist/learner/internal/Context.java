package dev.shortlist.learner.internal;

import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Collection;
import java.util.Map;

/**
 * Labels by name, as hashes that are the same on every machine: what is known of a visitor, or of
 * an item. No label's text is kept.
 *
 * @param labels in rising order. Each has its name's hash in the high bits.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Context(long[] labels) {
  public static final Context NONE = new Context(new long[0]);

  private static final int LABEL_BITS = 44;
  private static final Coins HASH = new Coins(0);

  public static Context of(Map<String, ? extends Collection<String>> given) {
    LongArrayList labels = new LongArrayList(given.size());
    given.forEach(
        (name, own) -> {
          Coins ofName = HASH.fork(name);
          long high = ofName.nextLong() << LABEL_BITS;
          own.forEach(
              label ->
                  labels.add(high | ofName.fork(label).nextLong() >>> (Long.SIZE - LABEL_BITS)));
        });
    labels.unstableSort(null);
    return labels.isEmpty() ? NONE : new Context(labels.toLongArray());
  }

  /** Returns a number that all labels of one name share. */
  public static int nameOf(long label) {
    return (int) (label >>> LABEL_BITS);
  }

  public boolean isEmpty() {
    return labels.length == 0;
  }
}
