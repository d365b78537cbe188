package dev.shortlist.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import dev.shortlist.testing.Play;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each learner's steps on linear rewards, beside its formula. An empty rate adapts itself. */
class UpdateRulesTest {
  private static final int N = 6;
  private static final int ROUNDS = 40;

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({"oga, 0.3", "oga,", "ftrl, 0.3", "ftrl,"})
  void gradientLearnersPlayOneStepAlongTheLatestForecast(String type, Double fixed) {
    Matroid matroid = Quota.uniform(N, 2);
    boolean isOga = type.equals("oga");
    Learner learner = isOga ? Learners.oga(matroid, fixed) : Learners.ftrl(matroid, fixed);
    double[] y = vector(i -> 2.0 / N);
    double[] sums = new double[N];
    double errors = 0;
    double peak = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double[] forecast = new double[N];
      for (int left = 2 - round % 3; left > 0; left--) {
        forecast = gains();
        learner.predict(Play.linear(forecast));
        peak = Math.max(peak, squared(forecast));
        double eta = fixed != null ? fixed : Math.sqrt(2 / Math.max(errors, peak));
        double[] from = isOga ? y : plus(new double[N], eta, sums);
        assertPoint(learner, matroid.project(plus(from, eta, forecast)));
      }
      double[] gradient = learnBatch(learner, 1 + round % 2);
      errors += squared(plus(gradient, -1, forecast));
      peak = Math.max(peak, squared(gradient));
      double eta = fixed != null ? fixed : Math.sqrt(2 / Math.max(errors, peak));
      sums = plus(sums, 1, gradient);
      y = matroid.project(isOga ? plus(y, eta, gradient) : plus(new double[N], eta, sums));
      assertPoint(learner, y);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0", ", 0", "0.02, 0.05"})
  void mirrorAscentMultipliesTheShiftedPoint(Double fixed, double gamma) {
    Learner learner = Learners.oma(Quota.uniform(N, 2), fixed, gamma);
    double[] y = vector(i -> 2.0 / N);
    double squares = 0;
    for (int round = 0; round < 4; round++) {
      double[] gradient = learnBatch(learner, 1);
      squares += Math.pow(max(gradient), 2);
      double eta = fixed != null ? fixed : Math.sqrt(2 * Math.log(Math.E + N / 2.0) / squares);
      double[] before = y;
      double[] z = vector(i -> (before[i] + gamma) * Math.exp(eta * gradient[i]));
      double factor = (2 + N * gamma) / Arrays.stream(z).sum();
      y = vector(i -> factor * z[i] - gamma);
      // The formula holds while no coordinate meets 0 or 1.
      assertThat(Arrays.stream(y).boxed()).allMatch(mass -> mass > 0 && mass < 1);
      assertPoint(learner, y);
    }
  }

  @Test
  void metaMixesItsRatesWithWeightsThatClimbWhatEachEarnedAboveTheMean() {
    Matroid matroid = Quota.uniform(N, 2);
    Learner meta = Learners.meta(matroid, 0.05, 0.5);
    Learner slow = Learners.oga(matroid, 0.05);
    Learner fast = Learners.oga(matroid, 0.5);
    double onFast = 0.5;
    double squares = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double[] gradient = learnBatch(meta, 1);
      double lead = (dot(gradient, point(fast)) - dot(gradient, point(slow))) / 2;
      squares += 2 * lead * lead;
      onFast = Math.max(0, Math.min(1, onFast + (squares == 0 ? 0 : lead / Math.sqrt(squares))));
      for (Learner expert : new Learner[] {slow, fast}) {
        expert.learn(Play.linear(gradient));
        expert.endRound();
      }
      assertPoint(meta, plus(point(slow), onFast, plus(point(fast), -1, point(slow))));
    }
  }

