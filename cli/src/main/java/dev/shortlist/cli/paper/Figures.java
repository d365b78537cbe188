package dev.shortlist.cli.paper;

import dev.shortlist.cli.report.LineChart;
import dev.shortlist.cli.report.ReportPage;
import dev.shortlist.cli.report.Series;
import dev.shortlist.cli.scenario.Coverage;
import dev.shortlist.cli.scenario.Coverage.Form;
import dev.shortlist.cli.scenario.Script;
import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.TenantSettings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The paper's Figures 1, 4 and 5, at the settings of its appendix H.III, on {@link Coverage}. */
final class Figures {
  private static final String TENANT = "coverage";
  private static final int ROUNDS = 50;
  private static final List<Double> META_RATES = List.of(0.0005, 0.001, 0.002, 0.004);

  /**
   * The paper gives no rates for Figure 4. These are Figure 1's, and one that crosses the polytope
   * in a step.
   */
  private static final double SMALL_RATE = 0.001;

  private static final double LARGE_RATE = 0.1;

  private final long seed;

  /** The seed draws the two objectives. */
  Figures(long seed) {
    this.seed = seed;
  }

  /** Returns all three figures on one page. */
  ReportPage page() {
    return new ReportPage("Figures 1, 4 and 5, redrawn")
        .paragraph(
            "After \"Online Submodular Maximization via Online Convex Optimization\", on generated coverage:"
                + " 5 of 20 items, two objectives, seed "
                + seed
                + ". A line is the mean of "
                + Trial.SEEDS
                + " runs, and its band their standard deviation. The black lines are the optimum in hindsight:"
                + " of one point for all rounds, and of a point for each round.")
        .heading("Figure 1: a shift")
        .charts(
            shift("(a) Stationary", Form.STATIONARY),
            shift("(b) The objective changes after round 25", Form.SHIFTING))
        .heading("Figure 4: predictions, while the objectives alternate")
        .charts(
            optimism("(a) Noise of deviation 10", 10), optimism("(b) Noise of deviation 100", 100))
        .heading("Figure 5: learning the rate")
        .charts(meta());
  }

  private LineChart shift(String title, Form form) {
    Coverage coverage = Coverage.ofPaper(form, ROUNDS, null);
    return chart(
        title,
        coverage,
        List.of(
            line("oga", coverage, oga(SMALL_RATE)),
            line("oma γ=0", coverage, Trial.learner("oma").setEta(0.05).setGamma(0.0)),
            line("oma γ=0.02", coverage, Trial.learner("oma").setEta(0.05).setGamma(0.02)),
            line("fsf", coverage, Trial.learner("fsf").setEta(0.05).setGamma(0.02)),
            line(
                "tabularGreedy",
                coverage,
                Trial.learner("tabularGreedy").setEta(0.05).setColors(1)),
            line("random", coverage, Trial.learner("random")).muted()));
  }

  private LineChart optimism(String title, double noise) {
    Coverage told = Coverage.ofPaper(Form.ALTERNATING, ROUNDS, noise);
    Coverage untold = Coverage.ofPaper(Form.ALTERNATING, ROUNDS, null);
    return chart(
        title,
        untold,
        List.of(
            line("optimistic oga η=" + LARGE_RATE, told, oga(LARGE_RATE)).color(0),
            line("optimistic oga η=" + SMALL_RATE, told, oga(SMALL_RATE)).color(0).dashed(),
            line("oga η=" + LARGE_RATE, untold, oga(LARGE_RATE)).color(1),
            line("oga η=" + SMALL_RATE, untold, oga(SMALL_RATE)).color(1).dashed()));
  }

  private LineChart meta() {
    Coverage coverage = Coverage.ofPaper(Form.STATIONARY, ROUNDS, null);
    List<Series> lines = new ArrayList<>();
    lines.add(line("meta", coverage, Trial.learner("meta").setEtas(META_RATES)));
    for (double eta : META_RATES) {
      lines.add(
          line(
                  "oga η=" + BigDecimal.valueOf(eta).stripTrailingZeros().toPlainString(),
                  coverage,
                  oga(eta))
              .dashed());
    }
    return chart("Stationary", coverage, lines);
  }

  private LineChart chart(String title, Coverage coverage, List<Series> lines) {
    LineChart chart = new LineChart(title, "round", "Average reward so far");
    lines.forEach(chart::add);
    List<Reward> rewards = coverage.rewards(seed).limit(ROUNDS).toList();
    chart.add(Series.level("best fixed", 1, ROUNDS, optimum(coverage, rewards)));
    if (coverage.form() != Form.STATIONARY) {
      // Each objective has half of the rounds.
      double dynamic =
          rewards.stream()
              .distinct()
              .mapToDouble(reward -> optimum(coverage, List.of(reward)))
              .average()
              .orElseThrow();
      chart.add(Series.level("best per round", 1, ROUNDS, dynamic).dotted());
    }
    return chart;
  }

  private Series line(String name, Coverage coverage, LearnerSettings.Builder learner) {
    Trial trial = new Trial(coverage.configure(), learner.build(), events(coverage));
    double[] rounds = IntStream.rangeClosed(1, ROUNDS).asDoubleStream().toArray();
    return Series.of(name, rounds, trial.mean()).spread(trial.deviation());
  }

  private List<Event> events(Coverage coverage) {
    List<Event> events = new Script(coverage, ROUNDS, seed, TENANT, 1).toList();
    return events.subList(1, events.size());
  }

  private static LearnerSettings.Builder oga(double eta) {
    return Trial.learner("oga").setEta(eta);
  }

  private static double optimum(Coverage coverage, List<Reward> rewards) {
    List<Event> events = new ArrayList<>();
    events.add(Event.newBuilder().setConfigure(coverage.configure()).build());
    rewards.forEach(reward -> events.add(Event.newBuilder().setReward(reward).build()));
    EvaluationPlan optimumOnly = new EvaluationPlan(List.of(), 1, TenantSettings.standard());
    return Evaluation.run(TENANT, events, optimumOnly, Evaluation.Progress.NONE).optimum().value();
  }
}
