package dev.shortlist.cli.trial;

import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Range;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * Visitors who look at each place with some chance, and then click its item at that item's own
 * rate.
 */
public final class IndependentClicks implements Visitors {
  private final List<String> ids;
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final int size;
  private final List<Double> attention;
  private final Phases phases;
  private final BetaDistribution law;
  private final Coins coins;
  private final double[] rates;
  private int ratesPhase = -1;

  /**
   * Draws each item's rate from a Beta law, and anew in each phase.
   *
   * @param attention each place's chance of being seen, falling; none for a shelf without order
   */
  public IndependentClicks(
      List<String> ids,
      int size,
      double alpha,
      double beta,
      List<Double> attention,
      Phases phases,
      long seed) {
    Range.check("each of --rates", alpha, 0.01, 1e6);
    Range.check("each of --rates", beta, 0.01, 1e6);
    this.ids = ids;
    this.size = size;
    ids.forEach(id -> numbers.put(id, numbers.size()));
    if (!attention.isEmpty() && attention.size() != size) {
      throw new IllegalArgumentException(
          "--attention has "
              + attention.size()
              + " chances for a --size of "
              + size
              + "; give one for each place");
    }
    for (int place = 0; place < attention.size(); place++) {
      Range.check(
          "place " + (place + 1) + " of --attention",
          attention.get(place),
          0.001,
          place == 0 ? 1 : attention.get(place - 1));
    }
    this.attention = List.copyOf(attention);
    this.phases = phases;
    law = new BetaDistribution(alpha, beta);
    coins = new Coins(seed).fork("rates");
    rates = new double[ids.size()];
  }

  /** Returns the items' rates at the time of a visit, by number. Not to be changed. */
  public double[] rates(long visit) {
    if (ratesPhase != phases.of(visit)) {
      ratesPhase = phases.of(visit);
      Coins own = coins.fork(ratesPhase);
      Arrays.setAll(rates, item -> law.inverseCumulativeProbability(own.nextDouble()));
    }
    return rates;
  }

  @Override
  public Configure configure() {
    return Configure.newBuilder()
        .setSize(size)
        .setItems(ids)
        .setOrder(attention.isEmpty() ? null : "best")
        .build();
  }

  @Override
  public boolean differ() {
    return false;
  }

  @Override
  public Visitor draw(long visit, Coins luck) {
    return new Visitor(null, shelf -> click(visit, shelf, luck), shelf -> expected(visit, shelf));
  }

  private List<String> click(long visit, List<String> shelf, Coins luck) {
    return IntStream.range(0, shelf.size())
        .filter(place -> luck.nextDouble() < chance(visit, shelf, place))
        .mapToObj(shelf::get)
        .toList();
  }

  @Override
  public double expected(long visit, List<String> shelf) {
    return IntStream.range(0, shelf.size()).mapToDouble(place -> chance(visit, shelf, place)).sum();
  }

  @Override
  public List<String> best(long visit) {
    return best(rates(visit));
  }

  /** Returns the best shelf at these rates. */
  List<String> best(double[] now) {
    return IntStream.range(0, now.length)
        .boxed()
        .sorted(Comparator.comparingDouble(item -> -now[item]))
        .limit(size)
        .map(ids::get)
        .toList();
  }

  private double chance(long visit, List<String> shelf, int place) {
    return rates(visit)[numbers.getInt(shelf.get(place))]
        * (attention.isEmpty() ? 1 : attention.get(place));
  }
}
