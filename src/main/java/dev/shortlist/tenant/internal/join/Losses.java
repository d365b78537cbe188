package dev.shortlist.tenant.internal.join;

import dev.shortlist.tenant.Loss;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** Counts the losses of the event that is being applied. */
public final class Losses {
  private final Map<Loss, Integer> counts = new EnumMap<>(Loss.class);

  public void add(Loss loss, int count) {
    if (count > 0) {
      counts.merge(loss, count, Integer::sum);
    }
  }

  /** Returns those since the last call. */
  public Map<Loss, Integer> take() {
    if (counts.isEmpty()) {
      return Map.of();
    }
    Map<Loss, Integer> taken = Collections.unmodifiableMap(new EnumMap<>(counts));
    counts.clear();
    return taken;
  }
}
