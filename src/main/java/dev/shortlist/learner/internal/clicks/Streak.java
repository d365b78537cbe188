package dev.shortlist.learner.internal.clicks;

import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Notices when most visits click one item and none clicks any other, as a robot's do. Such visits
 * say nothing of the other items, which would else be written off.
 */
final class Streak {
  // It counts the item's clicks less half of all displays. A lower bar would act on chance more
  // often.
  private static final double BAR = 8;
  // After a robot has gone, it takes at most twice so many displays to end with no click at all.
  private static final double MOST = 100;

  private int item = Reward.UNKNOWN;
  private double length;

  /** Returns the item of a streak that is going on, or {@link Reward#UNKNOWN}. */
  int item() {
    return length > BAR ? item : Reward.UNKNOWN;
  }

  void shown() {
    length = Math.max(0, length - 0.5);
  }

  /** Counts a click. A streak begins only where it would be out of the ordinary. */
  void clicked(int clicked, boolean mayBegin) {
    length = clicked == item && (mayBegin || length > BAR) ? Math.min(MOST, length + 1) : 0;
    item = clicked;
  }

  void write(StateWriter out) {
    out.writeInt(item);
    out.writeDouble(length);
  }

  void read(StateReader in) {
    item = in.readInt();
    length = in.readDouble();
  }
}
