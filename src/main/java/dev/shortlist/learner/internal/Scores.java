package dev.shortlist.learner.internal;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.internal.Leaders;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;

/**
 * A sum of gradients per item, which can fade, and its {@link Leaders}.
 *
 * <p>Fading touches no item: new gains count for more instead, in a growing <em>unit</em>. A common
 * factor keeps the order, so the leaders stay.
 */
public final class Scores {
  private static final double LARGEST_UNIT = 0x1p450;

  private final Matroid matroid;
  private final Leaders leaders;
  private double[] values;
  private int count;
  private double unit = 1;

  public Scores(Matroid matroid) {
    this.matroid = matroid;
    leaders = Leaders.of(matroid);
    values = new double[0];
    replace(new double[matroid.items()]);
  }

  public Leaders leaders() {
    return leaders;
  }

  /** Returns the scores in the current unit, perhaps with spare room after. Not to be changed. */
  public double[] raw() {
    return values;
  }

  public double unit() {
    return unit;
  }

  /** Returns a copy of the scores in the rewards' own unit. */
  public double[] toArray() {
    double[] scores = new double[count];
    Arrays.setAll(scores, item -> values[item] / unit);
    return scores;
  }

  public void add(Gradient gradient) {
    // Each update shifts a list, so many at once are cheaper from scratch.
    if (gradient.size() > 1024 + count / 256) {
      gradient.addTo(values, unit);
      leaders.gather(values);
      return;
    }
    // All scores are read first, so that the processor waits for their cache misses together.
    double[] before = new double[gradient.size()];
    for (int i = 0; i < before.length; i++) {
      before[i] = values[gradient.item(i)];
    }
    for (int i = 0; i < before.length; i++) {
      int item = gradient.item(i);
      double after = before[i] + unit * gradient.value(i);
      values[item] = after;
      leaders.moved(item, before[i], after);
    }
  }

  /** Multiplies every score by a factor from 0 to 1. */
  public void fade(double kept) {
    if (unit < LARGEST_UNIT * kept) {
      unit /= kept;
      return;
    }
    scale(kept);
  }

  /** Multiplies every score by any factor, one by one. */
  public void scale(double factor) {
    for (int item = 0; item < count; item++) {
      values[item] = values[item] / unit * factor;
    }
    leaders.rescale(unit, factor, values);
    unit = 1;
  }

  /** Takes an array of scores as its own. */
  public void replace(double[] scores) {
    values = scores;
    count = scores.length;
    unit = 1;
    leaders.reset(values);
  }

  /** Puts a set ahead of all other items, by a margin. */
  public void promote(int[] set, double margin) {
    double[] scores = toArray();
    double best = Arrays.stream(scores).max().orElse(0);
    for (int item : set) {
      scores[item] = Math.nextUp(best + margin);
    }
    replace(scores);
  }

  public void grow() {
    int items = matroid.items();
    if (items > values.length) {
      values = Arrays.copyOf(values, items + items / 8 + 8);
    }
    for (; count < items; count++) {
      leaders.joined(count, 0);
    }
  }

  public void availabilityChanged(int[] items) {

    // Each update shifts a list, so many at once are cheaper from scratch.
    if (items.length > 64 + count / 64) {
      leaders.reset(values);
      return;
    }
    for (int item : items) {
      leaders.update(item, values[item]);
    }
  }

  public void inherit(Scores former, int[] formerNumbers) {
    double[] scores = Vectors.renumbered(former.values, formerNumbers, 0);
    Arrays.setAll(scores, item -> scores[item] / former.unit);
    replace(scores);
  }

  public void write(StateWriter out) {
    // No branch depends on a score: it would be mispredicted for every other item.
    int[] scored = new int[count / 2 + 1];
    int found = 0;
    for (int item = 0; item < count && found < scored.length; item++) {
      scored[found] = item;
      found += Long.signum(Double.doubleToRawLongBits(values[item])) & 1;
    }
    if (2 * found < count) {
      // An empty array, where there are items, says that only those with a score follow.
      double[] scores = new double[found];
      Arrays.setAll(scores, i -> values[scored[i]]);
      out.writeInt(0);
      out.writeInts(scored, found);
      out.writeDoubles(scores, found);
    } else {
      out.writeDoubles(values, count);
    }
    out.writeDouble(unit);
    leaders.write(out);
  }

  public void read(StateReader in) {
    values = in.readDoubles();
    if (values.length == 0 && matroid.items() > 0) {
      values = new double[matroid.items()];
      int[] scored = in.readInts();
      double[] scores = in.readDoubles();
      for (int i = 0; i < scored.length; i++) {
        values[scored[i]] = scores[i];
      }
    }
    count = values.length;
    unit = in.readDouble();
    leaders.read(in, values);
  }

  public long heapBytes() {
    return 64 + 8L * values.length + leaders.heapBytes();
  }
}
