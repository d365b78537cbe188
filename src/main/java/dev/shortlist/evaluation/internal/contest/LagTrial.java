package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.LagReport;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.tenant.History;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The few further runs that show what late sets cost. */
public final class LagTrial {
  // A second's events of a busy tenant, and of a quiet one. The longest is tried that the history
  // holds ten times: the first set serves for a whole lag, and must not decide the result.
  private static final List<Integer> REALISTIC = List.of(100, 10);
  // A rival with less than this share of the best score is past the best memory, and not just
  // unlucky.
  private static final double PAST_THE_BEST = 0.95;

  private LagTrial() {}

  /** Reports on the lag that these learners ran under, or else on a realistic one. */
  public static @Nullable LagReport report(
      Contest contest, History history, EvaluationPlan plan, List<LearnerReport> learners) {
    boolean compares = plan.rivals() && !learners.isEmpty();
    int lag = Objects.requireNonNullElse(plan.lag(), history.lag());
    if (lag > 0) {
      return new LagReport(lag, false, List.of(), compares ? localLru(contest) : null);
    }
    Optional<Integer> supposed =
        REALISTIC.stream().filter(each -> 10 * each <= history.rounds()).findFirst();
    if (!compares || plan.lag() != null || supposed.isEmpty()) {
      return null;
    }
    Contest late = contest.withLag(supposed.get());
    String first = learners.get(0).label();
    List<LearnerReport> reports =
        Stream.of(
                plan.contenders().stream()
                    .filter(each -> each.label().equals(first))
                    .findFirst()
                    .flatMap(each -> measure(late, each)),
                bestRival(late, first))
            .flatMap(Optional::stream)
            .toList();
    return new LagReport(supposed.get(), true, reports, localLru(contest));
  }

  /**
   * Lag favours a long memory, so the search starts there, and spares the Top-Ns that are past the
   * best.
   */
  private static Optional<LearnerReport> bestRival(Contest late, String except) {
    Optional<LearnerReport> best = Optional.empty();
    double most = Double.NEGATIVE_INFINITY;
    boolean isPastTheBest = false;
    for (Contender rival : late.allRivals()) {
      boolean isSpared = isPastTheBest && !Contender.RIVALS.contains(rival.label());
      Optional<LearnerReport> report =
          isSpared || rival.label().equals(except) ? Optional.empty() : measure(late, rival);
      if (report.isPresent()) {
        double score = report.get().score(late.rankedByNetHits());
        if (score > most) {
          best = report;
          most = score;
        } else if (score < PAST_THE_BEST * most) {
          isPastTheBest = true;
        }
      }
    }
    return best;
  }

  private static @Nullable LearnerReport localLru(Contest contest) {
    return measure(contest.withLag(0), Contender.of(Contender.LRU)).orElse(null);
  }

  /** Returns nothing where the contender does not fit the tenant, as LRU fits only a cache. */
  private static Optional<LearnerReport> measure(Contest contest, Contender contender) {
    try {
      return Optional.of(contest.measure(contender));
    } catch (RefusedException e) {
      return Optional.empty();
    }
  }
}
