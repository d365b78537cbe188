package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Group;
import dev.shortlist.schema.Hop;
import dev.shortlist.schema.RequestPath;
import dev.shortlist.schema.Reward;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A tree of caches, each of the same size. A request passes its edge cache, that of its region and
 * the core on its way to the origin. Half of the requests follow a ranking that all edges share,
 * and half their edge's own.
 */
public final class CacheNetwork implements Scenario {
  private static final int EDGES_PER_REGION = 2;

  private final Dimensions dimensions;
  private final int edges;
  private final Zipf popularity;

  /** The dimensions count the contents, and the room in each cache. */
  public CacheNetwork(Dimensions dimensions, int edges, double exponent) {
    Range.check("--edges", edges, 1, 100);
    this.dimensions = dimensions;
    this.edges = edges;
    int caches = caches().size();
    Range.check("--items", dimensions.items(), 1, Math.floorDiv(400_000, caches));
    Range.check("--size", dimensions.size(), 1, Math.floorDiv(5_000, caches));
    this.popularity = new Zipf(dimensions.items(), exponent);
  }

  @Override
  public Configure configure() {
    List<Group> groups =
        caches().stream()
            .map(
                cache ->
                    Group.newBuilder()
                        .setName(cache)
                        .setSize(dimensions.size())
                        .setPrefix(cache + "/")
                        .build())
            .toList();
    Configure configure = Configure.newBuilder().setGroups(groups).build();
    if (!dimensions.open()) {
      configure.setItems(
          caches().stream()
              .flatMap(cache -> dimensions.ids().stream().map(id -> cache + "/" + id))
              .toList());
    }
    return configure;
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    Coins rankings = new Coins(seed).fork("rankings");
    return Rounds.of(new Coins(seed).fork("requests"), (round, coins) -> request(rankings, coins));
  }

  private Reward request(Coins rankings, Coins coins) {
    int edge = coins.nextInt(edges);
    Coins ranking = coins.nextDouble() < 0.5 ? rankings : rankings.fork(edge);
    RequestPath request =
        new RequestPath(Dimensions.id(popularity.item(ranking, coins)), path(edge));
    return Reward.newBuilder().setPaths(List.of(request)).build();
  }

  private List<String> caches() {
    return IntStream.range(0, edges)
        .boxed()
        .flatMap(edge -> path(edge).stream())
        .map(Hop::getNode)
        .distinct()
        .sorted()
        .toList();
  }

  private static List<Hop> path(int edge) {
    return List.of(
        new Hop("edge-" + (edge + 1), 1.0),
        new Hop("region-" + (edge / EDGES_PER_REGION + 1), 2.0),
        new Hop("core", 7.0));
  }
}
