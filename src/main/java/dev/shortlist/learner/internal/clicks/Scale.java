package dev.shortlist.learner.internal.clicks;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Turns values into amounts that are safe to learn from, whatever their unit and however wrong one
 * of them is.
 *
 * <p>A value counts for at most a few times the highest of late. One freak thus does little, while
 * high values that keep coming raise that ceiling quickly. If many values in a row, of several
 * items, lie far from the usual ones, their unit has changed. Ours follows it, so all that was
 * learned holds.
 */
final class Scale {
  // A higher ceiling learns a costly item's worth sooner, and lets a freak hold the shelf longer.
  private static final double CEILING = 3;
  // The usual values are the last two hundred or so.
  private static final double KEPT = 0.995;
  // Far means this factor beyond twice the usual distance. Nearer changes are learned item by item.
  private static final double FAR = StrictMath.log(5);
  // A shorter run would follow a new unit sooner, and take chance for one more often.
  private static final int RUN = 8;
  private static final int CHANGES_OF_ITEM = 3;
  // These keep the amounts' squares finite.
  private static final double LEAST_VALUE = 1e-100;
  private static final double MOST_AMOUNT = 1e30;

  private double unit;
  private double highest = 1;
  // The amounts' mean logarithm, and their mean distance from it.
  private final Ratio level = new Ratio();
  private final Ratio distance = new Ratio();
  // The latest values that were all too high or all too low, and the sum of how far.
  private int run;
  private double runSum;
  private int runChanges;
  private int lastItem;

  /** Returns what an amount of 1 is worth, or 0 before the first value. */
  double unit() {
    return unit;
  }

  /** Takes in an item's value, and returns its amount. */
  double amount(int item, double value) {
    if (value < LEAST_VALUE) {
      return 0;
    }
    unit = unit == 0 ? value : unit;
    double off = StrictMath.log(value / unit) - level.or(0);
    double far = FAR + 2 * distance.or(0);
    boolean goesOn = Math.abs(off) > far && off * runSum > 0;
    run = goesOn ? run + 1 : 1;
    runChanges = goesOn ? runChanges + (item == lastItem ? 0 : 1) : 0;
    runSum = goesOn ? runSum + off : Math.abs(off) > far ? off : 0;
    lastItem = item;
    if (run >= RUN && runChanges >= CHANGES_OF_ITEM) {
      unit = Math.max(LEAST_VALUE, Math.min(1 / LEAST_VALUE, unit * StrictMath.exp(runSum / run)));
      runSum = 0;
    }
    // The first of a run may be a value like any other. The rest must not make a new unit look
    // usual.
    if (!goesOn) {
      double near = Math.max(-far, Math.min(far, off));
      level.add(level.or(0) + near, 1);
      distance.add(Math.abs(near), 1);
      level.fade(KEPT);
      distance.fade(KEPT);
    }
    double usual = StrictMath.exp(level.or(0));
    // Until the unit is settled they count as usual values, unless they all belong to one costly
    // item.
    if (runChanges > 0) {
      return usual;
    }
    double amount = Math.min(value / unit, Math.min(MOST_AMOUNT, CEILING * highest));
    highest = Math.max(Math.max(KEPT * highest, amount), usual);
    return amount;
  }

  void write(StateWriter out) {
    out.writeDouble(unit);
    out.writeDouble(highest);
    level.write(out);
    distance.write(out);
    out.writeInt(run);
    out.writeDouble(runSum);
    out.writeInt(runChanges);
    out.writeInt(lastItem);
  }

  void read(StateReader in) {
    unit = in.readDouble();
    highest = in.readDouble();
    level.read(in);
    distance.read(in);
    run = in.readInt();
    runSum = in.readDouble();
    runChanges = in.readInt();
    lastItem = in.readInt();
  }
}
