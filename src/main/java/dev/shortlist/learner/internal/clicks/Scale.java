package dev.shortlist.learner.internal.clicks;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Turns values into amounts that are safe to learn from, whatever their unit and however wrong a
 * few of them are.
 *
 * <p>A value counts for at most a few times the highest of late. A freak thus does little, while
 * high values that keep coming raise that ceiling step by step. If many values in a row, of several
 * items, lie far from what is usual for their items, their unit has changed. Ours follows it, so
 * all that was learned holds.
 */
final class Scale {
  // The ceiling is so many times the highest amount, and can rise once in so many values. A faster
  // rise learns a costly item's worth sooner, and lets a burst of freaks hold the shelf longer.
  private static final double CEILING = 3;
  private static final int VALUES_PER_RISE = 20;
  // The usual values are the last two hundred or so.
  private static final double KEPT = 0.995;
  // Far means this factor beyond twice the usual distance. Nearer changes are learned item by item.
  private static final double FAR = StrictMath.log(1.5);
  // A shorter run would follow a new unit sooner, and take chance for one more often.
  private static final int RUN = 8;
  private static final int CHANGES_OF_ITEM = 3;
  // On a shelf of one, a smaller unit shows only in one item. A larger one cannot be told from a
  // costly item, and can wait: that item stays on top either way.
  private static final int LONE_RUN = 40;
  // The first few values have nothing to be checked against, and may be tests or freaks.
  private static final int FIRST_VALUES = 4;
  // These keep the amounts' squares finite.
  private static final double LEAST_VALUE = 1e-100;
  private static final double MOST_AMOUNT = 1e30;

  private double unit;
  private double highest = 1;
  private int untilRise;
  // The amounts' mean logarithm, their mean distance from it, and that from their own item's.
  private final Ratio level = new Ratio();
  private final Ratio distance = new Ratio();
  private final Ratio ownDistance = new Ratio();
  // The latest values that were all too high or all too low, and the sum of how far.
  private int run;
  private double runSum;
  private int runChanges;
  private int lastItem;

  /** Returns what an amount of 1 is worth, or 0 before the first value. */
  double unit() {
    return unit;
  }

  /** Returns whether enough values have come to trust their amounts. */
  boolean isSettled() {
    return level.denominator() > FIRST_VALUES;
  }

  /**
   * Takes in an item's value, and returns its amount.
   *
   * @param ownLevel the mean logarithm of the item's amounts, or NaN if it has had too few
   */
  double amount(int item, double value, double ownLevel) {
    if (value < LEAST_VALUE) {
      return 0;
    }
    unit = unit == 0 ? value : unit;
    boolean isKnown = !Double.isNaN(ownLevel);
    double usual = isKnown ? ownLevel : level.or(0);
    double log = StrictMath.log(value / unit);
    if (goesOnWithRun(item, log - usual, far(isKnown ? ownDistance : distance))) {
      // Until a new unit is certain, its values must not look like a change of the items' worth.
      return runChanges > 0 || log < usual
          ? StrictMath.exp(usual)
          : Math.min(value / unit, highest);
    }
    if (isKnown) {
      follow(ownDistance, log - ownLevel);
    }
    level.add(level.or(0) + follow(distance, log - level.or(0)), 1);
    level.fade(KEPT);
    untilRise = Math.max(0, untilRise - 1);
    double amount =
        Math.min(value / unit, Math.min(MOST_AMOUNT, untilRise == 0 ? CEILING * highest : highest));
    untilRise = isSettled() && amount == CEILING * highest ? VALUES_PER_RISE : untilRise;
    highest = Math.max(Math.max(KEPT * highest, amount), StrictMath.exp(level.or(0)));
    return amount;
  }

  void write(StateWriter out) {
    out.writeDouble(unit);
    out.writeDouble(highest);
    out.writeInt(untilRise);
    level.write(out);
    distance.write(out);
    ownDistance.write(out);
    out.writeInt(run);
    out.writeDouble(runSum);
    out.writeInt(runChanges);
    out.writeInt(lastItem);
  }

  void read(StateReader in) {
    unit = in.readDouble();
    highest = in.readDouble();
    untilRise = in.readInt();
    level.read(in);
    distance.read(in);
    ownDistance.read(in);
    run = in.readInt();
    runSum = in.readDouble();
    runChanges = in.readInt();
    lastItem = in.readInt();
  }

  /**
   * Returns whether a value is far off on the same side as the last. A long run of those changes
   * the unit.
   */
  private boolean goesOnWithRun(int item, double off, double far) {
    boolean goesOn = Math.abs(off) > far && off * runSum > 0;
    run = goesOn ? run + 1 : 1;
    runChanges = goesOn ? runChanges + (item == lastItem ? 0 : 1) : 0;
    runSum = goesOn ? runSum + off : Math.abs(off) > far ? off : 0;
    lastItem = item;
    if ((run >= RUN && runChanges >= CHANGES_OF_ITEM) || (run >= LONE_RUN && runSum < 0)) {
      unit = Math.max(LEAST_VALUE, Math.min(1 / LEAST_VALUE, unit * StrictMath.exp(runSum / run)));
      runSum = 0;
    }
    return goesOn;
  }

  private static double far(Ratio distance) {
    // Before it is known, the usual distance is taken to be 1.
    return FAR + 2 * distance.towardsOne(2);
  }

  /**
   * Adds to a usual distance, and returns the offset as it counted there: never as more than far.
   */
  private static double follow(Ratio distance, double off) {
    double near = Math.max(-far(distance), Math.min(far(distance), off));
    distance.add(Math.abs(near), 1);
    distance.fade(KEPT);
    return near;
  }
}
