package dev.shortlist.evaluation.internal.contest;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The ids by which a set has changed since the last move. An item that left and came back has not.
 */
final class Changes {
  private final Set<String> added = new LinkedHashSet<>();
  private final Set<String> removed = new LinkedHashSet<>();

  void add(String item) {
    if (!removed.remove(item)) {
      added.add(item);
    }
  }

  void remove(String item) {
    if (!added.remove(item)) {
      removed.add(item);
    }
  }

  /** Ends a move. */
  Player.Move move(double earned) {
    Player.Move move = new Player.Move(earned, List.copyOf(added), List.copyOf(removed));
    // Unlike clear(), this costs no more for a table that was once large.
    move.added().forEach(added::remove);
    move.removed().forEach(removed::remove);
    return move;
  }
}
