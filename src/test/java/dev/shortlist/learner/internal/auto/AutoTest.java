package dev.shortlist.learner.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Learners;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.BestOf;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.testing.Json;
import dev.shortlist.testing.Play;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
  /** The rewards are fixed before the tenant's seed is, as the guarantee demands. */
  @ParameterizedTest
  @CsvSource({
    "sticky, 2, 1, 0",
    "sticky, 6, 2, 0",
    "swap, 12, 1, 0",
    "pipage, 24, 2, 0",
    "swap, 2, 1, 3"
  })
  void keepsItsGuaranteeOnRewardsThatAvoidTheFavourite(
      String rounding, int items, int size, int lag) {
    int rounds = 20_000;
    int seeds = 4;
    int[] start = IntStream.range(0, size).toArray();
    Panel favourite = new Panel(Quota.uniform(items, size), () -> start, lag);
    favourite.begin(start);
    Deque<Point> underway = new ArrayDeque<>(Collections.nCopies(lag, favourite.vertex()));
    int[] counts = new int[items];
    List<Event> trap = new ArrayList<>();
    for (int t = 0; t < rounds; t++) {
      underway.add(rounding.equals("sticky") || lag > 0 ? favourite.vertex() : favourite.mixture());
      Point y = underway.remove();
      int avoided = IntStream.range(0, items).filter(i -> y.get(i) == 0).findFirst().orElseThrow();
      favourite.learn(RewardBuilder.linear(new int[] {avoided}, new double[] {1}));
      favourite.endRound();
      counts[avoided]++;
      trap.add(Json.event("{'reward':{'linear':{'" + avoided + "':1}}}"));
    }

    double earned = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Tenant tenant =
          Json.tenant(
              "{'size':%d,'items':%s,'start':%s,'seed':%d,'lag':%d%s}"
                  .formatted(
                      size,
                      Json.numbered(items),
                      Json.numbered(size),
                      seed,
                      lag,
                      rounding.equals("sticky") ? "" : ",'rounding':'" + rounding + "'"));
      earned += trap.stream().mapToDouble(event -> Json.accept(tenant, event).earned()).sum();
    }

    // The slack is at most √(size · (1 + lag) · rounds). The deficit may be twice that, and the
    // guard's regret as much.
    double optimum = Arrays.stream(counts).sorted().skip(items - size).sum();
    double bound = optimum - 4 * Math.sqrt((double) size * (1 + lag) * rounds);
    assertThat(bound).isGreaterThan(0.75 * optimum);
    assertThat(earned / seeds).isGreaterThan(bound);
  }

  @Test
  void underALagItPrefersALastingFavouriteToBurstsThatAreOverWhenTheSetArrives() {
    // Every fourth request is for one item, and the others come in bursts of 15 that never return.
    List<Event> requests =
        IntStream.range(0, 8_000)
            .mapToObj(
                t ->
                    Json.event(
                        "{'reward':{'linear':{'" + (t % 4 == 0 ? "lasting" : t / 20) + "':1}}}"))
            .toList();
    IntToDoubleFunction hits =
        lag -> {
          Tenant tenant = Json.tenant("{'size':1,'lag':" + lag + "}");
          return requests.stream()
              .mapToDouble(event -> Json.accept(tenant, event).earned())
              .average()
              .orElseThrow();
        };

    assertThat(hits.applyAsDouble(0)).isGreaterThan(0.4);
    assertThat(hits.applyAsDouble(50)).isBetween(0.24, 0.25);
  }

  @Test
  void recoversAsQuicklyAfterALongSteadyTime() {
    double soon = afterAShift(500);
    assertThat(soon).isGreaterThan(0.8);
    assertThat(afterAShift(100_000)).isGreaterThan(soon - 0.04);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6, 1e-60, 1e60})
  void isBlindToScale(double scale) {
    Matroid matroid = Quota.uniform(40, 4);
    Learner plain = auto(matroid);
    Learner scaled = auto(matroid);
    for (Learner learner : List.of(plain, scaled)) {
      learner.start(new int[] {30, 31});
      Random random = new Random(1);
      new Play(matroid, learner, 1)
          .mean(600, t -> taste(random, t / 300, learner.equals(plain) ? 1 : scale));
    }
    assertThat(scaled.point().toArray(40)).containsExactly(plain.point().toArray(40), within(1e-6));
  }

  @Test
  void followsTruePredictionsAndSoonIgnoresFalseOnes() {
    Matroid matroid = Quota.uniform(4, 1);
    Learner informed = auto(matroid);
    Learner misled = auto(matroid);
    IntFunction<Reward> only = item -> RewardBuilder.linear(new int[] {item}, new double[] {1});
    IntFunction<Reward> announced =
        t -> {
          informed.predict(only.apply(t % 4));
          return only.apply(t % 4);
        };
    IntFunction<Reward> denied =
        t -> {
          misled.predict(only.apply(1));
          return only.apply(3);
        };
    assertThat(new Play(matroid, informed, 1).mean(400, announced)).isGreaterThan(0.99);
    assertThat(new Play(matroid, misled, 1).mean(400, denied)).isGreaterThan(0.99);
  }

  @Test
  void theSupportStaysSmallHoweverManyItemsTie() {
    Quota matroid = Quota.uniform(0, 10);
    Learner learner = auto(matroid);
    for (int item = 0; item < 20_000; item++) {
      matroid.add(0);
      learner.grow();
      learner.learn(RewardBuilder.linear(new int[] {item}, new double[] {1}));
      learner.endRound();
      assertThat(learner.point().support()).isLessThanOrEqualTo(321);
    }
  }

  private static Learner auto(Matroid matroid) {
    return Learners.auto(matroid, new Coins(1), false);
  }

  /** Returns the mean reward of the 400 rounds after a shift, where the best set earns 1. */
  private static double afterAShift(int steadyRounds) {
    Matroid matroid = Quota.uniform(40, 4);
    Play play = new Play(matroid, auto(matroid), 1);
    Random random = new Random(1);
    play.mean(steadyRounds, t -> taste(random, 0, 1));
    return play.mean(400, t -> taste(random, 1, 1));
  }

  /** One of a phase's four tastes, each of which likes five items of its own. */
  private static Reward taste(Random random, int phase, double scale) {
    int first = 20 * phase + 5 * random.nextInt(4);
    RewardBuilder builder = new RewardBuilder();
    BestOf.add(
        builder,
        new int[] {0, 1, 2, 3, 4},
        IntStream.range(0, 5).mapToDouble(i -> scale * (1 - 0.1 * i)).toArray());
    return builder.build(IntStream.range(first, first + 5).toArray());
  }
}
