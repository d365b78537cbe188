package dev.shortlist.cli.report;

import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.LogReport.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a log of clicks tells of the learners, in plain words for any medium. */
public record LogFindings(LogReport log) {
  /** The names of a row's cells. */
  public static final List<String> COLUMNS =
      List.of(
          "Learner",
          "Earned per shown item",
          "95% interval",
          "Effective sample",
          "Matches a run",
          "Clicks a run");

  /** What the estimates mean. */
  public static final String METHOD =
      "Each learner is replayed on the log, and hears only of the shown items that it would have shown too, so it learns more slowly than it would live. Those items, weighted by the inverse of their propensities, give its estimate.";

  /** Returns the size of the log. */
  public String summary() {
    return Wording.count(log.visits(), "visit")
        + " with "
        + Wording.count(Math.round(log.logged().matched()), "shown item")
        + " and "
        + clicks();
  }

  /** Returns the main finding. It names a winner only where intervals lie apart. */
  public String headline() {
    List<Entry> judged = log.learners().stream().filter(Entry::judged).toList();
    if (judged.isEmpty()) {
      return log.learners().isEmpty()
          ? "No learner could run."
          : "This log cannot judge the learners: it shows too few of their choices. Log some visits with a shelf drawn at random.";
    }
    Entry leader = log.leader().orElseThrow();
    List<Entry> behind = log.behind();
    if (judged.size() > 1 && behind.isEmpty()) {
      return "This log cannot tell the learners apart: with "
          + clicks()
          + ", their intervals overlap.";
    }
    List<Entry> level =
        judged.stream().filter(one -> !one.equals(leader) && !behind.contains(one)).toList();
    return leader.label()
        + " would have earned about "
        + figure(leader.estimate().value())
        + " per shown item"
        + (behind.isEmpty() ? "" : ", more than " + names(behind))
        + (level.isEmpty() ? "." : ". The log cannot tell it from " + names(level) + ".");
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
                        row(one.label() + (one.judged() ? "" : " (not judged)"), one.estimate())),
            Stream.of(row("the log itself", log.logged())))
        .toList();
  }

  private List<String> row(String name, Estimate estimate) {
    return List.of(
        name,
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

  /** Three digits of the log's own rate, and as many decimals for every other. */
  private String figure(double value) {
    return Wording.beside(value, Math.max(1e-3, 10 * log.logged().high()));
  }

  private String clicks() {
    return Wording.count(Math.round(log.logged().matchedClicks()), "click");
  }

  private static String names(List<Entry> learners) {
    List<String> labels = learners.stream().map(Entry::label).toList();
    int last = labels.size() - 1;
    return (last == 0 ? "" : String.join(", ", labels.subList(0, last)) + " or ")
        + labels.get(last);
  }
}
