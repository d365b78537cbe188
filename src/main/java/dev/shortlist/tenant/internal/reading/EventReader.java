package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.schema.Availability;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import org.jspecify.annotations.Nullable;

/** Turns an event into a {@link Step}, or throws {@link InvalidRecordException}. */
public final class EventReader {
  private EventReader() {}

  /** Checks a tenant's name, or an event's id. */
  public static void checkId(String field, String id) {
    Checks.id(field, id);
  }

  /** Checks that the event has exactly one part, and reads it. */
  public static Step read(Event event) {
    int parts =
        count(event.getConfigure())
            + count(event.getReward())
            + count(event.getPrediction())
            + count(event.getOutcome())
            + count(event.getAvailability())
            + count(event.getRemove())
            + count(event.getImpression())
            + count(event.getClick());
    if (parts != 1) {
      throw Checks.refuse(
          "",
          "the event has "
              + (parts == 0 ? "none" : parts)
              + " of configure, reward, prediction, outcome, availability, remove, impression and click; give exactly one");
    }
    EventItems named = new EventItems();
    if (event.getReward() != null) {
      RewardBuilder terms = RewardReader.read("reward", event.getReward(), named);
      return new Step.Reward(named.ids(), terms);
    }
    if (event.getPrediction() != null) {
      RewardBuilder terms = RewardReader.read("prediction", event.getPrediction(), named);
      return new Step.Prediction(named.ids(), terms);
    }
    if (event.getOutcome() != null) {
      return Checks.inside("outcome", () -> OutcomeReader.read(event.getOutcome(), named));
    }
    if (event.getImpression() != null) {
      return ClickReader.impression(event.getId(), event.getImpression(), named);
    }
    if (event.getClick() != null) {
      return ClickReader.click(event.getClick());
    }
    if (event.getAvailability() != null) {
      return Checks.inside("availability", () -> availability(event.getAvailability(), named));
    }
    return event.getConfigure() != null ? read(event.getConfigure()) : new Step.Remove();
  }

  /** Reads a configuration on its own. */
  public static Step.Configure read(Configure configure) {
    return Checks.inside("configure", () -> ConfigureReader.read(configure));
  }

  private static Step availability(Availability availability, EventItems named) {
    Checks.each("exclude", availability.getExclude(), id -> named.entry("", id));
    int excluded = named.ids().size();
    Checks.each(
        "include",
        availability.getInclude(),
        id -> {
          if (named.entry("", id) < excluded) {
            throw Checks.refuse(
                "", "is " + Text.quote(id) + ", which exclude has too; name it once");
          }
        });
    return new Step.Availability(named.ids(), excluded);
  }

  private static int count(@Nullable Object part) {
    return part == null ? 0 : 1;
  }
}
