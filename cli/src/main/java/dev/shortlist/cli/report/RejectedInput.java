package dev.shortlist.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How many of some events were rejected. An unreadable line counts as an event.
 *
 * @param causes the first few that differ, in the order of the input
 */
public record RejectedInput(long events, long count, List<Cause> causes) {
  /** No events at all. */
  public static final RejectedInput NONE = new RejectedInput(0, 0, List.of());

  private static final int MOST_CAUSES = 3;

  /** Why the event with this number in the input was rejected, and its file and line. */
  public record Cause(long number, String place, String reason) {}

  /** Returns the rejections of these events and the others together. */
  public RejectedInput plus(RejectedInput other) {
    return new RejectedInput(
        events + other.events,
        count + other.count,
        other.causes.isEmpty() ? causes : first(other.causes));
  }

  private List<Cause> first(List<Cause> others) {
    Set<String> seen = new HashSet<>();
    return Stream.concat(causes.stream(), others.stream())
        .sorted(Comparator.comparingLong(Cause::number))
        .filter(cause -> seen.add(cause.reason()))
        .limit(MOST_CAUSES)
        .toList();
  }

  /** Returns the share of the events that were rejected. */
  public double share() {
    return (double) count / events;
  }

  /** Returns a warning and then its causes, or nothing if no event was rejected. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (count > 0) {
      lines.add(
          "Rejected, and in no figure here: %s of %s (%s). The first causes:"
              .formatted(
                  Wording.count(count),
                  Wording.count(events, "event"),
                  share() < 0.001 ? "under 0.1%" : Wording.percent(share())));
      causes.forEach(cause -> lines.add(cause.place() + ": " + cause.reason()));
    }
    return lines;
  }
}
