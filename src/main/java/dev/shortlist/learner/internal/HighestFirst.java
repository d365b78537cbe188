package dev.shortlist.learner.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The entries of a list of items, by falling score and then by rising item. It is a heap, so the
 * first few cost little.
 */
public final class HighestFirst {
  private final double[] scores;
  private final int[] items;
  private final int[] heap;
  private int size;

  public HighestFirst(double[] scores, int[] items) {
    this.scores = scores;
    this.items = items;
    size = items.length;
    heap = new int[size];
    for (int at = size - 1; at >= 0; at--) {
      sink(at, at);
    }
  }

  /** Returns at most so many of some items, the highest score first. */
  public static int[] top(int[] items, IntToDoubleFunction score, int count) {
    HighestFirst best = new HighestFirst(Arrays.stream(items).mapToDouble(score).toArray(), items);
    int[] top = new int[Math.min(items.length, count)];
    Arrays.setAll(top, i -> items[best.next()]);
    return top;
  }

  public boolean hasNext() {
    return size > 0;
  }

  public int next() {
    int first = heap[0];
    sink(heap[--size], 0);
    return first;
  }

  // A heap with a comparator is slower, and a ranking makes many.
  private void sink(int entry, int from) {
    int at = from;
    for (int child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
      child += child + 1 < size && isBefore(heap[child + 1], heap[child]) ? 1 : 0;
      if (!isBefore(heap[child], entry)) {
        break;
      }
      heap[at] = heap[child];
    }
    heap[at] = entry;
  }

  private boolean isBefore(int a, int b) {
    return scores[a] > scores[b] || (scores[a] == scores[b] && items[a] < items[b]);
  }
}
