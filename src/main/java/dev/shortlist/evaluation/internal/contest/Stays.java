package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.tenant.History;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Which items one run had in its set, and when. Time is counted in rewards. */
final class Stays {
  private static final int REPORTED = 100;

  private final Buckets buckets;
  private final Map<String, Stay> byItem = new HashMap<>();
  private final int[] bucketStarts;

  private static final class Stay {
    int since = -1;
    int total;
    // Pairs of a first reward and a length. Stays that lie within one bucket are joined, so an item
    // has about two pairs for a bucket at most, however often it comes and goes.
    final IntArrayList spans = new IntArrayList(0);
  }

  Stays(History history, Buckets buckets) {
    this.buckets = buckets;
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
      byItem.computeIfAbsent(item, name -> new Stay()).since = now;
    }
  }

  void finish(int now) {
    byItem.values().forEach(stay -> leave(stay, now));
    byItem.values().removeIf(stay -> stay.total == 0);
  }

  int itemsEverChosen() {
    return byItem.size();
  }

  List<LearnerReport.Chosen> mostChosen() {
    int[] totals = byItem.values().stream().mapToInt(stay -> stay.total).sorted().toArray();
    int least = totals.length < REPORTED ? 0 : totals[totals.length - REPORTED];
    return byItem.entrySet().stream()
        .filter(entry -> entry.getValue().total >= least)
        .sorted(
            Comparator.<Map.Entry<String, Stay>>comparingInt(entry -> -entry.getValue().total)
                .thenComparing(Map.Entry::getKey))
        .limit(REPORTED)
        .map(entry -> report(entry.getKey(), entry.getValue()))
        .toList();
  }

  private LearnerReport.Chosen report(String item, Stay stay) {
    int[] counts = new int[buckets.count()];
    for (int i = 0; i < stay.spans.size(); i += 2) {
      int from = stay.spans.getInt(i);
      int to = from + stay.spans.getInt(i + 1);
      for (int b = buckets.of(from); bucketStarts[b] < to; b++) {
        counts[b] += Math.min(to, bucketStarts[b + 1]) - Math.max(from, bucketStarts[b]);
      }
    }
    return new LearnerReport.Chosen(
        item,
        (double) stay.total / bucketStarts[buckets.count()],
        buckets.curve(b -> (double) counts[b] / (bucketStarts[b + 1] - bucketStarts[b])));
  }

  private void leave(Stay stay, int now) {
    if (stay.since >= 0 && stay.since < now) {
      stay.total += now - stay.since;
      int last = stay.spans.size() - 1;
      if (last > 0 && buckets.of(stay.spans.getInt(last - 1)) == buckets.of(now - 1)) {
        stay.spans.set(last, stay.spans.getInt(last) + now - stay.since);
      } else {
        stay.spans.add(stay.since);
        stay.spans.add(now - stay.since);
      }
    }
    stay.since = -1;
  }
}
