package dev.shortlist.tenant.internal.catalogue;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Ids that are excluded but not in the catalogue, so that they are still excluded if they join it.
 * Past either limit the oldest are dropped.
 */
final class AbsentExclusions {
  private static final int MAX_IDS = 100_000;
  private static final int MAX_CHARACTERS = 4 << 20;

  private final Set<String> oldestFirst = new LinkedHashSet<>();
  private int characters;

  boolean contains(String id) {
    return oldestFirst.contains(id);
  }

  boolean isEmpty() {
    return oldestFirst.isEmpty();
  }

  List<String> ids() {
    return List.copyOf(oldestFirst);
  }

  void add(String id) {
    remove(id);
    oldestFirst.add(id);
    characters += id.length();
    while (oldestFirst.size() > MAX_IDS || characters > MAX_CHARACTERS) {
      remove(oldestFirst.iterator().next());
    }
  }

  /** Returns whether the id was here. */
  boolean remove(String id) {
    boolean held = oldestFirst.remove(id);
    characters -= held ? id.length() : 0;
    return held;
  }

  long heapBytes() {
    return 88L * oldestFirst.size() + characters;
  }
}
