package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.schema.Event;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A history in which every reward names one item, as a cache's does.
 *
 * @param ids the item of each reward
 * @param evenWorth whether all earn the same, so that counting hits ranks sets as reward does
 * @param earnsBytes whether they do not, and counting bytes does
 */
record SingleRequests(List<String> ids, boolean evenWorth, boolean earnsBytes) {
  // A load this soon after a request is taken to reuse what the miss fetched.
  private static final int RECENT = 25;

  /** Returns null for any other history. */
  static @Nullable SingleRequests of(History history) {
    List<String> ids = new ArrayList<>();
    Map<String, String> shared = new HashMap<>();
    NewestCosts costs = new NewestCosts();
    DoubleSummaryStatistics worths = new DoubleSummaryStatistics();
    boolean worthIsCost = true;
    for (Event event : history.events()) {
      costs.follow(event);
      if (event.getReward() != null) {
        // The costs beside a request may name other items too.
        Event bare = new Event();
        bare.setReward(event.getReward());
        Step.Reward reward = (Step.Reward) EventReader.read(bare);
        if (reward.items().size() != 1) {
          return null;
        }
        String id = shared.computeIfAbsent(reward.items().name(0), name -> name);
        double worth = reward.terms().build(new int[] {0}).value(new double[] {1});
        ids.add(id);
        worths.accept(worth);
        worthIsCost &= worth == costs.of(id);
      }
    }
    boolean even = worths.getMin() == worths.getMax();
    return new SingleRequests(ids, even, worthIsCost && !even);
  }

  /** Returns whether an item, loaded after so many requests, was asked for by one of the latest. */
  boolean wasRequested(String item, int requests) {
    return ids.subList(Math.max(0, requests - RECENT), requests).lastIndexOf(item) >= 0;
  }
}
