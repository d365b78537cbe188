package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.Rivals;
import dev.shortlist.evaluation.Traffic;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The tenant as a cache of objects with sizes, beside GDSF, S3-FIFO and LRU, all starting empty.
 *
 * <p>A cache holds a share of the trace's distinct bytes. A hit of the tenant counts only if the
 * object was loaded on a request for it.
 *
 * <p>Caffeine's simulator 3.2.2 gives the same ratios for LRU, and the same hits for GDSF. Its
 * S3-FIFO differs by up to 0.013. That policy's variants differ most in a tiny cache: another one
 * gets 0.233 of the bytes on {@code epa} at 1%, where this one gets 0.195.
 */
final class SizedCaches {
  private SizedCaches() {}

  /** A request for an object of so many bytes. */
  record Request(String id, double bytes) {
    Event event(double worth) {
      Event event = new Event();
      event.setCosts(Map.of(id, bytes));
      event.setReward(Reward.newBuilder().setLinear(Map.of(id, worth)).build());
      return event;
    }
  }

  static void measure(Path folder) {
    Sheet.heading("caches: the share of the requests, or of their bytes, that hit; three seeds");
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (String name : List.of("epa", "disk", "adaptsize")) {
      List<Request> trace =
          RealStreams.pairs(folder.resolve("sized-" + name + ".txt.gz")).stream()
              .map(pair -> new Request(pair.getKey(), pair.getValue()))
              .toList();
      double distinct = trace.stream().distinct().mapToDouble(Request::bytes).sum();
      for (int percent : new int[] {1, 10}) {
        Configure configure =
            Configure.newBuilder()
                .setBudget(Math.floor(distinct * percent / 100))
                .setEmit("changes")
                .build();
        ratios.accept(row(name + ", " + percent + "%, hits", configure, trace, false));
        ratios.accept(row(name + ", " + percent + "%, bytes", configure, trace, true));
      }
    }
    Sheet.row(
        "= all", "over the best: mean %.3f  least %.3f", ratios.getAverage(), ratios.getMin());
  }

  private static double row(String label, Configure configure, List<Request> trace, boolean bytes) {
    List<Event> events = trace.stream().map(each -> each.event(bytes ? each.bytes() : 1)).toList();
    double auto =
        IntStream.range(0, RealStreams.SEEDS)
            .mapToDouble(seed -> onDemand(TenantRun.with(configure, "auto", seed).build(), events))
            .average()
            .orElseThrow();
    Field field = Field.of(Event.newBuilder().setConfigure(configure).build(), events);
    List<String> cells = new ArrayList<>();
    double best = 0;
    for (Contender rival : Rivals.evictionPolicies()) {
      Traffic traffic = Objects.requireNonNull(field.run(rival, 1).traffic());
      best = Math.max(best, traffic.rewarded().hits());
      cells.add(String.format(Locale.ROOT, "%s %.4f", rival.label(), traffic.rewarded().hits()));
    }
    Sheet.row(
        label, "auto %.4f  %s  over the best %.3f", auto, String.join("  ", cells), auto / best);
    return auto / best;
  }

  /**
   * Returns the share of all worth that a cache earns which drops what the tenant removes, and
   * loads a chosen object only when it is asked for.
   */
  private static double onDemand(Configure configure, List<Event> requests) {
    TenantRun run = new TenantRun(configure);
    Set<String> chosen = new HashSet<>();
    Set<String> loaded = new HashSet<>();
    double asked = 0;
    double hit = 0;
    for (Event event : requests) {
      Map.Entry<String, Double> request =
          event.getReward().getLinear().entrySet().iterator().next();
      asked += request.getValue();
      hit += loaded.contains(request.getKey()) ? request.getValue() : 0;
      run.apply(
          event,
          decision -> {
            decision.getRemoved().forEach(chosen::remove);
            decision.getRemoved().forEach(loaded::remove);
            chosen.addAll(decision.getAdded());
          });
      if (chosen.contains(request.getKey())) {
        loaded.add(request.getKey());
      }
    }
    return hit / asked;
  }
}
