package dev.shortlist.learner.internal;

import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Labels by name, as hashes that are the same on every machine: what is known of a visitor, or of
 * an item.
 *
 * @param labels each with its name's hash in the high bits. Those of one name stand together, and
 *     names with fewer come first.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Context(long[] labels) {
  public static final Context NONE = new Context(new long[0]);

  private static final int LABEL_BITS = 44;
  private static final Coins HASH = new Coins(0);

  /** Hashes names and labels that are given in rising order. */
  public static Context of(Map<String, ? extends Collection<String>> given) {
    LongArrayList labels = new LongArrayList(given.size());
    List<Map.Entry<String, ? extends Collection<String>>> names = new ArrayList<>(given.entrySet());
    names.sort(Comparator.comparingInt(name -> name.getValue().size()));
    for (var name : names) {
      Coins ofName = HASH.fork(name.getKey());
      long high = ofName.nextLong() << LABEL_BITS;
      for (String label : name.getValue()) {
        labels.add(high | ofName.fork(label).nextLong() >>> (Long.SIZE - LABEL_BITS));
      }
    }
    return of(labels.toLongArray());
  }

  public static Context of(long[] labels) {
    return labels.length == 0 ? NONE : new Context(labels);
  }

  /** Returns a number of 20 bits that all labels of one name share. */
  public static int nameOf(long label) {
    return (int) (label >>> LABEL_BITS);
  }

  /** Adds {@link Lifts#EVERYBODY}, which is 0. */
  public Context withEverybody() {
    return new Context(Arrays.copyOf(labels, labels.length + 1));
  }

  public boolean isEmpty() {
    return labels.length == 0;
  }
}
