package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A policy's set of item numbers, and by which ids it has changed since the last move. */
final class PolicySet {
  private final IntLinkedOpenHashSet items = new IntLinkedOpenHashSet();
  private final Set<String> added = new LinkedHashSet<>();
  private final Set<String> removed = new LinkedHashSet<>();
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
    if (items.add(item) && !removed.remove(ids.name(item))) {
      added.add(ids.name(item));
    }
  }

  void remove(int item) {
    if (items.remove(item) && !added.remove(ids.name(item))) {
      removed.add(ids.name(item));
    }
  }

  /** Ends a move. An item that left and came back within it has not changed. */
  Player.Move move(double earned) {
    Player.Move move = new Player.Move(earned, List.copyOf(added), List.copyOf(removed));
    // Unlike clear(), this costs no more for a table that was once large.
    move.added().forEach(added::remove);
    move.removed().forEach(removed::remove);
    return move;
  }
}
