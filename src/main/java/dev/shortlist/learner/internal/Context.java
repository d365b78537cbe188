package dev.shortlist.learner.internal;

import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** Hashes names and labels, whose order and repeats do not matter. */
  public static Context of(Map<String, List<String>> given) {
    List<long[]> names = new ArrayList<>(given.size());
    given.forEach(
        (name, own) -> {
          Coins ofName = HASH.fork(name);
          long high = ofName.nextLong() << LABEL_BITS;
          long[] hashes = new long[own.size()];
          Arrays.setAll(
              hashes, i -> high | ofName.fork(own.get(i)).nextLong() >>> (Long.SIZE - LABEL_BITS));
          names.add(
              hashes.length > 1 ? Arrays.stream(hashes).sorted().distinct().toArray() : hashes);
        });
    names.sort((a, b) -> a.length == b.length ? Arrays.compare(a, b) : a.length - b.length);
    LongArrayList labels = new LongArrayList(names.size());
    names.forEach(own -> labels.addElements(labels.size(), own));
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
