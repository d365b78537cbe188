package dev.shortlist.learner.internal.clicks;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Lifts;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * What a click on each item is worth, with what it leads to, as a multiple of the average item's.
 */
final class Worth {
  private static final double MOST = 1e12;

  // One value counts for at most so many usual ones.
  private static final double MOST_AT_ONCE = 5;

  private final Amounts values = new Amounts();
  private final Amounts conversions = new Amounts();

  /** What a context does to the worth. Each value counts as so many of its item's usual ones. */
  final Lifts lifts = new Lifts();

  // The sum of the totals' squares over their sum.
  private final Ratio typicalTotal = new Ratio();

  void clicked(int item, Context context, double value) {
    double expected = values.mean(item);
    values.ripened(item);
    lift(item, context, expected, values.add(item, value));
    conversions.clicked(item);
  }

  /** Notes a robot's click, which says nothing of what people buy. */
  void disown(int item) {
    conversions.disown(item);
  }

  void converted(int item, Context context, double value) {
    lift(item, context, 0, conversions.add(item, value));
  }

  void ripened(int item, Context context) {
    lift(item, context, conversions.mean(item), 0);
    conversions.ripened(item);
  }

  /**
   * Returns a display's total as a number of clicks, of the size that makes them vary as counts do.
   * Displays that differ need different numbers.
   */
  double clicksIn(double total, int display) {
    double amount = values.scale.amount(display, total, Double.NaN);
    typicalTotal.add(amount * amount, amount);
    typicalTotal.fade(amount > 0 ? 0.9999 : 1);
    return typicalTotal.or(0) > 0 ? amount / typicalTotal.or(0) : 0;
  }

  /** Returns 1 for all items while nothing has had a value. */
  double of(int item) {
    double mean = values.mean() + conversions.mean();
    return mean > 0 ? Math.min(MOST, (values.mean(item) + conversions.mean(item)) / mean) : 1;
  }

  double variance(int item) {
    double mean = values.mean() + conversions.mean();
    double deviation = values.deviation(item) + conversions.deviation(item);
    double share = deviation > 0 ? Math.min(MOST, deviation / mean) : 0;
    return share * share;
  }

  void fit() {
    values.fit();
    conversions.fit();
  }

  void inherit(Worth former, int[] formerNumbers) {
    values.inherit(former.values, formerNumbers);
    conversions.inherit(former.conversions, formerNumbers);
    lifts.inherit(former.lifts, formerNumbers);
    typicalTotal.copy(former.typicalTotal);
  }

  void write(StateWriter out) {
    values.write(out);
    conversions.write(out);
    lifts.write(out);
    typicalTotal.write(out);
  }

  void read(StateReader in) {
    values.read(in);
    conversions.read(in);
    lifts.read(in);
    typicalTotal.read(in);
  }

  long heapBytes() {
    return values.heapBytes() + conversions.heapBytes() + lifts.heapBytes();
  }

  private void lift(int item, Context context, double expected, double got) {
    double usual = values.usual(item) + conversions.usual(item);
    if (!context.isEmpty() && usual > 0 && (values.varies() || conversions.varies())) {
      Lifts.Visitor visitor = lifts.open(context);
      visitor.add(
          item,
          Math.min(MOST_AT_ONCE, visitor.lift(item) * expected / usual),
          Math.min(MOST_AT_ONCE, got / usual));
    }
  }
}
