package dev.shortlist.benchmarks.quality;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Requests;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.Traffic;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tenant as a cache, beside LRU, Caffeine and the optimum, all starting empty.
 *
 * <p>They are compared by net hits, as in {@code evaluate}. The tenant remembers far more items
 * than the cache holds, which favours it. Caffeine's ratio varies from run to run.
 */
final class Caches {
  private Caches() {}

  static void measureTraces(@Nullable Path folder) {
    Sheet.heading("traces: hits and loads a request, three seeds; the better of LRU and Caffeine");
    RealStreams.measure(
        folder,
        ".txt.gz",
        (name, file) -> {
          List<String> ids = RealStreams.ids(file);
          return IntStream.of(100, 500, 2_000).mapToDouble(size -> row(name, ids, size)).toArray();
        });
  }

  static void measureZipf() {
    Sheet.heading(
        "cache: hits and loads a request on 200,000 Zipf(0.9) requests for 100,000 items, three seeds");
    for (int shifts = 0; shifts <= 1; shifts++) {
      Requests requests =
          new Requests(new Dimensions(100_000, 1_000, true), new Phases(200_000, shifts), 0.9);
      row(
          shifts == 0 ? "steady" : "a shift halfway",
          requests.ids(0).limit(200_000).toList(),
          1_000);
    }
  }

  private static double row(String name, List<String> ids, int size) {
    Field field =
        new Field(
            Configure.newBuilder().setSize(size).setEmit("changes").build(),
            ids.stream()
                .map(id -> Reward.newBuilder().setLinear(Map.of(id, 1.0)).build())
                .toList());
    Traffic auto =
        Objects.requireNonNull(field.run(Contender.configured(), RealStreams.SEEDS).traffic());
    double lru = field.run(Contender.of(Contender.LRU), 1).mean();
    double caffeine = caffeine(ids, size);
    double ratio = auto.net() / Math.max(lru, caffeine);
    Sheet.row(
        name + ", size " + size,
        "auto hits %.4f loads %.4f net %.4f  LRU %.4f  Caffeine %.4f  topN %.4f  Belady %.4f  over the better %.3f",
        auto.hits(),
        auto.loads(),
        auto.net(),
        lru,
        caffeine,
        field.run(Contender.of("topN"), 1).score(true),
        (double) Belady.hits(ids, size) / ids.size(),
        ratio);
    return ratio;
  }

  private static double caffeine(List<String> ids, int size) {
    // On another thread eviction would lag, and the cache would hold more than its size.
    Cache<String, String> cache =
        Caffeine.newBuilder().maximumSize(size).executor(Runnable::run).build();
    int hits = 0;
    for (String id : ids) {
      if (cache.getIfPresent(id) == null) {
        cache.put(id, id);
      } else {
        hits++;
      }
    }
    return (double) hits / ids.size();
  }
}
