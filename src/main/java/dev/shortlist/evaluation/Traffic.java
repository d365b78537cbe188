package dev.shortlist.evaluation;

import org.jspecify.annotations.Nullable;

/**
 * What a set did as a cache, where every reward is a request for one item. Each figure is per
 * request.
 *
 * @param hits requests that the set earned from
 * @param loads items that joined the set, counted when that change reached the cache
 * @param unrequestedLoads those loads whose item was not among the last 25 requests
 * @param bytes the same with each item weighed by its cost, as shares of all requests' costs; null
 *     where no request has a cost
 * @param earnsBytes whether the requests differ in worth, and each is worth its item's cost
 */
public record Traffic(
    double hits,
    double loads,
    double unrequestedLoads,
    @Nullable Traffic bytes,
    boolean earnsBytes) {
  /** Creates the traffic of items with no costs. */
  public Traffic(double hits, double loads, double unrequestedLoads) {
    this(hits, loads, unrequestedLoads, null, false);
  }

  /** Returns the net hit ratio: an unrequested load costs the origin as much as a miss. */
  public double net() {
    return hits - unrequestedLoads;
  }

  /** Returns the figures that the rewards ask for: those of the bytes, or else these. */
  public Traffic rewarded() {
    return earnsBytes && bytes != null ? bytes : this;
  }
}
