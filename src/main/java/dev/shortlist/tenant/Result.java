package dev.shortlist.tenant;

import dev.shortlist.schema.Decision;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What became of an event. */
public sealed interface Result {
  /**
   * The event applied.
   *
   * @param decision null within a batch, or where {@code onChange} holds it back
   * @param earned what the current set earned from this event alone
   * @param unknownItems the items outside the catalogue that this event named
   * @param earlier the decisions before that one. There are any only where a set under {@code
   *     "emit":"changes"} changes by more than one record can hold.
   * @param unmatchedClicks the late and the unmatched clicks among the losses
   * @param losses what has come to nothing at this event, which may have been sent before it
   */
  record Accepted(
      @Nullable Decision decision,
      double earned,
      int unknownItems,
      List<Decision> earlier,
      int unmatchedClicks,
      Map<Loss, Integer> losses)
      implements Result {
    /** Creates a result whose only losses are unmatched clicks. */
    public Accepted(
        @Nullable Decision decision,
        double earned,
        int unknownItems,
        List<Decision> earlier,
        int unmatchedClicks) {
      this(
          decision,
          earned,
          unknownItems,
          earlier,
          unmatchedClicks,
          unmatchedClicks == 0 ? Map.of() : Map.of(Loss.UNMATCHED_CLICK, unmatchedClicks));
    }

    /** Creates a result with at most one decision. */
    public Accepted(@Nullable Decision decision, double earned, int unknownItems) {
      this(decision, earned, unknownItems, List.of(), 0);
    }

    /** Returns all of the event's decisions, in order. */
    public List<Decision> decisions() {
      if (decision == null) {
        return earlier;
      }
      return earlier.isEmpty()
          ? List.of(decision)
          : Stream.concat(earlier.stream(), Stream.of(decision)).toList();
    }
  }

  /** An event of the same kind has had this id, so nothing changed. */
  record Duplicate() implements Result {}

  /**
   * The event was refused, and nothing changed.
   *
   * @param field the path to the fault, or empty for the whole event
   * @param reason the cause and the cure, worded to follow the field
   */
  record Rejected(String field, String reason) implements Result {
    /** Returns the field and the reason as one sentence. */
    public String message() {
      return field.isEmpty() ? reason : field + " " + reason;
    }
  }
}
