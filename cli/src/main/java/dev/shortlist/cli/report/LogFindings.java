package dev.shortlist.cli.report;

import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.Lift;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.LogReport.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a log of clicks tells of the learners, in plain words for any medium. */
public record LogFindings(LogReport log) {
  /** The names of a row's cells. */
  public static final List<String> COLUMNS =
      List.of(
          "Learner",
          "Against logged shelf",
          "95% interval",
          "Earned per shown item",
          "95% interval",
          "Effective sample",
          "Matches a run",
          "Clicks a run");

  /** What the estimates mean. */
  public static final String METHOD =
      "Each learner is replayed on the log, and hears only of the shown items that it would have shown too, so it learns more slowly than it would live. Those items, weighted by the inverse of their propensities, give its estimate. All comparisons are per shown item.";

  private static final List<String> NO_LIFT = List.of(Wording.MISSING, Wording.MISSING);

  /** Returns the size of the log. */
  public String summary() {
    return Wording.count(log.visits(), "visit")
        + " with "
        + Wording.count(Math.round(log.logged().matched()), "shown item")
        + " and "
        + Wording.count(Math.round(log.logged().matchedClicks()), "click")
        + " that earned something";
  }

  /** Returns the main finding: Shortlist against the logged shelf. */
  public String headline() {
    if (log.learners().isEmpty()) {
      return "No learner could run.";
    }
    Entry lead = lead();
    String name =
        Wording.learner(lead.label())
            + (log.context() == null ? "" : ", with one shelf for everybody,");
    Lift lift = lead.lift();
    if (!lead.judged()) {
      return "This log cannot judge "
          + Wording.learner(lead.label())
          + ": it shows too few of its choices. Log some visits with a shelf drawn at random.";
    }
    if (lift == null) {
      return "Your logged shelf earned %s, so this log cannot tell how much more %s would have earned."
          .formatted(log.logged().value() > 0 ? "too little to compare with" : "nothing", name);
    }
    String finding =
        lift.low() <= 0 && lift.high() >= 0
            ? "This log cannot tell whether %s would have earned more or less than your logged shelf: about %s"
                .formatted(name, signed(lift.value()))
            : "%s would have earned about %s %s than your logged shelf"
                .formatted(
                    name, Wording.roughPercent(lift.value()), lift.value() > 0 ? "more" : "less");
    return hedged(finding + " (95% interval: " + interval(lift) + ").");
  }

  /** Puts before a verdict what it rests on, where propensities are guessed. */
  String hedged(String verdict) {
    return log.withoutPropensity() == 0
        ? verdict
        : "If the log chose alike for all visitors and at all times (it %s propensities, so they are guessed): %s"
            .formatted(
                log.withoutPropensity() < Math.round(log.logged().matched())
                    ? "lacks some"
                    : "has no",
                verdict);
  }

  /**
   * Returns the other learners' lifts, the best first, and how they compare with the headline's.
   * One is called better only where the intervals lie apart. Empty if no other has a lift.
   */
  public Optional<String> rivals() {
    List<Entry> rivals =
        log.learners().stream()
            .filter(one -> one.lift() != null && !one.equals(lead()))
            .sorted(Comparator.comparingDouble((Entry one) -> one.estimate().value()).reversed())
            .toList();
    if (rivals.isEmpty()) {
      return Optional.empty();
    }
    String lifts =
        rivals.stream()
            .map(one -> one.label() + " " + lift(one).get(0))
            .collect(Collectors.joining(", ", "Rivals against the same shelf: ", "."));
    if (!lead().judged()) {
      return Optional.of(lifts);
    }
    String name = Wording.isShortlist(lead().label()) ? "Shortlist" : lead().label();
    Predicate<Entry> ahead = one -> one.estimate().low() > lead().estimate().high();
    Predicate<Entry> behind = one -> one.estimate().high() < lead().estimate().low();
    return Optional.of(
        lifts
            + sentence(name + " would have earned less than", rivals, ahead)
            + sentence("The log cannot tell " + name + " from", rivals, ahead.or(behind).negate())
            + sentence(name + " would have earned more than", rivals, behind));
  }

  /** The headline's learner: Shortlist if it ran, and else the first. The best would flatter. */
  private Entry lead() {
    return log.learners().stream()
        .filter(one -> Wording.isShortlist(one.label()))
        .findFirst()
        .orElseGet(() -> log.learners().get(0));
  }

  /** The headline's lift with its interval, for a table of tenants. */
  String brief() {
    Lift lift = log.learners().isEmpty() ? null : lead().lift();
    String guessed = log.withoutPropensity() > 0 ? ", by guessed propensities" : "";
    return lift == null
        ? Wording.MISSING
        : signed(lift.value()) + " (" + interval(lift) + guessed + ")";
  }

  /** Returns the reasons to doubt an estimate. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (log.withoutPropensity() > 0) {
      warnings.add(
          "Propensities are missing for "
              + Wording.count(log.withoutPropensity(), "shown item")
              + ", so how often each item was shown stands in. The estimates and intervals hold only if the log chose alike for all visitors and at all times.");
    }
    for (Entry learner : log.learners()) {
      if (!learner.judged()) {
        warnings.add(
            learner.label()
                + " cannot be judged: the log could show only about "
                + Wording.percent(learner.support())
                + " of its choices, and its estimate leaves out the rest.");
      }
    }
    return warnings;
  }

  /** Returns a row for each learner, and lastly one for the log itself. */
  public List<List<String>> rows() {
    return Stream.concat(
            log.learners().stream()
                .map(
                    one ->
                        row(
                            Wording.learner(one.label()) + (one.judged() ? "" : " (not judged)"),
                            lift(one),
                            one.estimate())),
            Stream.of(row("your logged shelf", NO_LIFT, log.logged())))
        .toList();
  }

  private List<String> row(String name, List<String> lift, Estimate estimate) {
    return List.of(
        name,
        lift.get(0),
        lift.get(1),
        figure(estimate.value()),
        interval(estimate),
        Wording.count(Math.round(estimate.effectiveSampleSize())),
        Wording.count(Math.round(estimate.matched())),
        Wording.count(Math.round(estimate.matchedClicks())));
  }

  String withInterval(Estimate estimate) {
    return figure(estimate.value()) + " (" + interval(estimate) + ")";
  }

  private String interval(Estimate estimate) {
    return estimate.matched() == 0
        ? Wording.MISSING
        : figure(estimate.low()) + " to " + figure(estimate.high());
  }

  private static String interval(Lift lift) {
    return signed(lift.low()) + " to " + signed(lift.high());
  }

  /** A learner's lift, and its interval. */
  private static List<String> lift(Entry learner) {
    Lift lift = learner.lift();
    return lift == null ? NO_LIFT : List.of(signed(lift.value()), interval(lift));
  }

  private static String signed(double share) {
    return (share < 0 ? "−" : "+") + Wording.roughPercent(share);
  }

  /** Three digits of the log's own rate, and as many decimals for every other. */
  private String figure(double value) {
    return Wording.beside(value, Math.max(1e-3, 10 * log.logged().high()));
  }

  /** Ends a sentence with the learners of which it is true. With none there is no sentence. */
  private static String sentence(String start, List<Entry> learners, Predicate<Entry> holds) {
    List<String> labels = learners.stream().filter(holds).map(Entry::label).toList();
    int last = labels.size() - 1;
    return last < 0
        ? ""
        : " "
            + start
            + " "
            + (last == 0 ? "" : String.join(", ", labels.subList(0, last)) + " or ")
            + labels.get(last)
            + ".";
  }
}
