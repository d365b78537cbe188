package dev.shortlist.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.rounding.SwapRounding;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.testing.Play;
import dev.shortlist.testing.SmallMatroids;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LearnerContractTest {
  private static final Map<String, Function<Matroid, Learner>> LEARNERS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("auto", m -> Learners.auto(m, new Coins(1), false)),
              Map.entry("auto, steady", m -> Learners.auto(m, new Coins(1), true)),
              Map.entry("oga", m -> Learners.oga(m, 0.5)),
              Map.entry("oga, self-adapting", m -> Learners.oga(m, null)),
              Map.entry("ftrl", m -> Learners.ftrl(m, 0.5)),
              Map.entry("ftrl, self-adapting", m -> Learners.ftrl(m, null)),
              Map.entry("meta", m -> Learners.meta(m, 0.001, 0.1, 10)),
              Map.entry("topN", m -> Learners.topN(m, 1)),
              Map.entry("topN, fading", m -> Learners.topN(m, 0.001)),
              Map.entry("fsf", m -> Learners.fsf(m, new Coins(1), 1.0, 0.001)),
              Map.entry("tabularGreedy", m -> Learners.tabularGreedy(m, new Coins(1), 2.0, 2)),
              Map.entry("random", m -> Learners.random(m, new Coins(1))),
              Map.entry(
                  "liraoco",
                  m ->
                      Learners.liraoco(
                          m, new Coins(1), 1, 3, null, lifted -> Learners.oga(lifted, null))),
              Map.entry(
                  "liraoco, barrier",
                  m -> Learners.liraocoWithBarrier(m, new Coins(1), 1, 3, null)),
              Map.entry("oma", m -> Learners.oma(m, 2.0, 0)),
              Map.entry("oma, self-adapting", m -> Learners.oma(m, null, 0.05))));

  static Stream<Arguments> learners() {
    return LEARNERS.keySet().stream()
        .flatMap(
            name ->
                SmallMatroids.all().stream()
                    .filter(family -> works(name, family.name()))
                    .map(family -> Arguments.of(name, family)));
  }

  static Stream<Arguments> quickLearners() {
    return learners().filter(pair -> !pair.get()[0].toString().matches("random|liraoco.*"));
  }

  /** Only a quota gains items, and liraoco's catalogue is closed. */
  static Stream<Arguments> growingLearners() {
    List<String> quotas = SmallMatroids.quotas().stream().map(SmallMatroids.Family::name).toList();
    return learners()
        .filter(pair -> quotas.contains(pair.get()[1].toString()))
        .filter(pair -> !pair.get()[0].toString().startsWith("liraoco"));
  }

  static Stream<Arguments> learnersButAuto() {
    return learners().filter(pair -> !pair.get()[0].toString().startsWith("auto"));
  }

  static Stream<String> quickNames() {
    return quickLearners().map(pair -> pair.get()[0].toString()).distinct();
  }

  private static boolean works(String learner, String family) {
    return family.equals("uniform")
        || !learner.matches(family.equals("partition") ? "fsf" : "fsf|tabularGreedy|liraoco.*");
  }

  @ParameterizedTest
  @MethodSource("learners")
  void staysInThePolytopeAndSurvivesARoundTrip(String name, SmallMatroids.Family family) {
    Random random = new Random(1);
    for (int trial = 0; trial < 3; trial++) {
      Matroid matroid = family.sample(random);
      int n = matroid.items();
      Learner kept = LEARNERS.get(name).apply(matroid);
      Learner restored = LEARNERS.get(name).apply(matroid);
      for (int step = 1; step <= 40; step++) {
        Consumer<Learner> action = action(random, matroid);
        action.accept(kept);
        action.accept(restored);
        StateWriter out = new StateWriter(0);
        restored.write(out);
        restored = LEARNERS.get(name).apply(matroid);
        restored.read(new StateReader(out.finish()));

        int[] set = choose(kept, matroid, step);
        double[] y = kept.point().toArray(n);
        if (name.startsWith("liraoco") && Arrays.stream(y).sum() < matroid.rank() - 1e-7) {
          assertThat(matroid.isIndependent(set)).as("an exploring round").isTrue();
        } else {
          SmallMatroids.assertIsBase(matroid, set);
          SmallMatroids.assertInPolytope(matroid, y);
        }
        assertThat(choose(restored, matroid, step)).isEqualTo(set);
        assertThat(restored.point().toArray(n)).isEqualTo(y);
        for (int item : set) {
          assertThat(kept.probability(item)).isPositive().isCloseTo(y[item], within(1e-12));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("quickLearners")
  void findsTheHeaviestBaseOfASteadyLinearReward(String name, SmallMatroids.Family family) {
    Random random = new Random(2);
    Matroid matroid;
    double[] weights;
    do {
      matroid = family.sample(random);
      weights = random.doubles(matroid.items()).toArray();
    } while (!needsLearning(matroid, weights));
    int n = matroid.items();
    Learner learner = LEARNERS.get(name).apply(matroid);
    double earned = 0;
    for (int round = 1; round <= 500; round++) {
      earned += round > 400 ? SmallMatroids.sum(weights, choose(learner, matroid, round)) / 100 : 0;
      learner.learn(RewardBuilder.linear(IntStream.range(0, n).toArray(), weights));
      learner.endRound();
    }
    assertThat(earned)
        .isGreaterThan(0.95 * SmallMatroids.sum(weights, matroid.heaviestBase(weights)));
  }

  /** Whether both the even point and the base that wins all ties fall well short of the best. */
  private static boolean needsLearning(Matroid matroid, double[] weights) {
    double bar = 0.8 * SmallMatroids.sum(weights, matroid.heaviestBase(weights));
    double[] ties = new double[weights.length];
    double[] even = matroid.project(ties);
    return SmallMatroids.sum(weights, matroid.heaviestBase(ties)) < bar
        && IntStream.range(0, even.length).mapToDouble(i -> even[i] * weights[i]).sum() < bar;
  }

  @ParameterizedTest
  @MethodSource("growingLearners")
  void growKeepsThePointAndRefillRaisesItToTheNewRank(String name, SmallMatroids.Family family) {
    Random random = new Random(3);
    Matroid matroid =
        switch (family.name()) {
          case "uniform" -> Quota.uniform(0, 3);
          case "partition" -> new Quota(Quota.UNLIMITED, 1, 2, 2);
          default -> new Quota(3, 1, 2, 2);
        };
    Learner learner = LEARNERS.get(name).apply(matroid);
    for (int n = 1; n <= 7; n++) {
      double[] before = learner.point().toArray(n);
      matroid.add(random.nextInt(matroid.groups()));
      learner.grow();
      learner.learn(Play.linear(random.doubles(n).toArray()));
      // The even point of random follows from the matroid alone.
      if (!name.equals("random")) {
        assertThat(learner.point().toArray(n)).isEqualTo(before);
      }
      assertThat(learner.promise()).hasSize(n);
      Learner restored = LEARNERS.get(name).apply(matroid);
      restored.read(new StateReader(saved(learner)));

      Consumer<Learner> move = n % 2 == 0 ? Learner::endRound : Learner::refill;
      move.accept(learner);
      move.accept(restored);
      int[] set = choose(learner, matroid, n);
      SmallMatroids.assertIsBase(matroid, set);
      SmallMatroids.assertInPolytope(matroid, learner.point().toArray(n));
      assertThat(choose(restored, matroid, n)).isEqualTo(set);
      assertThat(restored.point().toArray(n)).isEqualTo(learner.point().toArray(n));
    }
  }

  @ParameterizedTest
  @MethodSource("quickNames")
  void anItemThatJoinsLateCanWin(String name) {
    Matroid matroid = Quota.uniform(3, 1);
    Learner learner = LEARNERS.get(name).apply(matroid);
    Play play = new Play(matroid, learner, 1);
    play.mean(5, round -> Play.linear(0.1, 0.2, 0.1));
    matroid.add(0);
    learner.grow();

    play.mean(200, round -> Play.linear(0, 0, 0, 1));
    assertThat(play.mean(50, round -> Play.linear(0, 0, 0, 1))).isGreaterThan(0.9);
    double[] promise = learner.promise();
    assertThat(promise[3]).isGreaterThan(promise[0]).isGreaterThan(promise[2]);
  }

  @ParameterizedTest
  @MethodSource("quickLearners")
  void startHoldsItsSetWhateverWasLearned(String name, SmallMatroids.Family family) {
    Random random = new Random(4);
    for (int rounds : new int[] {0, 0, 30, 30}) {
      Matroid matroid = family.sample(random);
      int n = matroid.items();
      Learner learner = LEARNERS.get(name).apply(matroid);
      Reward steady = Play.linear(random.doubles(n).toArray());
      Play play = new Play(matroid, learner, 1);
      IntStream.range(0, rounds).forEach(round -> play.round(steady));
      int[] base = matroid.heaviestBase(random.doubles(n).toArray());
      int[] set = Arrays.copyOf(base, base.length - random.nextInt(1 + base.length / 2));

      learner.start(set);
      SmallMatroids.assertInPolytope(matroid, learner.point().toArray(n));
      assertThat(SmallMatroids.sum(learner.point().toArray(n), set))
          .isCloseTo(set.length, within(1e-6));
    }
  }

  @Test
  void liraocoTakesNeitherAStartNorNewItems() {
    Learner learner = LEARNERS.get("liraoco").apply(Quota.uniform(3, 1));

    assertThatIllegalArgumentException().isThrownBy(() -> learner.start(new int[] {0}));
    assertThatIllegalStateException().isThrownBy(learner::grow);
  }

  @ParameterizedTest
  @MethodSource("quickNames")
  void inheritCarriesWhatWasLearnedToTheItemsNewNumbers(String name) {
    Matroid before = Quota.uniform(6, 2);
    Learner former = LEARNERS.get(name).apply(before);
    new Play(before, former, 1).mean(200, round -> Play.linear(0, 1, 0, 0.1, 0.9, 0));
    byte[] formerState = saved(former);
    Matroid after = Quota.uniform(5, 2);
    Learner heir = LEARNERS.get(name).apply(after);

    heir.inherit(former, new int[] {Reward.UNKNOWN, 3, 4, 1, 0});
    double[] y = heir.point().toArray(5);
    SmallMatroids.assertInPolytope(after, y);
    // The even point has 0.8 here. oma without a shift gives the new item a share.
    assertThat(y[2] + y[3]).isGreaterThan(1.6);
    assertThat(saved(former)).as("the former learner").isEqualTo(formerState);
  }

  /** auto is left out: it promises only to keep what it learned of the items. */
  @ParameterizedTest
  @MethodSource("learnersButAuto")
  void anHeirToTheSameItemsGoesOnAsTheFormerWould(String name, SmallMatroids.Family family) {
    Random random = new Random(5);
    Matroid matroid = family.sample(random);
    int n = matroid.items();
    Learner former = LEARNERS.get(name).apply(matroid);
    Learner heir = LEARNERS.get(name).apply(matroid);
    for (int round = 1; round <= 30; round++) {
      if (round == 15) {
        heir.inherit(former, IntStream.range(0, n).toArray());
      }
      if (round >= 15) {
        assertThat(heir.point().toArray(n))
            .containsExactly(former.point().toArray(n), within(1e-7));
      }
      Reward reward = Play.linear(random.doubles(n, 0, 0.2).toArray());
      former.learn(reward);
      former.endRound();
      heir.learn(round < 15 ? Play.linear(1) : reward);
      heir.endRound();
    }
  }

  private static byte[] saved(Learner learner) {
    return StateWriter.bytesOf(0, learner::write);
  }

  private static int[] choose(Learner learner, Matroid matroid, long round) {
    return learner.choose(y -> new SwapRounding().round(matroid, y, new Coins(0), round), round);
  }

  private static Consumer<Learner> action(Random random, Matroid matroid) {
    int[] items = IntStream.range(0, matroid.items()).toArray();
    double scale = random.nextInt(20) == 0 ? 1e50 : 1;
    RewardBuilder builder = new RewardBuilder();
    builder.addTerm(items, random.doubles(items.length).toArray(), scale, 1);
    builder.addCoverage(SmallMatroids.members(random.nextInt(1 << items.length)), 1);
    Reward reward = builder.build(items);
    int item = random.nextInt(items.length);
    Outcome outcome =
        new Outcome(1, new int[] {item}, new double[] {0.3}, null, random.nextDouble());
    return switch (random.nextInt(8)) {
      case 0 -> learner -> learner.predict(reward);
      case 1 -> learner -> learner.learn(reward);
      case 2 -> {
        matroid.setAvailable(item, !matroid.isAvailable(item));
        yield learner -> learner.availabilityChanged(new int[] {item});
      }
      case 3 -> endingTheRound(learner -> learner.observe(outcome));
      default -> endingTheRound(learner -> learner.learn(reward));
    };
  }

  private static Consumer<Learner> endingTheRound(Consumer<Learner> action) {
    return action.andThen(Learner::endRound);
  }
}
