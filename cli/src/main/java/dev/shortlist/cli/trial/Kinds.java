package dev.shortlist.cli.trial;

import dev.shortlist.cli.scenario.Range;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Equally common kinds of visitor, each with click rates of its own. The context names the kind.
 */
final class Kinds implements Visitors {
  private final List<IndependentClicks> kinds;

  /** Takes the visitors that a seed gives. */
  Kinds(int count, LongFunction<IndependentClicks> ofSeed, long seed) {
    Range.check("--kinds", count, 1, 100);
    Coins seeds = new Coins(seed).fork("kinds");
    kinds = IntStream.range(0, count).mapToObj(kind -> ofSeed.apply(seeds.nextLong())).toList();
  }

  @Override
  public Configure configure() {
    return kinds.get(0).configure();
  }

  @Override
  public boolean differ() {
    return true;
  }

  @Override
  public Visitor draw(long visit, Coins coins) {
    int kind = coins.nextInt(kinds.size());
    Visitor visitor = kinds.get(kind).draw(visit, coins);
    return new Visitor(
        Map.of("kind", List.of(Integer.toString(kind))), visitor.clicks(), visitor.expected());
  }

  @Override
  public double expected(long visit, List<String> shelf) {
    return kinds.stream().mapToDouble(kind -> kind.expected(visit, shelf)).sum() / kinds.size();
  }

  @Override
  public List<String> best(long visit) {
    double[] sums = new double[kinds.get(0).rates(visit).length];
    for (IndependentClicks kind : kinds) {
      double[] rates = kind.rates(visit);
      Arrays.setAll(sums, item -> sums[item] + rates[item]);
    }
    return kinds.get(0).best(sums);
  }
}
