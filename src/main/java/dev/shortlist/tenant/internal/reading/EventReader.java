package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.schema.Availability;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.internal.catalogue.Prices;
import dev.shortlist.tenant.internal.join.RecentIds;
import java.util.EnumSet;
import java.util.Set;

/** Turns an event into a {@link Step}, or throws {@link InvalidRecordException}. */
public final class EventReader {
  private static final Set<EventKind> WITH_COSTS =
      EnumSet.of(EventKind.CONFIGURE, EventKind.CATALOGUE, EventKind.REWARD);

  private EventReader() {}

  /** Checks a tenant's name, or an event's id. */
  public static void checkId(String field, String id) {
    Checks.id(field, id);
  }

  /** Checks an event's {@code remember}, and returns 0 where it has none. */
  public static int remember(Event event) {
    return Checks.within("remember", event.getRemember(), 0, 0, RecentIds.MOST_REMEMBERED);
  }

  /** Checks that the event has exactly one part, and reads it. */
  public static Step read(Event event) {
    return read(event, EventKind.of(event));
  }

  /** Reads the part of an event whose kind is known. */
  public static Step read(Event event, EventKind kind) {
    remember(event);
    EventItems named = new EventItems();
    Context context = LabelReader.context(event.getContext(), kind);
    if (event.getCosts() != null && !WITH_COSTS.contains(kind)) {
      throw Checks.refuse("costs", "belongs beside a configure, catalogue or reward");
    }
    return switch (kind) {
      case CONFIGURE -> read(event.getConfigure(), prices(event, named));
      case REWARD -> {
        RewardBuilder terms = RewardReader.read("reward", event.getReward(), named);
        Prices prices = prices(event, named);
        yield new Step.Reward(named.ids(), terms, context, prices);
      }
      case PREDICTION -> {
        RewardBuilder terms = RewardReader.read("prediction", event.getPrediction(), named);
        yield new Step.Prediction(named.ids(), terms);
      }
      case OUTCOME ->
          Checks.inside("outcome", () -> OutcomeReader.read(event.getOutcome(), named, context));
      case AVAILABILITY ->
          Checks.inside("availability", () -> availability(event.getAvailability(), named));
      case REMOVE -> new Step.Remove();
      case IMPRESSION ->
          ClickReader.impression(event.getId(), event.getImpression(), named, context);
      case CLICK -> ClickReader.click(event.getClick());
      case CONVERSION -> ClickReader.conversion(event.getId(), event.getConversion());
      case CATALOGUE ->
          new Step.Editing(
              Checks.inside("catalogue", () -> EditReader.read(event.getCatalogue())),
              prices(event, named));
      case RANK -> RankReader.read(event.getId(), event.getRank(), context);
    };
  }

  /** Reads a configuration on its own. */
  public static Step.Configure read(Configure configure) {
    return read(configure, Prices.NONE);
  }

  private static Step.Configure read(Configure configure, Prices prices) {
    return Checks.inside("configure", () -> ConfigureReader.read(configure, prices));
  }

  private static Prices prices(Event event, EventItems named) {
    if (event.getCosts() == null) {
      return Prices.NONE;
    }
    EventItems.Weighted costs = named.weighted("costs", event.getCosts(), false);
    return new Prices(named.ids(), costs.entries(), costs.values());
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
}
