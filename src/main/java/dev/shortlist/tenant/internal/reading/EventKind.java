package dev.shortlist.tenant.internal.reading;

import dev.shortlist.schema.Event;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The parts of which an event has exactly one. Tenants store the numbers, so they never change. */
public enum EventKind {
  CONFIGURE(1, Event::getConfigure),
  REWARD(2, Event::getReward),
  PREDICTION(3, Event::getPrediction),
  OUTCOME(4, Event::getOutcome),
  AVAILABILITY(5, Event::getAvailability),
  REMOVE(6, Event::getRemove),
  IMPRESSION(7, Event::getImpression),
  CLICK(8, Event::getClick),
  CONVERSION(9, Event::getConversion),
  CATALOGUE(10, Event::getCatalogue),
  RANK(11, Event::getRank);

  private static final EventKind[] ALL = values();

  public final int number;

  @SuppressWarnings("ImmutableEnumChecker") // A getter.
  private final Function<Event, @Nullable Object> part;

  EventKind(int number, Function<Event, @Nullable Object> part) {
    this.number = number;
    this.part = part;
  }

  /** Returns an event's kind, or refuses an event with no part or with several. */
  public static EventKind of(Event event) {
    EventKind found = REWARD;
    int parts = 0;
    for (EventKind kind : ALL) {
      if (kind.part.apply(event) != null) {
        found = kind;
        parts++;
      }
    }
    if (parts != 1) {
      throw Checks.refuse(
          "",
          "the event has "
              + (parts == 0 ? "none" : parts)
              + " of configure, reward, prediction, outcome, availability, remove, impression, click, conversion, catalogue and rank; give exactly one");
    }
    return found;
  }
}
