package dev.shortlist.evaluation.internal.contest;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Evicts the least recently used: of the missed item's group while that is full, and then of all.
 */
final class Lru extends DemandCache {
  // Each lists the oldest first.
  private List<IntLinkedOpenHashSet> groups = List.of();

  Lru(PolicySet held) {
    super(held);
  }

  @Override
  void restart(int count) {
    groups = Stream.generate(IntLinkedOpenHashSet::new).limit(count).toList();
  }

  @Override
  void hit(Load load) {
    groups.get(load.group()).addAndMoveToLast(load.item());
  }

  @Override
  boolean makeRoom(Load load) {
    IntLinkedOpenHashSet group = groups.get(load.group());
    while (!fits(load)) {
      evict(fitsGroup(load) ? leastRecent() : group.firstInt());
    }
    group.add(load.item());
    return true;
  }

  @Override
  void left(Load load) {
    groups.get(load.group()).remove(load.item());
  }
}
