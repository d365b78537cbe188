package dev.shortlist.learner.internal;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** A queue of longs that can be read at any place, which fastutil's cannot. */
public final class LongQueue {
  private final LongArrayList values = new LongArrayList(0);
  private int head;

  public int size() {
    return values.size() - head;
  }

  /** Returns a value by its distance from the oldest. */
  public long get(int index) {
    return values.getLong(head + index);
  }

  public void set(int index, long value) {
    values.set(head + index, value);
  }

  public void add(long value) {
    values.add(value);
  }

  public long removeFirst() {
    long first = values.getLong(head++);
    if (head > size() / 4 + 16) {
      values.removeElements(0, head);
      values.trim(2 * values.size() + 64);
      head = 0;
    }
    return first;
  }

  public void write(StateWriter out) {
    values.removeElements(0, head);
    head = 0;
    out.writeLongs(values.elements(), values.size());
  }

  public void read(StateReader in) {
    values.addElements(values.size(), in.readLongs());
  }

  public long heapBytes() {
    return 64 + 8L * values.elements().length;
  }
}
