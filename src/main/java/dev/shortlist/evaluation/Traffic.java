package dev.shortlist.evaluation;

/**
 * What a set did as a cache, where every reward is a request for one item. Each figure is per
 * request.
 *
 * @param hits requests that the set earned from
 * @param loads items that joined the set, counted when that change reached the cache
 * @param unrequestedLoads those loads whose item was not among the last 25 requests
 */
public record Traffic(double hits, double loads, double unrequestedLoads) {
  /** Returns the net hit ratio: an unrequested load costs the origin as much as a miss. */
  public double net() {
    return hits - unrequestedLoads;
  }
}
