package dev.shortlist.cli.paper;

import dev.shortlist.common.CommandException;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One learner's average reward so far, after each round, over the paper's five seeds.
 *
 * <p>Rounds count from 0, as they do in the paper's tables.
 */
final class Trial {
  static final int SEEDS = 5;

  private final LearnerSettings learner;
  private final double[] mean;
  private final double[] deviation;

  /** Runs the learner on rewards and predictions, with no configure. */
  Trial(Configure configure, LearnerSettings learner, List<Event> events) {
    this.learner = learner;
    List<double[]> runs =
        IntStream.range(0, SEEDS)
            .mapToObj(seed -> averages(configure, learner, seed, events))
            .toList();
    mean = new double[runs.get(0).length];
    deviation = new double[mean.length];
    Arrays.setAll(mean, t -> runs.stream().mapToDouble(run -> run[t]).sum() / SEEDS);
    Arrays.setAll(
        deviation,
        t ->
            Math.sqrt(
                runs.stream().mapToDouble(run -> Math.pow(run[t] - mean[t], 2)).sum()
                    / (SEEDS - 1)));
  }

  static LearnerSettings.Builder learner(String type) {
    return LearnerSettings.newBuilder().setType(type);
  }

  double[] mean() {
    return mean.clone();
  }

  double[] deviation() {
    return deviation.clone();
  }

  double last() {
    return mean[mean.length - 1];
  }

  /** Returns the learner's parameters, as in "eta=10 gamma=0.05". */
  String setting() {
    return learner.getSchema().getFields().stream()
        .filter(field -> learner.get(field.pos()) instanceof Number)
        .map(
            field ->
                field.name()
                    + "="
                    + new BigDecimal(learner.get(field.pos()).toString())
                        .stripTrailingZeros()
                        .toPlainString())
        .collect(Collectors.joining(" "));
  }

  private static double[] averages(
      Configure base, LearnerSettings learner, int seed, List<Event> events) {
    Tenant tenant = new Tenant("paper", TenantSettings.standard());
    Configure configure = Configure.newBuilder(base).setLearner(learner).setSeed(seed).build();
    earn(tenant, Event.newBuilder().setConfigure(configure).build());
    double[] averages = new double[events.size()];
    double total = 0;
    int rounds = 0;
    for (Event event : events) {
      total += earn(tenant, event);
      if (event.getReward() != null) {
        averages[rounds] = total / (rounds + 1);
        rounds++;
      }
    }
    return Arrays.copyOf(averages, rounds);
  }

  private static double earn(Tenant tenant, Event event) {
    Result result = tenant.apply(event);
    if (result instanceof Result.Rejected rejected) {
      throw new CommandException(rejected.message());
    }
    return result instanceof Result.Accepted accepted ? accepted.earned() : 0;
  }
}
