package dev.shortlist.learner.internal.clicks;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Notices clicks that come in bursts, as from a log that is sent now and then. Between two bursts
 * all rates seem to fall, and with the next they seem to soar. That must not pass for a change.
 */
final class Bursts {
  // So many clicks in a row are chance.
  private static final double USUAL = 5;

  // The bursts' size is remembered for so many clicks, or for this many bursts.
  private static final double REMEMBERED_CLICKS = 1000;
  private static final double REMEMBERED_BURSTS = 10;

  // The clicks that have lately come faster than displays explain, and the most that has been.
  private double backlog;
  private double size;

  /** Counts a display, given the clicks that one usually gets. */
  void shown(double perDisplay) {
    backlog = Math.max(0, backlog - 1 - 2 * perDisplay);
  }

  void clicked() {
    backlog++;
    size = Math.max(backlog, size - size / Math.max(REMEMBERED_CLICKS, REMEMBERED_BURSTS * size));
  }

  /** Returns the clicks of a large burst, or 0 if they come evenly. */
  double size() {
    return Math.max(0, size - USUAL);
  }

  void write(StateWriter out) {
    out.writeDouble(backlog);
    out.writeDouble(size);
  }

  void read(StateReader in) {
    backlog = in.readDouble();
    size = in.readDouble();
  }
}
