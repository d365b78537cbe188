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
 */
record SingleRequests(List<String> ids, boolean evenWorth) {
  // A load this soon after a request is taken to reuse what the miss fetched.
  private static final int RECENT = 25;

  /** Returns null for any other history. */
  static @Nullable SingleRequests of(History history) {
    List<String> ids = new ArrayList<>();
    Map<String, String> shared = new HashMap<>();
    DoubleSummaryStatistics worths = new DoubleSummaryStatistics();
    for (Event event : history.events()) {
      if (EventReader.read(event) instanceof Step.Reward reward) {
        if (reward.items().size() != 1) {
          return null;
        }
        ids.add(shared.computeIfAbsent(reward.items().name(0), id -> id));
        worths.accept(reward.terms().build(new int[] {0}).value(new double[] {1}));
      }
    }
    return new SingleRequests(ids, worths.getMin() == worths.getMax());
  }

  /** Counts the items, loaded after so many requests, that none of the latest asked for. */
  long unrequested(List<String> loaded, int requests) {
    List<String> latest = ids.subList(Math.max(0, requests - RECENT), requests);
    return loaded.stream().filter(item -> !latest.contains(item)).count();
  }
}
