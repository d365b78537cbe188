package dev.shortlist.cli.trial;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.LearnerSettings;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Simulated visitors. Their clicks depend on the shelf, so they cannot be written to a file
 * beforehand.
 */
public interface Visitors {
  /**
   * One visitor. Shelves are listed top place first.
   *
   * @param context what the shop knows of them, if anything
   * @param clicks gives the items of a shelf that they click
   * @param expected gives the clicks that a shelf can expect of them
   */
  record Visitor(
      @Nullable Map<String, List<String>> context,
      UnaryOperator<List<String>> clicks,
      ToDoubleFunction<List<String>> expected) {}

  /** Returns a fresh configuration with the catalogue and the size, but no learner. */
  Configure configure();

  /** Returns whether visitors come with context. */
  boolean differ();

  /** Draws a visitor, whose clicks then come from the same coins. */
  Visitor draw(long visit, Coins coins);

  /** Returns the clicks that a shelf can expect of a visitor who is yet to be drawn. */
  double expected(long visit, List<String> shelf);

  /**
   * Returns the best shelf for everybody, for one who knows all about the visitors of that time.
   */
  List<String> best(long visit);

  /** Only {@code auto}, which is the default, learns from context. */
  default boolean areToldApartBy(@Nullable LearnerSettings learner) {
    return differ() && (learner == null || "auto".equals(learner.getType()));
  }
}
