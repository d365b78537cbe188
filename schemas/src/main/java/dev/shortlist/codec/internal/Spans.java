package dev.shortlist.codec.internal;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * A few distinct ASCII ids that still lie in their event's bytes, each hashed once. A reader that
 * knows this class makes no string; to any other it is an ordinary list that cannot be changed.
 */
public final class Spans extends AbstractList<String> implements Names, RandomAccess {
  /** Above this many, comparing each id with all others would cost more than a table. */
  public static final int MOST_IDS = 32;

  private final byte[] bytes;
  // For each id its hash, and then its start above its end.
  private final long[] ids;
  private int size;
  // A bit for each id's hash, which spares most comparisons.
  private long seen;

  public Spans(byte[] bytes, int count) {
    this.bytes = bytes;
    ids = new long[2 * count];
  }

  /** Adds the id between these bytes, unless it is empty, not ASCII, or perhaps not new. */
  public boolean take(int from, int to) {
    long hash = Words.hash(bytes, from, to);
    boolean fit = from < to && Words.isAscii(bytes, from, to);
    if ((seen & (1L << hash)) != 0) {
      for (int other = 0; other < size; other++) {
        fit &= hash(other) != hash;
      }
    }
    if (fit) {
      seen |= 1L << hash;
      ids[2 * size] = hash;
      ids[2 * size++ + 1] = (long) from << Integer.SIZE | to;
    }
    return fit;
  }

  /** Returns the same ids, each at its given place. */
  public Spans movedTo(int[] places) {
    Spans moved = new Spans(bytes, size);
    for (int i = 0; i < size; i++) {
      moved.ids[2 * places[i]] = ids[2 * i];
      moved.ids[2 * places[i] + 1] = ids[2 * i + 1];
    }
    moved.size = size;
    moved.seen = seen;
    return moved;
  }

  /** Orders two ids as their strings would be. */
  public int compare(int a, int b) {
    return Arrays.compare(bytes, from(a), to(a), bytes, from(b), to(b));
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public byte[] bytes(int number) {
    return bytes;
  }

  @Override
  public int from(int number) {
    return (int) (ids[2 * number + 1] >>> Integer.SIZE);
  }

  @Override
  public int to(int number) {
    return (int) ids[2 * number + 1];
  }

  @Override
  public long hash(int number) {
    return ids[2 * number];
  }

  @Override
  public String get(int number) {
    return name(Objects.checkIndex(number, size));
  }
}
