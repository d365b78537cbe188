package dev.shortlist.budget.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.random.Coins;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KnapsackPolytopeTest {
  private final Random random = new Random(1);

  @Test
  void noPointOfThePolytopeIsNearerThanTheProjection() {
    for (int trial = 0; trial < 200; trial++) {
      double[] shares = shares();
      double[] z = random.doubles(shares.length, -0.5, 3).toArray();
      double[] y = KnapsackPolytope.project(z, shares);
      assertThat(dot(y, shares)).isLessThanOrEqualTo(1);
      for (int other = 0; other < 50; other++) {
        double[] point =
            random.doubles(shares.length).map(u -> u < 0.4 ? 0 : Math.min(1, 2 * u)).toArray();
        double load = Math.max(1, dot(point, shares));
        // The angle at a projection is never acute.
        assertThat(
                IntStream.range(0, y.length)
                    .mapToDouble(i -> (z[i] - y[i]) * (point[i] / load - y[i]))
                    .sum())
            .isLessThan(1e-9);
      }
    }
  }

  @Test
  void roundingKeepsTheWeightedSumAndTheChancesAndCoversAsWellAsIndependentDraws() {
    int draws = 4_000;
    for (int trial = 0; trial < 10; trial++) {
      double[] shares = shares();
      double[] y =
          KnapsackPolytope.project(random.doubles(shares.length, 0.2, 1).toArray(), shares);
      double[] means = new double[y.length];
      double missed = 0;
      for (int draw = 0; draw < draws; draw++) {
        double[] x = KnapsackPolytope.round(y, shares, new Coins(trial).fork(draw));
        assertThat(Math.abs(dot(x, shares) - dot(y, shares))).isLessThan(1e-12);
        assertThat(Arrays.stream(x).filter(mass -> mass != 0 && mass != 1).count()).isLessThan(2);
        Arrays.setAll(means, i -> means[i] + x[i] / draws);
        missed += (1 - x[0]) * (1 - x[1]) * (1 - x[3]) / draws;
      }
      // Four standard deviations of a fair coin.
      assertThat(means).containsExactly(y, within(0.032));
      assertThat(missed).isLessThan((1 - y[0]) * (1 - y[1]) * (1 - y[3]) + 0.032);
    }
  }

  private double[] shares() {
    return random.doubles(6, 0.02, 1).map(u -> u * u).toArray();
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).reduce(0, Double::sum);
  }
}
