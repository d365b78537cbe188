package dev.shortlist.tenant.internal.reading;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.schema.Outcome;
import java.util.List;
import java.util.Objects;

/** Checks an outcome. */
final class OutcomeReader {
  // An estimate divides by a probability, and its square must stay finite.
  private static final double LEAST_PROBABILITY = 1e-30;

  private OutcomeReader() {}

  static Step.Outcome read(Outcome outcome, EventItems named, Context context) {
    long round = outcome.getRound();
    if (round < 1) {
      throw Checks.refuse(
          "round", "is " + round + "; give the round of the decision that was shown");
    }
    int shown = named.distinct("items", outcome.getItems()).length;
    List<Double> given = Objects.requireNonNullElse(outcome.getProbabilities(), List.of());
    double[] probabilities =
        given.isEmpty() && outcome.getValues() != null
            ? new double[0]
            : probabilities(given, shown);
    if ((outcome.getTotal() == null) == (outcome.getValues() == null)) {
      throw Checks.refuse("", "needs exactly one of total and values");
    }
    if (outcome.getValues() == null) {
      return new Step.Outcome(
          named.ids(),
          round,
          probabilities,
          null,
          Checks.amount("total", outcome.getTotal()),
          context);
    }
    EventItems.Weighted earned = named.weighted("values", outcome.getValues(), true);
    if (named.ids().size() > shown) {
      throw Checks.refuse(
          Checks.entry("values", named.ids().name(shown)),
          "is not among items; only a shown item can earn");
    }
    double[] values = new double[shown];
    double sum = 0;
    for (int i = 0; i < earned.entries().length; i++) {
      values[earned.entries()[i]] = earned.values()[i];
      sum += earned.values()[i];
    }
    if (!Checks.isAmount(sum)) {
      throw Checks.refuse("values", "sum to more than 1e100; scale them down");
    }
    return new Step.Outcome(named.ids(), round, probabilities, values, sum, context);
  }

  static double[] probabilities(List<Double> given, int shown) {
    if (given.size() != shown) {
      throw Checks.refuse(
          "probabilities",
          "has " + given.size() + " entries for " + shown + " items; copy both from the decision");
    }
    Checks.each(
        "probabilities",
        given,
        p -> {
          if (!(p >= LEAST_PROBABILITY && p <= 1)) {
            throw Checks.refuse(
                "", "is " + p + "; a shown item's probability is above 0 and at most 1");
          }
        });
    return Checks.amounts("probabilities", given);
  }
}
