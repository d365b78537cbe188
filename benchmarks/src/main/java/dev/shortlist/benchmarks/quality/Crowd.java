package dev.shortlist.benchmarks.quality;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Pin;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A simulated shop with four kinds of visitor, and an ordered shelf of 5 from 80. An item's click
 * rate is 0.04 times its own factor and one for each kind, and a visitor also has two attributes
 * that tell nothing.
 *
 * <p>A mishap comes after 25,000 visits. A figure is the share of each kind's best shelf's worth
 * over visits 30,000 to 40,000.
 */
enum Crowd {
  PLAIN("nothing unusual"),
  LATE_CLICKS("clicks 1,000 visits late"),
  BURSTS("clicks in a burst for 1,000 visits"),
  NEW_TASTES("new tastes"),
  ROBOT("a robot's 2,000 visits"),
  PURCHASES("kinds that differ in purchases");

  private static final int KINDS = 4;
  private static final int ITEMS = 80;
  private static final double[] ATTENTION = {1, 0.7, 0.5, 0.4, 0.3};
  private static final int CHANGE = 25_000;

  final String label;

  Crowd(String label) {
    this.label = label;
  }

  /**
   * Returns the share of each kind's best shelf's worth over visits 30,000 to 40,000. What goes
   * wrong does so at visit 25,000.
   */
  double share(boolean withContext, int seed) {
    Coins coins = new Coins(seed).fork("crowd");
    double[] own = factors(coins, 0.5);
    double[][] tastes = tastes(coins);
    List<String> ids = IntStream.range(0, ITEMS).mapToObj(String::valueOf).toList();
    Counter counter =
        new Counter(
            Configure.newBuilder()
                .setSize(ATTENTION.length)
                .setItems(ids)
                .setOrder("best")
                .setSeed(seed)
                .build(),
            50);
    double got = 0;
    double best = 0;
    for (int visit = 0; visit < 40_000; visit++) {
      tastes = this == NEW_TASTES && visit == CHANGE ? tastes(coins) : tastes;
      boolean isRobot = this == ROBOT && visit >= CHANGE && visit < CHANGE + 2000;
      int kind = isRobot ? 0 : coins.nextInt(KINDS);
      double[] taste = tastes[kind];
      var context =
          Map.of(
              "kind",
              List.of("" + kind),
              "hour",
              List.of("" + coins.nextInt(24)),
              "town",
              List.of("" + coins.nextInt(500)));
      if (isRobot) {
        counter.show(withContext ? context : null, new Pin(ids.get(0), 3));
        counter.click(ids.get(0), 0);
        continue;
      }
      List<String> shelf = counter.show(withContext ? context : null);
      double[] worths =
          IntStream.range(0, ITEMS).mapToDouble(item -> own[item] * taste[item]).sorted().toArray();
      for (int place = 0; place < ATTENTION.length; place++) {
        int item = Integer.parseInt(shelf.get(place));
        got += visit < 30_000 ? 0 : ATTENTION[place] * own[item] * taste[item];
        best += visit < 30_000 ? 0 : ATTENTION[place] * worths[ITEMS - 1 - place];
        if (coins.nextDouble()
            < ATTENTION[place] * 0.04 * own[item] * (this == PURCHASES ? 3 : taste[item])) {
          counter.click(
              shelf.get(place),
              this == LATE_CLICKS
                  ? (long) (-1000 * Math.log(1 - coins.nextDouble()))
                  : this == BURSTS ? 999 - visit % 1000 : 0);
          if (this == PURCHASES && coins.nextDouble() < 0.12 * taste[item]) {
            counter.buy(shelf.get(place), 100, 2000);
          }
        }
      }
    }
    return got / best;
  }

  private static double[][] tastes(Coins coins) {
    return Stream.generate(() -> factors(coins, 0.7)).limit(KINDS).toArray(double[][]::new);
  }

  private static double[] factors(Coins coins, double deviation) {
    return IntStream.range(0, ITEMS)
        .mapToDouble(item -> Math.exp(deviation * Math.min(2.5, coins.nextGaussian())))
        .toArray();
  }
}
