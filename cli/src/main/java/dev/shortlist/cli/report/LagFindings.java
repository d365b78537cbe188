package dev.shortlist.cli.report;

import dev.shortlist.evaluation.LagReport;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.evaluation.Traffic;
import java.util.ArrayList;
import java.util.List;

/** What late sets mean for a tenant, in plain words for any medium. */
public record LagFindings(TenantReport tenant, LagReport lag) {
  /**
   * Returns a line on the lag, and for a cache one on an LRU without it. A report with no lag has
   * none.
   */
  public static List<String> lines(TenantReport tenant) {
    return tenant.lag() == null ? List.of() : new LagFindings(tenant, tenant.lag()).lines();
  }

  /** Returns whether a cache's owner does at least as well with an LRU in their own process. */
  public boolean favoursLocalLru() {
    return lag.localLru() != null && score(lag.localLru()) >= score(learner());
  }

  private List<String> lines() {
    List<String> lines = new ArrayList<>();
    String late = Wording.count(lag.rounds(), "round") + " late";
    lines.add(
        lag.supposed()
            ? cost(late)
            : "Every set arrives " + late + ", for all learners and rivals.");
    if (!lag.supposed() && 10L * lag.rounds() > tenant.rounds() && tenant.rounds() > 0) {
      lines.add(
          "That is long for "
              + Wording.count(tenant.rounds(), "round")
              + ": until then the first set serves, which has learned nothing. Give more events.");
    }
    LearnerReport lru = lag.localLru();
    if (lru != null) {
      lines.add(
          "An LRU in your own process has no lag, and would have "
              + figure(lru)
              + (favoursLocalLru()
                  ? ": at this lag it is a better choice than " + name() + "."
                  : ": " + name() + " beats it even at this lag."));
    }
    return lines;
  }

  private String cost(String late) {
    LearnerReport prompt = tenant.learners().get(0);
    StringBuilder line =
        new StringBuilder(
            "These sets arrive at once, which Kafka's never do. Were they "
                + late
                + ", "
                + name()
                + " would have "
                + figure(learner())
                + " in place of "
                + number(prompt));
    lag.late().stream()
        .skip(1)
        .forEach(
            rival -> line.append(", and the best rival, " + rival.label() + ", " + number(rival)));
    return line + ". Give your own lag with --lag.";
  }

  /** The learner that is judged, as late as the lag says. */
  private LearnerReport learner() {
    return lag.supposed() ? lag.late().get(0) : new Standings(tenant).lead();
  }

  private String name() {
    String label = learner().label();
    return label.equals(Standings.CONFIGURED)
        ? new Standings(tenant).twinOfConfigured().map(LearnerReport::label).orElse(label)
        : label;
  }

  private double score(LearnerReport learner) {
    return learner.score(tenant.rankedByNetHits());
  }

  private String figure(LearnerReport learner) {
    return (tenant.rankedByNetHits()
            ? "a " + new Standings(tenant).ratio() + " of "
            : "a reward a round of ")
        + number(learner);
  }

  private String number(LearnerReport learner) {
    Traffic traffic = learner.traffic();
    if (traffic == null || !tenant.rankedByNetHits()) {
      return Wording.number(learner.mean());
    }
    String net = Wording.percent(traffic.rewarded().net());
    String hits = Wording.percent(traffic.rewarded().hits());
    return net.equals(hits) ? net : net + " (hits " + hits + ")";
  }
}
