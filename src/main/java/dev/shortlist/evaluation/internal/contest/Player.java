package dev.shortlist.evaluation.internal.contest;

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
  }

  Move play(Event event) throws RefusedException;
}
