package dev.shortlist.evaluation;

import dev.shortlist.tenant.TenantSettings;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to run on each tenant.
 *
 * @param logContenders those that run on impressions, clicks and outcomes
 * @param seeds runs per contender, with the configured seed plus 0, 1, 2, ...
 * @param rivals whether the {@link Rivals} that suit a tenant run too, and those runs that a {@link
 *     LagReport} and a {@link ContextReport} need
 * @param quick whether {@code oga}, {@code oma} and {@code random} are skipped where rounds times
 *     items pass 50 million, and {@code topN} on a very large cache, as they would take minutes
 * @param lag replaces the lag in every configuration; null keeps the tenant's own
 */
public record EvaluationPlan(
    List<Contender> contenders,
    int seeds,
    TenantSettings settings,
    boolean rivals,
    boolean quick,
    List<Contender> logContenders,
    @Nullable Integer lag) {

  /** Throws {@link IllegalArgumentException} for fewer than one seed. */
  public EvaluationPlan {
    contenders = List.copyOf(contenders);
    logContenders = List.copyOf(logContenders);
    if (seeds < 1) {
      throw new IllegalArgumentException("seeds is " + seeds + "; give at least 1");
    }
  }

  /** Creates a plan that keeps the tenant's own lag. */
  public EvaluationPlan(
      List<Contender> contenders,
      int seeds,
      TenantSettings settings,
      boolean rivals,
      boolean quick,
      List<Contender> logContenders) {
    this(contenders, seeds, settings, rivals, quick, logContenders, null);
  }

  /** Creates a plan with the same contenders for rewards and for clicks. */
  public EvaluationPlan(
      List<Contender> contenders,
      int seeds,
      TenantSettings settings,
      boolean rivals,
      boolean quick) {
    this(contenders, seeds, settings, rivals, quick, contenders);
  }

  /** Creates a plan that runs these contenders, all of them and no others. */
  public EvaluationPlan(List<Contender> contenders, int seeds, TenantSettings settings) {
    this(contenders, seeds, settings, false, false);
  }

  /** Returns the same plan with another lag. */
  public EvaluationPlan withLag(@Nullable Integer other) {
    return new EvaluationPlan(contenders, seeds, settings, rivals, quick, logContenders, other);
  }

  /**
   * Returns the tenant's own learner, the main learners, and the baselines that users run today.
   */
  public static List<Contender> defaultContenders() {
    return Stream.concat(
            Stream.of(Contender.configured()),
            Stream.of("auto", "oga", "oma", "topN", "random").map(Contender::of))
        .toList();
  }

  /** Returns the learners that are compared on a log of clicks. */
  public static List<Contender> defaultLogContenders() {
    return Stream.of("auto", "thompson", "topN", "random").map(Contender::of).toList();
  }
}
