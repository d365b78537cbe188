package dev.shortlist.benchmarks.quality;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.TenantSettings;
import java.util.Comparator;
import java.util.List;

/** Rewards under one configuration, on which learners and rivals run as in {@code evaluate}. */
record Field(History history) {
  Field(Configure configure, List<Reward> rewards) {
    this(TenantRun.history(configure, rewards));
  }

  /** Takes whole events, which may have costs. */
  static Field of(Event configure, List<Event> rewards) {
    return new Field(TenantRun.history(configure, rewards.stream()));
  }

  LearnerReport run(Contender contender, int seeds) {
    return Evaluation.measure("quality", history, contender, seeds, TenantSettings.standard());
  }

  /** Returns the rival with the most reward, or for requests the most net hits. */
  LearnerReport best(List<Contender> rivals) {
    return rivals.stream()
        .map(rival -> run(rival, 1))
        .max(Comparator.comparingDouble(report -> report.score(true)))
        .orElseThrow();
  }
}
