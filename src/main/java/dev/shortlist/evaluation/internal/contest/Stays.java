package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.tenant.History;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which items one run had in its set, and when. Time is counted in rewards. */
final class Stays {
  private static final int REPORTED = 100;
  private static final int MOST_FOLLOWED = 4000;

  private final Buckets buckets;
  private final Predicate<String> wanted;
  private final Map<String, Stay> byItem = new HashMap<>();
  private final int[] bucketStarts;
  private int followed;

  private static final class Stay {
    int since = -1;
    int total;
    int @Nullable [] byBucket;
  }

  /** Follows the first few thousand of the wanted items in detail, and counts all. */
  Stays(History history, Buckets buckets, Predicate<String> wanted) {
    this.buckets = buckets;
    this.wanted = wanted;
    bucketStarts = new int[buckets.count() + 1];
    for (int reward = 0; reward < history.rewards(); reward++) {
      bucketStarts[buckets.of(reward) + 1] = reward + 1;
    }
  }

  void add(Player.Move move, int now) {
    for (String item : move.removed()) {
      leave(Objects.requireNonNull(byItem.get(item)), now);
    }
    for (String item : move.added()) {
      byItem.computeIfAbsent(item, this::newStay).since = now;
    }
  }

  void finish(int now) {
    byItem.values().forEach(stay -> leave(stay, now));
    byItem.values().removeIf(stay -> stay.total == 0);
  }

  int itemsEverChosen() {
    return byItem.size();
  }

  List<String> mostChosen() {
    return byItem.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, Stay>>comparingInt(entry -> -entry.getValue().total)
                .thenComparing(Map.Entry::getKey))
        .limit(REPORTED)
        .map(Map.Entry::getKey)
        .toList();
  }

  boolean followed(String item) {
    return Objects.requireNonNull(byItem.get(item)).byBucket != null;
  }

  LearnerReport.Chosen report(String item) {
    Stay stay = Objects.requireNonNull(byItem.get(item));
    int[] counts = Objects.requireNonNull(stay.byBucket);
    return new LearnerReport.Chosen(
        item,
        (double) stay.total / bucketStarts[buckets.count()],
        buckets.curve(b -> (double) counts[b] / (bucketStarts[b + 1] - bucketStarts[b])));
  }

  private Stay newStay(String item) {
    Stay stay = new Stay();
    if (followed < MOST_FOLLOWED && wanted.test(item)) {
      followed++;
      stay.byBucket = new int[buckets.count()];
    }
    return stay;
  }

  private void leave(Stay stay, int now) {
    if (stay.since >= 0 && stay.since < now) {
      stay.total += now - stay.since;
      for (int b = buckets.of(stay.since); stay.byBucket != null && bucketStarts[b] < now; b++) {
        stay.byBucket[b] +=
            Math.min(now, bucketStarts[b + 1]) - Math.max(stay.since, bucketStarts[b]);
      }
    }
    stay.since = -1;
  }
}
