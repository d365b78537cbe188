package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.schema.Event;
import java.util.List;

/** One run of a contender, which takes a history's events in order. */
public interface Player {
  /** What the set earned from an event, and how it then changed. */
  record Move(double earned, List<String> added, List<String> removed) {}

  /** The contender cannot work on this tenant. */
  final class RefusedException extends Exception {
    private static final long serialVersionUID = 1;

    public RefusedException(String reason) {
      super(reason);
    }

    /** Returns what a report says of the contender with this label. */
    public TenantReport.Skipped of(String label) {
      return new TenantReport.Skipped(label, String.valueOf(getMessage()));
    }
  }

  Move play(Event event) throws RefusedException;

  /** Returns the round of its newest decision, or 1 if it tells of none. */
  default long round() {
    return 1;
  }
}
