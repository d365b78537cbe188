package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Rivals;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Real streams of users, against the best Top-N and the re-solved greedy.
 *
 * <p>A round is a user or a basket, and a set earns the worth of its best item for them. Both
 * rivals are tuned with hindsight for each row: Top-N has the best of nine decays, and the greedy
 * the best of four windows.
 */
final class Shelves {
  private Shelves() {}

  static void measure(@Nullable Path folder) {
    Sheet.heading(
        "shelves: reward a round, and in brackets the share of the set changed a round; three seeds");
    RealStreams.measure(
        folder,
        ".jsonl.gz",
        (name, file) -> {
          List<Reward> rewards = RealStreams.rewards(file);
          return IntStream.of(5, 20).mapToDouble(size -> row(name, rewards, size)).toArray();
        });
  }

  private static double row(String name, List<Reward> rewards, int size) {
    Field field = new Field(Configure.newBuilder().setSize(size).build(), rewards);
    LearnerReport auto = field.run(Contender.configured(), RealStreams.SEEDS);
    LearnerReport topN = field.best(Rivals.forShelves());
    LearnerReport greedy = field.run(Contender.of(Contender.GREEDY), 1);
    double ratio = auto.mean() / Math.max(topN.mean(), greedy.mean());
    Sheet.row(
        name + ", size " + size,
        "auto %.4g (%.3f)  %s %.4g (%.3f)  greedy %.4g (%.3f)  over the better %.3f",
        auto.mean(),
        auto.changes() / size,
        topN.label(),
        topN.mean(),
        topN.changes() / size,
        greedy.mean(),
        greedy.changes() / size,
        ratio);
    return ratio;
  }
}
