package dev.shortlist.evaluation.internal.optimum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Limits;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.BestOf;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;

class BudgetRegionTest {
  private static final int ITEMS = 9;
  private static final double NONE = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "false,true", "true,true"})
  void theBoundsMeetAtWhatALinearProgramGives(boolean hasSizes, boolean hasGroupBudgets) {
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      double[] costs = random.ints(ITEMS, 0, 14).asDoubleStream().toArray();
      double[] budgets = {hasGroupBudgets ? 7 : NONE, hasGroupBudgets ? 9 : NONE, 12};
      int any = Quota.UNLIMITED;
      int[] sizes = {hasSizes ? 2 : any, any, hasSizes ? 3 : any};
      Quota groups = new Quota(sizes[2], sizes[0], sizes[1]);
      IntStream.range(0, ITEMS).forEach(item -> groups.add(item % 2));
      List<int[]> users =
          Stream.generate(() -> random.ints(3, 0, ITEMS).distinct().toArray()).limit(25).toList();

      Optimum found =
          Search.run(
                  groups,
                  new Knapsack(groups, new Limits(budgets, sizes), item -> costs[item]),
                  users.stream().map(BudgetRegionTest::coverage).toList(),
                  done -> {})
              .bounds();

      double truth = linearProgram(costs, budgets, sizes, users);
      assertThat(truth).as("seed " + seed).isBetween(found.lower() - 1e-6, found.upper() + 1e-6);
      assertThat(found.lower()).as("seed " + seed).isGreaterThan(0.999 * found.upper());
      assertThat(found.exact() || hasSizes || hasGroupBudgets).isTrue();
    }
  }

  private static Reward coverage(int[] items) {
    RewardBuilder builder = new RewardBuilder();
    double[] ones = new double[items.length];
    Arrays.fill(ones, 1);
    BestOf.add(builder, IntStream.range(0, items.length).toArray(), ones);
    return builder.build(items);
  }

  private static double linearProgram(
      double[] costs, double[] budgets, int[] sizes, List<int[]> users) {
    var model = new ExpressionsBasedModel();
    Variable[] y = new Variable[ITEMS];
    Arrays.setAll(
        y,
        i ->
            model
                .addVariable()
                .lower(0)
                .upper(costs[i] > Math.min(budgets[2], budgets[i % 2]) ? 0 : 1));
    for (int scope = 0; scope < 3; scope++) {
      Expression count = model.addExpression().upper(Math.min(ITEMS, sizes[scope]));
      Expression cost = model.addExpression().upper(Math.min(1_000, budgets[scope]));
      for (int i = scope % 2; i < ITEMS; i += scope == 2 ? 1 : 2) {
        count.set(y[i], 1);
        cost.set(y[i], costs[i]);
      }
    }
    for (int[] likes : users) {
      Expression served = model.addExpression().upper(0);
      served.set(model.addVariable().lower(0).upper(1).weight(1), 1);
      Arrays.stream(likes).forEach(item -> served.set(y[item], -1));
    }
    return model.maximise().getValue();
  }
}
