package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.reward.Reward;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Builds an {@link Objective}, in which equal terms are one and nested terms share their items. */
final class TermMerger implements Reward.TermVisitor {
  private final Matroid matroid;
  private final Triples nodes = new Triples();
  private final Triples terms = new Triples();
  private final DoubleArrayList worths = DoubleArrayList.of(0);

  // The run: terms over overlapping ranges of one list, which become one path of the tree.
  private final List<Span> run = new ArrayList<>();
  private int[] items = {};
  private int[] entries = {};
  private double[] weights = {};
  private int start;
  private int end;

  private record Span(int from, int to, double value, double cap) {}

  private TermMerger(Matroid matroid) {
    this.matroid = matroid;
  }

  static Objective merge(Matroid matroid, Iterable<Reward> rewards) {
    TermMerger merger = new TermMerger(matroid);
    for (Reward reward : rewards) {
      merger.items = reward.items();
      reward.forEachTerm(merger);
      merger.endRun();
    }
    return new Objective(
        matroid.items(), merger.nodes, merger.terms, merger.worths.toDoubleArray());
  }

  @Override
  public void term(double value, double cap, int[] entries, double[] weights, int from, int to) {
    if (value * cap == 0 || from == to) {
      return;
    }
    if (run.isEmpty() || entries != this.entries || from >= end || to <= start) {
      endRun();
      this.entries = entries;
      this.weights = weights;
      start = from;
      end = to;
    }
    start = Math.min(start, from);
    end = Math.max(end, to);
    run.add(new Span(from, to, value, cap));
  }

  private void endRun() {
    if (run.isEmpty()) {
      return;
    }
    BitSet cuts = new BitSet();
    for (Span span : run) {
      cuts.set(span.from - start);
      cuts.set(span.to - start);
    }
    int[] order = IntStream.range(start, end).toArray();
    int[] path = new int[order.length + 1];
    for (int from = 0, to; from < order.length; from = to) {
      to = cuts.nextSetBit(from + 1);
      // Between two cuts the order is free, and a fixed one lets equal terms meet.
      IntArrays.quickSort(
          order, from, to, (a, b) -> Integer.compare(items[entries[a]], items[entries[b]]));
      for (int i = from; i < to; i++) {
        int item = items[entries[order[i]]];
        double weight = weights[order[i]];
        boolean earns = item != Reward.UNKNOWN && weight > 0 && matroid.isAvailable(item);
        path[i + 1] = earns ? nodes.number(path[i], item, weight) : path[i];
      }
    }
    for (Span span : run) {
      int above = path[span.from - start];
      int last = path[span.to - start];
      if (above != last) {
        int term = terms.number(above, last, span.cap);
        if (term == worths.size()) {
          worths.add(0);
        }
        worths.set(term, worths.getDouble(term) + span.value * span.cap);
      }
    }
    run.clear();
  }
}
