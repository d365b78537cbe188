package dev.shortlist.evaluation;

/**
 * What context adds: two figures for {@code auto}, on the same events and under the same lag.
 *
 * @param personal where it ranks for each visitor
 * @param shared where it has one shelf for everybody
 */
public record ContextReport<T>(T personal, T shared) {
  /** The name of the run that ranks for each visitor. */
  public static final String LABEL = "auto with context";
}
