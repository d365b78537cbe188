package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Traffic;
import dev.shortlist.evaluation.internal.contest.LatePlayer;
import dev.shortlist.evaluation.internal.contest.Player;
import dev.shortlist.evaluation.internal.contest.TenantPlayer;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.TenantSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Real streams whose sets arrive late, against Top-Ns that are as late.
 *
 * <p>The rival is the best of five Top-Ns, with memories of 0.1, 1, 10 and 100 times the size, and
 * for ever. Traces are cut to 60,000 requests. In a bursty stream, a round earns 1 if the set has
 * either of a trace's next two requests.
 */
final class LateSets {
  private static final List<Integer> LAGS = List.of(0, 10, 100, 1_000);
  // In sizes of the set.
  private static final double[] MEMORIES = {0.1, 1, 10, 100, Double.POSITIVE_INFINITY};
  private static final int REQUESTS = 60_000;

  private final List<Row> rows = new ArrayList<>();

  /** Rewards a round. Auto is told the true lag, three times as much, or a third of it. */
  private record Row(int lag, LearnerReport auto, double toldMore, double toldLess, double topN) {}

  private LateSets() {}

  static void measure(@Nullable Path folder) {
    Sheet.heading(
        "lag: reward a round, and in brackets its ratio to the best of five equally late Top-Ns; three seeds");
    for (boolean designedOn : new boolean[] {true, false}) {
      LateSets part = new LateSets();
      RealStreams.forEach(folder, ".jsonl.gz", designedOn, part::shelves);
      RealStreams.forEach(folder, ".txt.gz", designedOn, part::trace);
      if (!part.rows.isEmpty()) {
        LAGS.forEach(lag -> part.summarize(RealStreams.summary(designedOn), lag));
      }
    }
  }

  private void shelves(String name, Path file) {
    List<Reward> rewards = RealStreams.rewards(file);
    IntStream.of(5, 20).forEach(size -> stream(name, rewards, size));
  }

  private void trace(String name, Path file) {
    List<String> ids = RealStreams.ids(file).stream().limit(REQUESTS).toList();
    stream(
        name,
        ids.stream().map(id -> Reward.newBuilder().setLinear(Map.of(id, 1.0)).build()).toList(),
        100);
    stream(
        name + " bursty",
        IntStream.range(1, ids.size()).mapToObj(i -> eitherOf(ids.subList(i - 1, i + 1))).toList(),
        5);
  }

  /**
   * Each reward shares a request with the one before, so the shortest memory seems best until it is
   * late.
   */
  private static Reward eitherOf(List<String> ids) {
    Map<String, Double> worths = new TreeMap<>();
    ids.forEach(id -> worths.put(id, 1.0));
    return Reward.newBuilder().setBestOf(List.of(worths)).build();
  }

  private void stream(String name, List<Reward> rewards, int size) {
    List<Row> measured =
        LAGS.parallelStream()
            .filter(lag -> lag < rewards.size())
            .map(lag -> row(field(rewards, size, lag), size, lag))
            .toList();
    double lru =
        measured.get(0).auto().traffic() == null
            ? 0
            : field(rewards, size, 0).run(Contender.of(Contender.LRU), 1).mean();
    for (Row row : measured) {
      Traffic traffic = row.auto().traffic();
      Sheet.row(
          name + ", size " + size,
          "lag %4d  auto %.4g (%.3f)  topN %.4g  told 3x %.4g (%.3f)  told 1/3 %.4g (%.3f)%s",
          row.lag(),
          row.auto().mean(),
          row.auto().mean() / row.topN(),
          row.topN(),
          row.toldMore(),
          row.toldMore() / row.topN(),
          row.toldLess(),
          row.toldLess() / row.topN(),
          traffic == null
              ? ""
              : String.format(
                  Locale.ROOT, "  auto net %.4f  LRU with no lag %.4f", traffic.net(), lru));
    }
    rows.addAll(measured);
  }

  private static Field field(List<Reward> rewards, int size, int lag) {
    return new Field(
        Configure.newBuilder().setSize(size).setEmit("changes").setLag(lag).build(), rewards);
  }

  private static Row row(Field field, int size, int lag) {
    LearnerReport auto = field.run(Contender.configured(), RealStreams.SEEDS);
    return new Row(
        lag,
        auto,
        lag == 0 ? auto.mean() : misinformed(field.history(), lag, 3 * lag),
        lag == 0 ? auto.mean() : misinformed(field.history(), lag, lag / 3),
        DoubleStream.of(MEMORIES)
            .map(
                memory -> field.run(Contender.topN(StrictMath.exp(-1 / (memory * size))), 1).mean())
            .max()
            .orElseThrow());
  }

  /** Returns what auto earns a round under one lag, when it is told another. */
  private static double misinformed(History history, int lag, int told) {
    TenantSettings settings = TenantSettings.standard();
    double earned = 0;
    try {
      for (int seed = 0; seed < RealStreams.SEEDS; seed++) {
        Player player =
            new LatePlayer(
                new TenantPlayer("quality", history, settings, Contender.configured(), seed, told),
                settings,
                lag);
        for (Event event : history.events()) {
          earned += player.play(event).earned();
        }
      }
    } catch (Player.RefusedException e) {
      throw new IllegalStateException(e);
    }
    return earned / RealStreams.SEEDS / history.rounds();
  }

  private void summarize(String label, int lag) {
    Sheet.row(
        label,
        "lag %4d  auto %s  told 3x %s  told 1/3 %s",
        lag,
        ratios(lag, row -> row.auto().mean()),
        ratios(lag, Row::toldMore),
        ratios(lag, Row::toldLess));
  }

  /** A stream on which no Top-N earns has no ratio. */
  private String ratios(int lag, ToDoubleFunction<Row> earned) {
    DoubleSummaryStatistics ratios =
        rows.stream()
            .filter(row -> row.lag() == lag && row.topN() > 0)
            .mapToDouble(row -> earned.applyAsDouble(row) / row.topN())
            .summaryStatistics();
    return String.format(Locale.ROOT, "mean %.3f least %.3f", ratios.getAverage(), ratios.getMin());
  }
}
