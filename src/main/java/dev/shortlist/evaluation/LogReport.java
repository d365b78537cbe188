package dev.shortlist.evaluation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What learners would have earned on a log of impressions and clicks, or of outcomes with values.
 *
 * @param visits the impressions and outcomes
 * @param logged what the log itself earned; its {@code matched} are all shown items
 * @param withoutPropensity shown items whose chance was not logged, and was taken from their
 *     frequency
 * @param learners the contenders that ran, in the plan's order
 * @param context the estimates with context and without; null where no visit has any
 */
public record LogReport(
    int visits,
    Estimate logged,
    long withoutPropensity,
    List<Entry> learners,
    List<TenantReport.Skipped> skipped,
    @Nullable ContextReport<Entry> context) {

  /** Creates a report with no context. */
  public LogReport(
      int visits,
      Estimate logged,
      long withoutPropensity,
      List<Entry> learners,
      List<TenantReport.Skipped> skipped) {
    this(visits, logged, withoutPropensity, learners, skipped, null);
  }

  /**
   * One contender's estimate.
   *
   * @param support about the share of its choices that the log could have shown
   * @param judged false where that share is clearly below 95%, so that the estimate leaves much
   *     out. The interval then allows for the rest
   * @param lift over what the log itself earned; null where the contender is not judged, or the log
   *     earned too little to divide by
   */
  public record Entry(
      String label,
      int seeds,
      Estimate estimate,
      double support,
      boolean judged,
      @Nullable Lift lift) {
    /** Creates an entry with no lift. */
    public Entry(String label, int seeds, Estimate estimate, double support, boolean judged) {
      this(label, seeds, estimate, support, judged, null);
    }
  }

  /** Returns the judged learner whose interval begins highest. */
  public Optional<Entry> leader() {
    return learners.stream()
        .filter(Entry::judged)
        .max(Comparator.comparingDouble(one -> one.estimate().low()));
  }

  /** Returns the judged learners whose intervals lie wholly below the leader's. */
  public List<Entry> behind() {
    double bar = leader().map(leader -> leader.estimate().low()).orElse(0.0);
    return learners.stream().filter(one -> one.judged() && one.estimate().high() < bar).toList();
  }
}
