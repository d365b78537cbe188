package dev.shortlist.evaluation.internal.log;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.ContextReport;
import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.Lift;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.evaluation.internal.contest.Contest;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.History.Visit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Estimates what contenders would have earned, from a log of what another policy showed. */
public final class LogContest {
  private static final double LEAST_SUPPORT = 0.95;

  private final String tenant;
  private final History history;
  private final EvaluationPlan plan;
  private final Evaluation.Progress progress;
  private final List<Visit> visits;
  private final Propensities propensities;
  // A row is one shown item. These are each visit's first, and lastly the number of rows.
  private final int[] firstRows;
  private final WeightedRate logged;

  public LogContest(
      String tenant, History history, EvaluationPlan plan, Evaluation.Progress progress) {
    this.tenant = tenant;
    this.history = history;
    this.plan = plan;
    this.progress = progress;
    visits = history.visits();
    propensities = new Propensities(history);
    firstRows = new int[visits.size() + 1];
    logged = new WeightedRate();
    for (int number = 0; number < visits.size(); number++) {
      firstRows[number + 1] = firstRows[number] + visits.get(number).items().size();
      logged.beginCluster();
      for (double value : visits.get(number).values()) {
        logged.add(1, 1, value);
      }
    }
  }

  public LogReport report() {
    List<LogReport.Entry> learners = new ArrayList<>();
    List<TenantReport.Skipped> skipped = new ArrayList<>();
    for (Contender contender : plan.logContenders()) {
      try {
        learners.add(measure(contender, /* ranks= */ false));
      } catch (RefusedException e) {
        skipped.add(e.of(contender.label()));
      }
    }
    ContextReport<LogReport.Entry> context = null;
    if (plan.rivals() && history.visitsHaveContext()) {
      try {
        context = context(learners);
      } catch (RefusedException e) {
        skipped.add(e.of(ContextReport.LABEL));
      }
    }
    return new LogReport(
        visits.size(),
        logged.estimate(clickWorth()),
        propensities.missing(),
        List.copyOf(learners),
        List.copyOf(skipped),
        context);
  }

  private ContextReport<LogReport.Entry> context(List<LogReport.Entry> learners)
      throws RefusedException {
    Contender auto = Contest.auto(plan.logContenders());
    Optional<LogReport.Entry> shared =
        learners.stream().filter(one -> one.label().equals(auto.label())).findFirst();
    return new ContextReport<>(
        measure(
            new Contender(ContextReport.LABEL, auto.learner(), auto.rounding()), /* ranks= */ true),
        shared.isPresent() ? shared.get() : measure(auto, /* ranks= */ false));
  }

  /** The runs count as one policy, which follows each of them with the same chance. */
  private LogReport.Entry measure(Contender contender, boolean ranks) throws RefusedException {
    String type = contender.learner() == null ? "" : contender.learner().getType();
    if (Contender.RIVALS.contains(type)) {
      throw new RefusedException("it needs rewards, and cannot learn from clicks");
    }
    int runs = "topN".equals(type) ? 1 : plan.seeds();
    int[] runsMatched = new int[firstRows[visits.size()]];
    LongAdder slots = new LongAdder();
    for (int run = 0; run < runs; run++) {
      int before = run;
      new LogReplay(tenant, history, plan, contender, run, ranks)
          .run(
              (number, matches, shelf) -> {
                Arrays.stream(matches).forEach(entry -> runsMatched[firstRows[number] + entry]++);
                slots.add(slots(visits.get(number), shelf.size()));
                progress.at(contender.label(), (before + (double) number / visits.size()) / runs);
              });
    }
    WeightedRate rate = weigh(runsMatched, runs);
    // Where the log could show every choice, the weights sum to the slots on average.
    double expected = Math.max(1, slots.doubleValue() / runs);
    double support = Math.min(1, rate.weight() / expected);
    boolean judged =
        support > 0
            && rate.weight() + WeightedRate.Z_95 * rate.weightError() >= LEAST_SUPPORT * expected;
    Estimate estimate = rate.estimate(clickWorth());
    return new LogReport.Entry(
        contender.label(),
        plan.seeds(),
        judged ? estimate : widened(estimate, support),
        support,
        judged,
        judged ? lift(estimate, rate.weight(), runsMatched, runs) : null);
  }

  /** The two estimates' covariance is the sum, over the visits, of their errors' product. */
  private @Nullable Lift lift(Estimate learner, double weight, int[] runsMatched, int runs) {
    Estimate log = logged.estimate(clickWorth());
    double covariance = 0;
    for (int number = 0; number < visits.size(); number++) {
      Visit visit = visits.get(number);
      double learnerOff = 0;
      double logOff = 0;
      for (int entry = 0; entry < visit.items().size(); entry++) {
        int matched = runsMatched[firstRows[number] + entry];
        double value = visit.values()[entry];
        if (matched > 0) {
          learnerOff += (value - learner.value()) * matched / runs / propensities.of(number, entry);
        }
        logOff += value - log.value();
      }
      covariance += learnerOff / weight * logOff / logged.weight();
    }
    return PairedRatio.lift(learner, log, covariance);
  }

  private WeightedRate weigh(int[] runsMatched, int runs) {
    WeightedRate rate = new WeightedRate();
    for (int number = 0; number < visits.size(); number++) {
      Visit visit = visits.get(number);
      if (number == 0 || !isSameDraw(visits.get(number - 1), visit)) {
        rate.beginCluster();
      }
      for (int entry = 0; entry < visit.items().size(); entry++) {
        int matched = runsMatched[firstRows[number] + entry];
        if (matched > 0) {
          rate.add((double) matched / runs, propensities.of(number, entry), visit.values()[entry]);
        }
      }
    }
    return rate;
  }

  /** The choices that the log cannot show may earn nothing, or a click each. */
  private Estimate widened(Estimate known, double support) {
    return new Estimate(
        known.value(),
        support * known.low(),
        support * known.high() + (1 - support) * Math.max(clickWorth(), known.high()),
        known.effectiveSampleSize(),
        known.matched(),
        known.matchedClicks());
  }

  private double clickWorth() {
    return logged.clickWorth() > 0 ? logged.clickWorth() : 1;
  }

  /** Returns how many of a visit's entries a shelf of this size could match. */
  private static long slots(Visit visit, int size) {
    return LogReplay.isByPlace(visit)
        ? Arrays.stream(visit.places()).filter(place -> place < size).count()
        : Math.min(size, visit.items().size());
  }

  /** A logger often shows one drawn list to many visitors in a row. */
  private static boolean isSameDraw(Visit one, Visit next) {
    return one.items().equals(next.items()) && Arrays.equals(one.places(), next.places());
  }
}
