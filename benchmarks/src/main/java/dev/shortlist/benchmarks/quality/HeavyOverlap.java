package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.cli.paper.Case;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.Rivals;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.List;
import java.util.stream.Stream;

/** Few items that serve much the same users: 4 of the 21 films of the paper's MovieLens case. */
final class HeavyOverlap {
  private static final String CASE = "movielens-uniform";

  private HeavyOverlap() {}

  static void measure(List<Case> cases) {
    Sheet.heading("heavy: reward / F* on MovieLens users drawn at random, size 4, ten seeds");
    cases.stream()
        .filter(one -> one.name().equals(CASE))
        .findFirst()
        .ifPresentOrElse(
            films -> List.of(1_000, 5_000).forEach(users -> row(films, users)),
            () -> Sheet.row("skipped", "give --cases FOLDER, with the case %s", CASE));
  }

  private static void row(Case films, int users) {
    List<Sample> shares = Sample.overSeeds(seed -> shares(films, users, seed));
    Sheet.row(
        users + " users",
        "auto %s  greedy %s  best topN %s",
        shares.get(0),
        shares.get(1),
        shares.get(2));
  }

  private static double[] shares(Case films, int users, int seed) {
    Coins coins = new Coins(seed).fork("users");
    List<Reward> rewards =
        Stream.generate(
                () -> films.rewards().get(coins.nextInt(films.rewards().size())).getReward())
            .limit(users)
            .toList();
    Configure configure = Configure.newBuilder().setSize(4).setSeed(seed).build();
    double optimum = TenantRun.optimum(configure, rewards) / users;
    Field field = new Field(configure, rewards);
    return Stream.of(
            field.run(Contender.configured(), 1),
            field.run(Contender.of(Contender.GREEDY), 1),
            field.best(Rivals.forShelves()))
        .mapToDouble(report -> report.mean() / optimum)
        .toArray();
  }
}
