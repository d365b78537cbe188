package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import dev.shortlist.schema.SimilarQuery;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Similarity caching. Items lie on a square grid, a query falls near an item of Zipf popularity,
 * and an answer costs its distance from the query.
 */
public final class NearQueries implements Scenario {
  /** How many rows and columns away from the query an answer may lie. */
  private static final int REACH = 2;

  private static final double FETCH_COST = 1.5;

  private final Dimensions dimensions;
  private final int answers;
  private final int side;
  private final Zipf popularity;

  /** Each query takes its {@code answers} cheapest answers. */
  public NearQueries(Dimensions dimensions, int answers, double exponent) {
    Range.check("--answers", answers, 1, Math.min(5, dimensions.items()));
    this.dimensions = dimensions;
    this.answers = answers;
    this.side = (int) Math.ceil(Math.sqrt(dimensions.items()));
    this.popularity = new Zipf(dimensions.items(), exponent);
  }

  @Override
  public Configure configure() {
    return dimensions.configure();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    Coins ranking = new Coins(seed).fork("ranking");
    return Rounds.of(
        new Coins(seed).fork("queries"),
        (round, coins) -> query(popularity.item(ranking, coins), coins));
  }

  private Reward query(int near, Coins coins) {
    int row = near / side;
    int column = near % side;
    double y = row + coins.nextDouble() - 0.5;
    double x = column + coins.nextDouble() - 0.5;
    Map<String, Double> costs = new LinkedHashMap<>();
    for (int r = Math.max(0, row - REACH); r <= row + REACH; r++) {
      for (int c = Math.max(0, column - REACH); c <= Math.min(side - 1, column + REACH); c++) {
        if (r * side + c < dimensions.items()) {
          costs.put(
              Dimensions.id(r * side + c), Rounds.thousandths(StrictMath.hypot(r - y, c - x)));
        }
      }
    }
    return Reward.newBuilder()
        .setSimilar(List.of(new SimilarQuery(costs, answers, FETCH_COST)))
        .build();
  }
}
