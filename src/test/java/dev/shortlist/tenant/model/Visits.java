package dev.shortlist.tenant.model;

import dev.shortlist.tenant.Loss;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;

/** What the manual promises of impressions, clicks and conversions. It keeps them all, in lists. */
final class Visits {
  /** An impression. Its known items are those that have been in the catalogue ever since. */
  private record Visit(String id, List<String> items, Set<String> known) {}

  private record Click(Visit visit, String item) {}

  /** A click that waits for its impression, or a conversion that waits for its click. */
  private record Early(List<String> awaited, String item, double value, int since, boolean late) {}

  private final List<Visit> visits = new ArrayList<>();
  private final List<Click> clicks = new ArrayList<>();
  // So many of each are too old.
  private int oldVisits;
  private int oldClicks;
  private final List<Early> earlyClicks = new ArrayList<>();
  private final List<Early> earlyConversions = new ArrayList<>();
  private final Map<Loss, Integer> losses = new EnumMap<>(Loss.class);
  private final ObjDoubleConsumer<String> learner;

  Visits(ObjDoubleConsumer<String> learner) {
    this.learner = learner;
  }

  /** Returns whether an impression is still held, and did not show this item. */
  boolean lacks(String id, String item) {
    return find(id) >= oldVisits && !visits.get(find(id)).items.contains(item);
  }

  double impression(String id, List<String> items, Collection<String> catalogue) {
    visits.add(new Visit(id, items, new HashSet<>(catalogue)));
    double earned = 0;
    for (Early click : take(earlyClicks, List.of(id))) {
      if (items.contains(click.item)) {
        earned += click(id, click.item, click.value);
      } else {
        lose(Loss.UNMATCHED_CLICK, 1);
      }
    }
    return earned;
  }

  double click(String id, String item, double value) {
    boolean isHeld = find(id) >= oldVisits;
    if (isHeld
        ? find(id, item) >= 0
        : earlyClicks.stream().anyMatch(c -> c.awaited.contains(id) && c.item.equals(item))) {
      lose(Loss.REPEATED_CLICK, 1);
      return 0;
    }
    if (!isHeld) {
      boolean late = find(id) >= 0;
      earlyClicks.add(new Early(List.of(id), item, value, visits.size(), late));
      lose(Loss.LATE_CLICK, late ? 1 : 0);
      return 0;
    }
    clicks.add(new Click(visits.get(find(id)), item));
    double earned = earn(clicks.size() - 1, value);
    for (Early conversion : take(earlyConversions, List.of(id, item))) {
      earned += earn(clicks.size() - 1, conversion.value);
    }
    return earned;
  }

  double conversion(String id, String item, double value) {
    int click = find(id, item);
    if (click >= oldClicks) {
      return earn(click, value);
    }
    earlyConversions.add(new Early(List.of(id, item), item, value, visits.size(), click >= 0));
    lose(Loss.LATE_CONVERSION, click >= 0 ? 1 : 0);
    return 0;
  }

  /** Notes that only these items are left in the catalogue. */
  void keep(Collection<String> catalogue) {
    visits.forEach(visit -> visit.known.retainAll(catalogue));
  }

  void lose(Loss loss, int count) {
    if (count > 0) {
      losses.merge(loss, count, Integer::sum);
    }
  }

  /** Ends an event by letting go of what is too old, and returns its losses. */
  Map<Loss, Integer> end(int awaitClicks, int awaitConversions) {
    oldVisits = Math.max(oldVisits, visits.size() - awaitClicks);
    oldClicks = Math.max(oldClicks, clicks.size() - awaitConversions);
    giveUp(earlyClicks, awaitClicks, Loss.UNMATCHED_CLICK);
    giveUp(earlyConversions, awaitClicks, Loss.UNMATCHED_CONVERSION);
    Map<Loss, Integer> all = Map.copyOf(losses);
    losses.clear();
    return all;
  }

  private void giveUp(List<Early> waiting, int most, Loss loss) {
    while (waiting.size() > most
        || (!waiting.isEmpty() && visits.size() - waiting.get(0).since >= most)) {
      take(waiting, waiting.get(0).awaited).forEach(early -> lose(loss, early.late ? 0 : 1));
    }
  }

  private double earn(int click, double value) {
    if (clicks.get(click).visit.known.contains(clicks.get(click).item)) {
      learner.accept(clicks.get(click).item, value);
    }
    return value;
  }

  private int find(String id) {
    return visits.stream().map(Visit::id).toList().indexOf(id);
  }

  private int find(String id, String item) {
    return clicks.stream()
        .map(c -> List.of(c.visit.id, c.item))
        .toList()
        .indexOf(List.of(id, item));
  }

  private static List<Early> take(List<Early> waiting, List<String> awaited) {
    List<Early> taken = waiting.stream().filter(early -> early.awaited.equals(awaited)).toList();
    waiting.removeIf(early -> early.awaited.equals(awaited));
    return taken;
  }
}
