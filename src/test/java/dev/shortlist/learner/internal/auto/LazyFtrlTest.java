package dev.shortlist.learner.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LazyFtrlTest {
  @ParameterizedTest
  @ValueSource(ints = {4, Quota.UNLIMITED})
  void projectingTheLeadersEqualsProjectingEveryItem(int total) {
    Random random = new Random(1);
    Quota matroid = new Quota(total, 2, 3, 1);
    LazyFtrl ftrl = new LazyFtrl(matroid);
    for (int round = 0; round < 3000; round++) {
      if (matroid.items() < 600) {
        matroid.add(random.nextInt(3));
        ftrl.grow();
      }
      int[] items =
          random.doubles(4).mapToInt(u -> (int) (u * u * matroid.items())).distinct().toArray();
      // Now and then an outlier, which lowers the rate and so widens the support.
      double scale = random.nextInt(200) == 0 ? 50 : 1;
      ftrl.gradient().add(items, random.doubles(items.length, -0.2 * scale, scale).toArray());
      ftrl.endRound();
      if (round % 13 == 0) {
        matroid.setAvailable(items[0], !matroid.isAvailable(items[0]));
        ftrl.availabilityChanged(new int[] {items[0]});
      }
      ftrl.plan();
      double[] exact = matroid.project(unprojected(ftrl, matroid));
      ftrl.point().addTo(exact, -1);
      assertThat(Arrays.stream(exact).map(Math::abs).max().orElseThrow()).isLessThan(1e-9);
    }
  }

  @Test
  void theGuardsEstimateIsNeverBelowAnExactPlan() {
    Random random = new Random(2);
    Quota matroid = Quota.uniform(40, 3);
    int[] all = IntStream.range(0, 40).toArray();
    LazyFtrl ftrl = new LazyFtrl(matroid);
    ftrl.gradient().add(all, random.doubles(40).toArray());
    ftrl.endRound();
    ftrl.plan();
    double eta = Math.sqrt(3 / ftrl.squares());
    for (int round = 0; round < 30; round++) {
      ftrl.gradient().add(new int[] {random.nextInt(40)}, new double[] {random.nextDouble()});
      ftrl.endRound();
      double now = Math.sqrt(3 / ftrl.squares());
      double[] exact =
          matroid.project(
              Arrays.stream(unprojected(ftrl, matroid)).map(z -> z * eta / now).toArray());
      double[] ahead = ftrl.ahead(all);
      IntStream.range(0, 40)
          .forEach(item -> assertThat(ahead[item]).isGreaterThan(exact[item] - 1e-9));
    }
  }

  /** Returns η G. */
  private static double[] unprojected(LazyFtrl ftrl, Matroid matroid) {
    double eta = ftrl.squares() == 0 ? 1 : Math.sqrt(Math.max(1, matroid.rank()) / ftrl.squares());
    return Arrays.stream(ftrl.sums()).map(sum -> eta * sum).toArray();
  }
}
