package dev.shortlist.evaluation;

/**
 * How much more a shown item earns under a learner than it did in the log: 0.05 is 5% more, and -1
 * is nothing at all.
 *
 * @param low with {@code high}, a 95% interval
 */
public record Lift(double value, double low, double high) {}
