package dev.shortlist.evaluation.internal.optimum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.Hindsight;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.BestOf;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.reward.Similarity;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.testing.Json;
import dev.shortlist.testing.PaperCase;
import dev.shortlist.testing.SmallMatroids;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

final class HindsightTest {
  static List<SmallMatroids.Family> families() {
    return SmallMatroids.all();
  }

  @Test
  void givesThePapersOptima() throws IOException {
    for (PaperCase paper : PaperCase.all()) {
      List<Event> events = new ArrayList<>(paper.rewards());
      events.add(0, Json.event("{'configure':" + paper.configure("'seed':0") + "}"));
      EvaluationPlan plan = new EvaluationPlan(List.of(), 1, TenantSettings.standard());
      Optimum optimum = Evaluation.run("paper", events, plan, Evaluation.Progress.NONE).optimum();
      assertThat(optimum.exact()).as(paper.name()).isTrue();
      assertThat(optimum.value())
          .as(paper.name())
          .isCloseTo(paper.json().get("optimum").asDouble(), withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  void agreesWithThePlainProgramOverAllBases(SmallMatroids.Family family) {
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      Matroid matroid = family.sample(random);
      List<Reward> rewards = rewards(random, matroid.items(), 5, 1);
      double expected = bruteForce(matroid, rewards);

      Hindsight best = Hindsight.of(matroid, rewards);
      assertThat(best.total().exact()).isTrue();
      assertThat(best.total().value()).isCloseTo(expected, within(1e-6));
      SmallMatroids.assertInPolytope(matroid, best.point().toArray(matroid.items()));
      assertThat(rewards.stream().mapToDouble(best::earned).sum())
          .isCloseTo(expected, within(1e-6));

      // Each method gets there without the other.
      Objective objective = TermMerger.merge(matroid, rewards);
      Certificate byProgram = new Certificate(Region.of(matroid), objective);
      LazyProgram.tighten(matroid, objective, byProgram, Long.MAX_VALUE);
      assertThat(byProgram.bounds().lower()).isCloseTo(expected, within(1e-6));
      assertThat(byProgram.bounds().upper()).isCloseTo(expected, within(1e-6));
      Certificate byAscent = new Certificate(Region.of(matroid), objective);
      PrimalDual ascent = new PrimalDual(Region.of(matroid), objective, byAscent);
      while (ascent.steps() < 2000 && !byAscent.isClosed()) {
        ascent.step();
      }
      assertThat(byAscent.bounds().lower()).isBetween(expected * 0.999, expected + 1e-6);
      assertThat(byAscent.bounds().upper()).isBetween(expected - 1e-6, expected * 1.001);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-80, 1e-6, 1e6, 1e80})
  void scalesWithTheRewards(double scale) {
    Matroid matroid = Quota.uniform(30, 4);
    double plain = Hindsight.of(matroid, rewards(new Random(2), 30, 60, 1)).total().value();
    Optimum scaled = Hindsight.of(matroid, rewards(new Random(2), 30, 60, scale)).total();
    assertThat(scaled.exact()).isTrue();
    assertThat(scaled.value() / scale).isCloseTo(plain, withinPercentage(1e-4));
  }

  @Test
  void aLongBestOfIsNotSquaredAndItsRepeatsAreMerged() {
    int count = 20_000;
    int[] items = IntStream.range(0, count).toArray();
    RewardBuilder builder = new RewardBuilder();
    BestOf.add(builder, items, IntStream.range(0, count).mapToDouble(i -> count - i).toArray());
    List<Reward> rewards = Collections.nCopies(3, builder.build(items));
    Matroid matroid = Quota.uniform(count, 2);
    assertThat(TermMerger.merge(matroid, rewards).size()).isLessThan(3L * count);
    Optimum total = Hindsight.of(matroid, rewards).total();
    assertThat(total.exact()).isTrue();
    assertThat(total.value()).isCloseTo(3.0 * count, withinPercentage(1e-4));
  }

  @Test
  void nothingToEarnIsExactlyZero() {
    assertThat(Hindsight.of(Quota.uniform(0, 3), List.of()).total()).isEqualTo(new Optimum(0, 0));
  }

  /** Rewards of every shape of term: coverage, weighted, nested and sliding. */
  private static List<Reward> rewards(Random random, int items, int count, double scale) {
    List<Reward> rewards = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      RewardBuilder builder = new RewardBuilder();
      Supplier<int[]> some =
          () -> random.ints(0, items).distinct().limit(Math.min(3, items)).toArray();
      int width = Math.min(3, items);
      builder.addCoverage(some.get(), scale * random.nextDouble());
      builder.addTerm(some.get(), random.doubles(width).toArray(), scale, random.nextDouble());
      BestOf.add(
          builder, some.get(), random.doubles(width).sorted().map(u -> scale * (1 - u)).toArray());
      Similarity.add(
          builder,
          some.get(),
          random.doubles(width).sorted().map(c -> scale * c).toArray(),
          2,
          scale / 2);
      rewards.add(builder.build(IntStream.range(0, items).toArray()));
    }
    return rewards;
  }

  private static double bruteForce(Matroid matroid, List<Reward> rewards) {
    List<int[]> bases = SmallMatroids.bases(matroid);
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    Expression mixture = model.addExpression().level(1);
    for (int k = 0; k < bases.size(); k++) {
      mixture.set(model.addVariable().lower(0), 1);
    }
    for (Reward reward : rewards) {
      reward.forEachTerm(
          (value, cap, entries, weights, from, to) -> {
            Variable earned = model.addVariable().lower(0).upper(cap).weight(value);
            Expression row = model.addExpression().lower(0).set(earned, -1);
            double[] byItem = new double[matroid.items()];
            for (int i = from; i < to; i++) {
              byItem[entries[i]] = weights[i];
            }
            for (int k = 0; k < bases.size(); k++) {
              row.set(k, SmallMatroids.sum(byItem, bases.get(k)));
            }
          });
    }
    Optimisation.Result result = model.maximise();
    assertThat(result.getState().isOptimal()).isTrue();
    return result.getValue();
  }
}
