package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;

/** A policy's set of item numbers, and by which ids it has changed since the last move. */
final class PolicySet {
  private final IntLinkedOpenHashSet items = new IntLinkedOpenHashSet();
  private final Changes changes = new Changes();
  private Ids ids = new Ids();

  /** Empties the set, and takes numbers from this table from now on. */
  void restart(Ids next) {
    for (int item : items.toIntArray()) {
      remove(item);
    }
    ids = next;
  }

  boolean contains(int item) {
    return items.contains(item);
  }

  void add(int item) {
    if (items.add(item)) {
      changes.add(ids.name(item));
    }
  }

  void remove(int item) {
    if (items.remove(item)) {
      changes.remove(ids.name(item));
    }
  }

  /** Ends a move. */
  Player.Move move(double earned) {
    return changes.move(earned);
  }
}
