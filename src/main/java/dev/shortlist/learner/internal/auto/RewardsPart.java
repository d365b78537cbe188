package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.internal.Chooser;

/** What {@link Auto} asks of its part that learns from rewards, beyond what a tenant would. */
interface RewardsPart extends Chooser {
  boolean isTaught();

  /** Notes that another set was played, so that the next {@link #moves} cannot lead on from it. */
  void forgetMoves();

  /** Returns a full set, the best that it knows. */
  int[] anyBase();

  /** Returns about how many items a set has. */
  int places();

  /** Returns some items that have been worth much, and changes nothing. */
  int[] watched();
}