  @ParameterizedTest
  @CsvSource({"oga", "ftrl", "meta"})
  void aForecastFollowsItsItemsToTheirNewNumbers(String type) {
    IntFunction<Learner> learners =
        items ->
            switch (type) {
              case "oga" -> Learners.oga(Quota.uniform(items, 1), 0.1);
              case "ftrl" -> Learners.ftrl(Quota.uniform(items, 1), 0.1);
              default -> Learners.meta(Quota.uniform(items, 1), 0.05, 0.15);
            };
    Learner former = learners.apply(4);
    former.predict(Play.linear(0, 2, 0, 1));
    assertThat(((Chooser) former).forecastItems()).containsExactly(1, 3);
    Learner heir = learners.apply(3);
    int[] formerNumbers = {3, 0, 1};

    heir.inherit(former, formerNumbers);
    ((Chooser) heir).inheritForecast(former, formerNumbers);
    assertThat(heir.point().toArray(3))
        .containsExactly(new double[] {1 / 3.0, 1 / 3.0 - 0.1, 1 / 3.0 + 0.1}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0", "0.3, 0.1", ", 0.1"})
  void fsfOnOnePlaceIsHedgeWithAFixedShare(Double fixed, double gamma) {
    Learner learner = Learners.fsf(Quota.uniform(N, 1), new Coins(1), fixed, gamma);
    double[] weights = vector(i -> 1.0 / N);
    double errors = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double[] gains = learnBatch(learner, 1);
      // The rate counts the rounds before this one, or this one if it is larger.
      double squares = Math.max(errors, Math.pow(max(gains), 2));
      double eta = fixed != null ? fixed : Math.sqrt(2 * Math.log(Math.E + N) / squares);
      errors += Math.pow(max(gains), 2);
      double[] before = weights;
      double[] raised = vector(i -> before[i] * Math.exp(eta * gains[i]));
      double[] mixed =
          vector(i -> (1 - gamma) * raised[i] / Arrays.stream(raised).sum() + gamma / N);
      assertThat(learner.promise())
          .containsExactly(vector(i -> mixed[i] / max(mixed)), within(1e-9));
      weights = mixed;
    }
  }

  @Test
  void anOutcomeCountsAsALinearRewardWithATotalSharedEvenly() {
    Learner learner = Learners.topN(Quota.uniform(3, 1), 1);
    double[] chances = {0.5, 0.1};
    learner.observe(new Outcome(1, new int[] {0, 2}, chances, null, 3));
    learner.observe(new Outcome(1, new int[] {1, 2}, chances, new double[] {0.25, 4}, 4.25));
    learner.endRound();

    assertThat(learner.promise()).containsExactly(1.5, 0.25, 5.5);
  }

  @Test
  void learnersHoldAsManyItemsAsTheLimitsSay() {
    Coins coins = new Coins(1);
    assertThat(Learners.meta(Quota.uniform(1, 1), 1, 2, 3, 4).capacity()).isEqualTo(250_000);
    assertThat(Learners.fsf(Quota.uniform(1, 10), coins, null, 0).capacity()).isEqualTo(400_000);
    assertThat(Learners.tabularGreedy(Quota.uniform(1, 10), coins, null, 4).capacity())
        .isEqualTo(100_000);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learners.meta(Quota.uniform(250_001, 1), 1, 2, 3, 4));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learners.tabularGreedy(Quota.uniform(6251, 10), coins, null, 64));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Learners.liraocoWithBarrier(Quota.uniform(10_001, 10), coins, 1, 1, null));
  }

  /** Plays a round of so many rewards, and returns their summed gradient. */
  private double[] learnBatch(Learner learner, int rewards) {
    double[] sum = new double[N];
    for (int i = 0; i < rewards; i++) {
      double[] gains = gains();
      learner.learn(Play.linear(gains));
      sum = plus(sum, 1, gains);
    }
    learner.endRound();
    return sum;
  }

  /** Returns gains of which a third are 0, so that sparse sums meet new items and old ones. */
  private double[] gains() {
    return vector(i -> Math.max(0, 3 * random.nextDouble() - 1));
  }

  private static void assertPoint(Learner learner, double[] expected) {
    assertThat(point(learner)).containsExactly(expected, within(1e-7));
  }

  private static double[] point(Learner learner) {
    return learner.point().toArray(N);
  }

  private static double[] vector(IntToDoubleFunction entry) {
    return IntStream.range(0, N).mapToDouble(entry).toArray();
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    return vector(i -> a[i] + factor * b[i]);
  }

  private static double dot(double[] a, double[] b) {
    return Arrays.stream(vector(i -> a[i] * b[i])).sum();
  }

  private static double squared(double[] a) {
    return dot(a, a);
  }

  private static double max(double[] a) {
    return Arrays.stream(a).max().orElseThrow();
  }
}
