package dev.shortlist.matroid.internal;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Finds the heaviest base and the projection of a vector of scores, of which only a few change at a
 * time. The owner holds the scores, each multiplied by a common <em>unit</em>, and reports changes.
 */
public interface Leaders {

  /** Returns the fastest way for this matroid. */
  static Leaders of(Matroid matroid) {
    return matroid instanceof Quota quota ? new GroupLeaders(quota) : new AllItems(matroid);
  }

  /** Returns a base with the highest scores. Among equal scores the lower item comes first. */
  int[] heaviestBase(double[] scores, double unit);

  /**
   * Returns the projection of η times the scores.
   *
   * <p>Beyond an ample few, items without a score get no share.
   *
   * @param thresholds each group's threshold of the last projection, which receives this one's
   */
  Point project(double[] scores, double unit, double eta, double[] thresholds);

  /**
   * Returns y of some items by today's scores and the last projection's thresholds. While scores
   * only rise, so do the thresholds that they call for, so this is at least the exact y.
   */
  double[] estimate(int[] items, double[] scores, double eta, double[] thresholds, Point last);

  /** Returns a few items with the highest scores: enough to fill up any independent set. */
  int[] candidates(double[] scores);

  /**
   * Returns the items that it keeps an eye on, which have the highest scores, and changes nothing.
   */
  default int[] watched() {
    return new int[0];
  }

  /** Returns about how many items a projection looks at; 0 where an estimate cannot stand in. */
  default int cost() {
    return 0;
  }

  /** Notes that a score has changed. */
  default void moved(int item, double before, double after) {}

  /** Notes an item that is new. */
  default void joined(int item, double score) {}

  /** Notes that an item's availability has changed. */
  default void update(int item, double score) {}

  /** Notes that any number of scores have changed. */
  default void gather(double[] scores) {}

  /** Starts anew from these scores. */
  default void reset(double[] scores) {}

  /** Notes that all scores have been divided by a unit, then multiplied by a factor. */
  default void rescale(double unit, double factor, double[] scores) {}

  default void write(StateWriter out) {}

  default void read(StateReader in, double[] scores) {}

  default long heapBytes() {
    return 0;
  }
}
