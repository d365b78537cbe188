package dev.shortlist.cli.scenario;

import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Shoppers of distinct tastes, each of whom likes only the products of their own. The best sellers
 * all suit the commonest taste, so a shelf of them leaves most shoppers with nothing.
 */
public final class Shoppers implements Scenario {
  /** What so many shoppers in a hundred want. */
  public record Taste(String name, int percent, List<String> products) {}

  public static final List<Taste> TASTES =
      List.of(
          new Taste("coffee", 40, List.of("espresso", "latte", "mocha", "cortado", "ristretto")),
          new Taste("tea", 25, List.of("sencha", "oolong", "assam", "chai", "matcha")),
          new Taste("cheese", 20, List.of("brie", "gouda", "feta", "stilton", "cheddar")),
          new Taste("fruit", 15, List.of("mango", "kiwi", "papaya", "lychee", "guava")));

  /** What is chosen and what it earns, in a few short lines. */
  public String description() {
    return """
        A shelf: show 4 of 20 products to simulated shoppers, one shopper a round.
        40% of them want coffee, 25% tea, 20% cheese and 15% fruit.
        The reward, from 0 to 1, is how much a shopper likes the best product shown.""";
  }

  @Override
  public Configure configure() {
    List<String> products = TASTES.stream().flatMap(taste -> taste.products().stream()).toList();
    return Configure.newBuilder().setSize(TASTES.size()).setItems(products).build();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    var random = new Random(seed);
    return Stream.generate(() -> Reward.newBuilder().setBestOf(List.of(likings(random))).build());
  }

  /** Products are liked less, on average, the later they stand in their taste's list. */
  private static Map<String, Double> likings(Random random) {
    var likings = new LinkedHashMap<String, Double>();
    for (String product : taste(random.nextInt(100)).products()) {
      int percent = 70 - 10 * likings.size() + random.nextInt(31);
      likings.put(product, percent / 100.0);
    }
    return likings;
  }

  /** Returns the taste of a shopper from 0 to 99. */
  public static Taste taste(int shopper) {
    int draw = shopper;
    for (Taste taste : TASTES) {
      draw -= taste.percent();
      if (draw < 0) {
        return taste;
      }
    }
    throw new AssertionError("the tastes' shares do not add up to 100");
  }
}
