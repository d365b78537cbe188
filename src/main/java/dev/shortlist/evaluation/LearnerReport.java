package dev.shortlist.evaluation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one contender's sets earned. Means and standard deviations are over seeds.
 *
 * @param mean reward per round
 * @param deviation the sample standard deviation of reward per round; 0 for one seed
 * @param share {@code mean} over F*, or 1 where there was nothing to earn
 * @param regret F* less {@code mean}, per round; negative where the learner beat every fixed choice
 * @param changes items that left the set, per round
 * @param rewardCurve mean reward in all by each bucket's end
 * @param spreadCurve the standard deviation of that
 * @param changesCurve mean changes per round within each bucket
 * @param chosen the first seed's most chosen items, at most 100, the most chosen first
 * @param itemsEverChosen how many items that seed chose at some time
 * @param traffic hits and loads, or null unless every reward names one item
 */
public record LearnerReport(
    String label,
    int seeds,
    double mean,
    double deviation,
    double share,
    double regret,
    double changes,
    List<Double> rewardCurve,
    List<Double> spreadCurve,
    List<Double> changesCurve,
    List<Chosen> chosen,
    int itemsEverChosen,
    @Nullable Traffic traffic) {
  /** Creates a report with no traffic. */
  public LearnerReport(
      String label,
      int seeds,
      double mean,
      double deviation,
      double share,
      double regret,
      double changes,
      List<Double> rewardCurve,
      List<Double> spreadCurve,
      List<Double> changesCurve,
      List<Chosen> chosen,
      int itemsEverChosen) {
    this(
        label,
        seeds,
        mean,
        deviation,
        share,
        regret,
        changes,
        rewardCurve,
        spreadCurve,
        changesCurve,
        chosen,
        itemsEverChosen,
        null);
  }

  /** Returns the same figures under another name. */
  public LearnerReport withLabel(String other) {
    return new LearnerReport(
        other,
        seeds,
        mean,
        deviation,
        share,
        regret,
        changes,
        rewardCurve,
        spreadCurve,
        changesCurve,
        chosen,
        itemsEverChosen,
        traffic);
  }

  /** Returns what it is ranked by, given {@link TenantReport#rankedByNetHits}. */
  public double score(boolean byNetHits) {
    return byNetHits && traffic != null ? traffic.rewarded().net() : mean;
  }

  /**
   * When an item was in the set.
   *
   * @param overall the share of all rewards that found it there
   * @param byBucket that share within each bucket
   */
  public record Chosen(String item, double overall, List<Double> byBucket) {}
}
