package dev.shortlist.evaluation;

import dev.shortlist.evaluation.internal.contest.Buckets;
import dev.shortlist.evaluation.internal.contest.Contest;
import dev.shortlist.evaluation.internal.contest.LagTrial;
import dev.shortlist.evaluation.internal.contest.Player;
import dev.shortlist.evaluation.internal.log.LogContest;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Runs contenders over one tenant's events, and sets them against the hindsight optimum. */
public final class Evaluation {
  private Evaluation() {}

  /** Hears how far a run has come. It is called for every reward, so it must be cheap. */
  @FunctionalInterface
  public interface Progress {
    /** Listens to nothing. */
    Progress NONE = (stage, done) -> {};

    /** Receives "optimum" or a contender's label, and the share of that stage that is done. */
    void at(String stage, double done);
  }

  /**
   * Evaluates a tenant. The result depends on the arguments alone.
   *
   * @param events the tenant's own, in a list with access by index, which may decode them on
   *     demand. Those that the tenant rejects, and retries, are passed over. Without a reward or a
   *     visit among them, no contender runs.
   */
  public static TenantReport run(
      String tenant, List<Event> events, EvaluationPlan plan, Progress progress) {
    progress.at("optimum", 0);
    History history = History.of(tenant, events, plan.settings());
    Buckets buckets = new Buckets(history);
    double[] earned = new double[buckets.count()];
    Optimum optimum = optimum(history, buckets, earned, progress).per(history.rounds());
    double[] curve = Buckets.cumulative(earned);
    Contest contest = new Contest(tenant, history, plan, optimum, progress);
    List<TenantReport.Skipped> skipped = new ArrayList<>();
    List<LearnerReport> learners =
        history.rounds() == 0 ? List.of() : measure(contest, plan.contenders(), skipped::add);
    ContextReport<Double> context = null;
    if (plan.rivals() && history.rewardsHaveContext()) {
      try {
        context = contest.context(learners);
      } catch (Player.RefusedException e) {
        skipped.add(e.of(ContextReport.LABEL));
      }
    }
    return new TenantReport(
        tenant,
        history.rounds(),
        history.outcomes(),
        history.stretches().size(),
        optimum,
        IntStream.range(0, buckets.count()).map(buckets::end).boxed().toList(),
        buckets.curve(b -> curve[b]),
        learners,
        List.copyOf(skipped),
        learners.isEmpty() ? List.of() : measure(contest, contest.rivals(), unfit -> {}),
        contest.rankedByNetHits(),
        history.visits().isEmpty()
            ? null
            : new LogContest(tenant, history, plan, progress).report(),
        LagTrial.report(contest, history, plan, learners),
        context);
  }

  /**
   * Measures one contender under the tenant's own lag, and spares the search for F*: its share and
   * regret are NaN.
   *
   * @throws IllegalArgumentException if the history has no reward, or the contender cannot work on
   *     it
   */
  public static LearnerReport measure(
      String tenant, History history, Contender contender, int seeds, TenantSettings settings) {
    if (history.rounds() == 0) {
      throw new IllegalArgumentException("there is no reward to measure");
    }
    EvaluationPlan plan = new EvaluationPlan(List.of(contender), seeds, settings);
    Optimum unknown = new Optimum(Double.NaN, Double.NaN);
    try {
      return new Contest(tenant, history, plan, unknown, Progress.NONE).measure(contender);
    } catch (Player.RefusedException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private static List<LearnerReport> measure(
      Contest contest, List<Contender> contenders, Consumer<TenantReport.Skipped> skipped) {
    List<LearnerReport> reports = new ArrayList<>();
    for (Contender contender : contenders) {
      try {
        reports.add(contest.measure(contender));
      } catch (Player.RefusedException e) {
        skipped.accept(e.of(contender.label()));
      }
    }
    return List.copyOf(reports);
  }

  /** Sums the stretches' optima, and adds what their points earn to each bucket. */
  private static Optimum optimum(
      History history, Buckets buckets, double[] earned, Progress progress) {
    double lower = 0;
    double upper = 0;
    int index = 0;
    for (History.Stretch stretch : history.stretches()) {
      int before = index;
      int length = stretch.rewards().size();
      Hindsight best =
          Hindsight.of(
              stretch.matroid(),
              stretch.knapsack(),
              stretch.rewards(),
              done -> progress.at("optimum", (before + done * length) / history.rewards()));
      lower += best.total().lower();
      upper += best.total().upper();
      for (Reward reward : stretch.rewards()) {
        earned[buckets.of(index++)] += best.earned(reward);
      }
    }
    return new Optimum(lower, upper);
  }
}
