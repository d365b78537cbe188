package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One user a round, who earns the utility of the best item shown. Users belong to tastes of Zipf
 * popularity. Each taste likes a random handful of the catalogue, so tastes overlap, and a user
 * likes about two thirds of that handful. At a shift all tastes are drawn anew.
 */
public final class Tastes implements Scenario {
  private static final int ITEMS_PER_TASTE = 15;
  private static final double SHARE_LIKED = 2.0 / 3;
  private static final double PERSONAL_SPREAD = 0.2;

  private final Dimensions dimensions;
  private final Phases phases;
  private final Zipf popularity;

  /** Makes {@code tastes} tastes for each phase. */
  public Tastes(Dimensions dimensions, Phases phases, int tastes) {
    Range.check("--tastes", tastes, 1, 100_000);
    this.dimensions = dimensions;
    this.phases = phases;
    this.popularity = new Zipf(tastes, 1);
  }

  @Override
  public Configure configure() {
    return dimensions.configure();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    Coins world = new Coins(seed).fork("tastes");
    return Rounds.of(
        new Coins(seed).fork("users"),
        (round, coins) -> user(world.fork(phases.of(round)).fork(popularity.rank(coins)), coins));
  }

  private Reward user(Coins taste, Coins coins) {
    Set<Integer> handful = new LinkedHashSet<>();
    while (handful.size() < Math.min(ITEMS_PER_TASTE, dimensions.items())) {
      handful.add(taste.nextInt(dimensions.items()));
    }
    Map<String, Double> utilities = new LinkedHashMap<>();
    for (int item : handful) {
      double shared = 0.2 + 0.6 * taste.nextDouble();
      if (coins.nextDouble() < SHARE_LIKED) {
        utilities.put(
            Dimensions.id(item), Rounds.thousandths(shared + PERSONAL_SPREAD * coins.nextDouble()));
      }
    }
    return Reward.newBuilder().setBestOf(List.of(utilities)).build();
  }
}
