package dev.shortlist.evaluation;

import dev.shortlist.schema.LearnerSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A learner to measure. Beside a tenant's types of learner there are the {@link #RIVALS}, which
 * exist only in an evaluation.
 *
 * @param label its name in reports
 * @param learner replaces the learner in every configuration; null keeps the tenant's own
 * @param rounding replaces the rounding in every configuration; null keeps the tenant's own
 */
public record Contender(
    String label, @Nullable LearnerSettings learner, @Nullable String rounding) {
  /**
   * The type that solves the last {@code window} rounds greedily, anew every tenth round. With no
   * {@code window} it is the best, in hindsight, of all rounds, 1,000, 200 and 50.
   */
  public static final String GREEDY = "greedy";

  /** The type that evicts the least recently used item, where each reward names one. */
  public static final String LRU = "lru";

  /** The type that evicts by Greedy-Dual-Size-Frequency, where each reward names one item. */
  public static final String GDSF = "gdsf";

  /** The type that evicts by S3-FIFO, where each reward names one item. */
  public static final String S3_FIFO = "s3fifo";

  /** The types that no tenant has. */
  public static final List<String> RIVALS = List.of(GREEDY, LRU, GDSF, S3_FIFO);

  /** Returns the tenant's own learner, labelled "configured". */
  public static Contender configured() {
    return new Contender("configured", null, null);
  }

  /** Returns a type of learner with its default parameters. */
  public static Contender of(String type) {
    LearnerSettings learner = new LearnerSettings();
    learner.setType(type);
    return new Contender(type, learner, null);
  }

  /** Returns a Top-N that keeps this share of each sum from round to round. */
  public static Contender topN(double decay) {
    return new Contender(
        "topN:decay=" + decay,
        LearnerSettings.newBuilder().setType("topN").setDecay(decay).build(),
        null);
  }

  /** Returns the same learner with another rounding. */
  public Contender withRounding(@Nullable String other) {
    return new Contender(label, learner, other);
  }
}
