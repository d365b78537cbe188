package dev.shortlist.evaluation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the contenders did on one tenant. Every curve has one point for each of {@code bucketEnds}.
 *
 * @param rounds the rounds scored; a batch of rewards is one round
 * @param outcomesLeftOut outcomes with only a total, which say nothing of what another set would
 *     have earned
 * @param stretches the runs of rounds under one constraint, each with an optimum of its own
 * @param optimum F*, as an average per round
 * @param bucketEnds the last round of each of at most 500 spans of time, rising to {@code rounds}
 * @param optimumCurve what the point behind {@code optimum.lower()} has earned by each bucket's end
 * @param learners the contenders that ran, in the plan's order
 * @param skipped the contenders that cannot work on this tenant
 * @param rivals the {@link Rivals} that ran, but for those among {@code learners}
 * @param rankedByNetHits whether the rewards are single requests of equal worth, or each worth its
 *     cost, where {@link Traffic#net} says more than the reward
 * @param log the estimates from impressions, clicks and outcomes with values, if there are any
 * @param lag null where sets arrive at once, and no lag was tried
 * @param context the reward a round with context and without; null where no reward has any
 */
public record TenantReport(
    String tenant,
    int rounds,
    int outcomesLeftOut,
    int stretches,
    Optimum optimum,
    List<Integer> bucketEnds,
    List<Double> optimumCurve,
    List<LearnerReport> learners,
    List<Skipped> skipped,
    List<LearnerReport> rivals,
    boolean rankedByNetHits,
    @Nullable LogReport log,
    @Nullable LagReport lag,
    @Nullable ContextReport<Double> context) {

  /** Creates a report with no context. */
  public TenantReport(
      String tenant,
      int rounds,
      int outcomesLeftOut,
      int stretches,
      Optimum optimum,
      List<Integer> bucketEnds,
      List<Double> optimumCurve,
      List<LearnerReport> learners,
      List<Skipped> skipped,
      List<LearnerReport> rivals,
      boolean rankedByNetHits,
      @Nullable LogReport log,
      @Nullable LagReport lag) {
    this(
        tenant,
        rounds,
        outcomesLeftOut,
        stretches,
        optimum,
        bucketEnds,
        optimumCurve,
        learners,
        skipped,
        rivals,
        rankedByNetHits,
        log,
        lag,
        null);
  }

  /** Creates a report with no lag. */
  public TenantReport(
      String tenant,
      int rounds,
      int outcomesLeftOut,
      int stretches,
      Optimum optimum,
      List<Integer> bucketEnds,
      List<Double> optimumCurve,
      List<LearnerReport> learners,
      List<Skipped> skipped,
      List<LearnerReport> rivals,
      boolean rankedByNetHits,
      @Nullable LogReport log) {
    this(
        tenant,
        rounds,
        outcomesLeftOut,
        stretches,
        optimum,
        bucketEnds,
        optimumCurve,
        learners,
        skipped,
        rivals,
        rankedByNetHits,
        log,
        null);
  }

  /** Creates a report with no rivals, ranked by reward. */
  public TenantReport(
      String tenant,
      int rounds,
      int outcomesLeftOut,
      int stretches,
      Optimum optimum,
      List<Integer> bucketEnds,
      List<Double> optimumCurve,
      List<LearnerReport> learners,
      List<Skipped> skipped) {
    this(
        tenant,
        rounds,
        outcomesLeftOut,
        stretches,
        optimum,
        bucketEnds,
        optimumCurve,
        learners,
        skipped,
        List.of(),
        false,
        null);
  }

  /** Returns the rounds of rewards and the log's visits together. */
  public int allRounds() {
    return rounds + (log == null ? 0 : log.visits());
  }

  /** A contender that the tenant refused, and the refusal. */
  public record Skipped(String label, String reason) {}
}
