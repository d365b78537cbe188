package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.schema.Event;
import it.unimi.dsi.fastutil.objects.Object2DoubleMap;
import it.unimi.dsi.fastutil.objects.Object2DoubleOpenHashMap;

/** The cost that events last gave each id, whether or not a catalogue holds it. */
final class NewestCosts {
  private final Object2DoubleMap<String> byId = new Object2DoubleOpenHashMap<>();

  void follow(Event event) {
    if (event.getRemove() != null) {
      byId.clear();
    } else if (event.getCosts() != null) {
      byId.putAll(event.getCosts());
    }
  }

  /** Returns 0 for an id that has none. */
  double of(String id) {
    return byId.getDouble(id);
  }
}
