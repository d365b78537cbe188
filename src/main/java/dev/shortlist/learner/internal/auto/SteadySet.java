package dev.shortlist.learner.internal.auto;

import dev.shortlist.matroid.Matroid;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The set that follows the vote, and moves only for a reason: an event names an outsider, and the
 * vote for it is clearly above that for a member. Without a lag, a cache therefore loads only what
 * was just asked for.
 */
final class SteadySet extends HeldSet {
  // The share of the vote by which an outsider must lead. A higher one changes the set less, and
  // follows a shift later.
  private static final double MARGIN = 0.2;
  // An item's weight has its vote in the high bits. The leading follower's score fills so many low
  // bits, and breaks ties.
  private static final int SCORE_BITS = 54;

  private final Vote vote;
  private final IntArrayList moved = new IntArrayList();
  private boolean lostTrack = true;

  SteadySet(Matroid matroid, ScoreTable table, int flag, Vote vote) {
    super(matroid, table, flag);
    this.vote = vote;
  }

  @Override
  public long weight(int item) {
    int row = table.find(item);
    return (long) vote.of(table.flags(row)) << SCORE_BITS
        | table.get(row, vote.leader()) >>> (63 - SCORE_BITS);
  }

  @Override
  public void setHeld(int item, boolean held) {
    super.setHeld(item, held);
    lostTrack |= moved.size() > 2 * matroid.rank() + 16;
    if (!lostTrack) {
      moved.add(item);
    }
  }

  /** Notes that a follower has let an item go. */
  void lostVote(int item) {
    if (holds(item)) {
      base.lowered(item);
    }
  }

  void consider(Named named) {
    for (int i = 0; i < named.size(); i++) {
      int item = named.item(i);
      if (!holds(item)) {
        long bid = weight(item) - ((long) (MARGIN * Vote.TOTAL) << SCORE_BITS);
        if (bid > 0 || base.mayHaveRoomFor(item)) {
          bid(item, bid);
        }
      }
    }
    settleBids();
  }

  /** Returns the items that have come or gone since the last call, or null if that is not known. */
  int @Nullable [] takeMoves() {
    int[] moves = lostTrack ? null : moved.toIntArray();
    moved.clear();
    moved.trim(64);
    lostTrack = false;
    return moves;
  }
}
