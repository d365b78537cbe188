package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One request a round to one cache. A hit earns 1, so the mean reward is the hit ratio. Popularity
 * follows Zipf's law, and at a shift the ranks are dealt anew.
 */
public final class Requests implements Scenario {
  private final Dimensions dimensions;
  private final Phases phases;
  private final Zipf popularity;

  /** The item of rank r is requested in proportion to r to the power of minus {@code exponent}. */
  public Requests(Dimensions dimensions, Phases phases, double exponent) {
    this.dimensions = dimensions;
    this.phases = phases;
    this.popularity = new Zipf(dimensions.items(), exponent);
  }

  @Override
  public Configure configure() {
    return dimensions.configure();
  }

  /** Returns the ids that {@link #rewards} asks for, to run another cache on the same requests. */
  public Stream<String> ids(long seed) {
    Coins rankings = new Coins(seed).fork("rankings");
    return Rounds.of(
        new Coins(seed).fork("requests"),
        (round, coins) -> Dimensions.id(popularity.item(rankings.fork(phases.of(round)), coins)));
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    return ids(seed).map(id -> Reward.newBuilder().setLinear(Map.of(id, 1.0)).build());
  }
}
