package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.ContextReport;
import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.evaluation.Rivals;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.History;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Knows how each kind of contender is run over one tenant's history. */
public final class Contest {
  private static final List<String> SLOW = List.of("oga", "oma", "random");
  private static final long MOST_QUICK_WORK = 50_000_000;

  private final String tenant;
  private final History history;
  private final @Nullable SingleRequests requests;
  private final EvaluationPlan plan;
  private final Optimum optimum;
  private final Evaluation.Progress progress;

  public Contest(
      String tenant,
      History history,
      EvaluationPlan plan,
      Optimum optimum,
      Evaluation.Progress progress) {
    this(tenant, history, SingleRequests.of(history), plan, optimum, progress);
  }

  private Contest(
      String tenant,
      History history,
      @Nullable SingleRequests requests,
      EvaluationPlan plan,
      Optimum optimum,
      Evaluation.Progress progress) {
    this.tenant = tenant;
    this.history = history;
    this.requests = requests;
    this.plan = plan;
    this.optimum = optimum;
    this.progress = progress;
  }

  /** Returns the same contest under another lag, with one seed. */
  Contest withLag(int lag) {
    EvaluationPlan once = new EvaluationPlan(plan.contenders(), 1, plan.settings()).withLag(lag);
    return new Contest(tenant, history, requests, once, optimum, progress);
  }

  /** Returns {@code auto}, with the rounding that these contenders have. */
  public static Contender auto(List<Contender> beside) {
    return Contender.of("auto").withRounding(beside.isEmpty() ? null : beside.get(0).rounding());
  }

  public boolean rankedByNetHits() {
    return requests != null && requests.evenWorth();
  }

  /** Returns the rivals that suit this tenant, but for those that the plan names anyway. */
  public List<Contender> rivals() {
    if (!plan.rivals()) {
      return List.of();
    }
    List<String> named = plan.contenders().stream().map(Contender::label).toList();
    return allRivals().stream().filter(rival -> !named.contains(rival.label())).toList();
  }

  /** Returns the rivals that suit this tenant, the longest memory first. */
  List<Contender> allRivals() {
    return requests == null ? Rivals.forShelves() : Rivals.forCaches(most(Matroid::rank));
  }

  public LearnerReport measure(Contender contender) throws RefusedException {
    LearnerSettings learner = contender.learner();
    String type = learner == null ? "" : learner.getType();
    if (plan.quick()
        && SLOW.contains(contender.label())
        && (long) history.rounds() * most(Matroid::items) > MOST_QUICK_WORK) {
      throw new RefusedException(
          "it is slow on so many items and rounds; name it with --learner to run it anyway");
    }
    if (learner != null && Contender.GREEDY.equals(type)) {
      return greedy(contender, learner.getWindow());
    }
    if (Contender.LRU.equals(type)) {
      if (requests == null) {
        throw new RefusedException("lru needs single requests: rewards that each name one item");
      }
      return measure(contender, Lru::new);
    }
    return measure(
        contender,
        "topN".equals(type) ? 1 : plan.seeds(),
        run -> new TenantPlayer(tenant, history, plan.settings(), contender, run, plan.lag()));
  }

  /** Sets {@code auto} ranking for each visitor against its one set, which may have run already. */
  public ContextReport<Double> context(List<LearnerReport> learners) throws RefusedException {
    Contender auto = auto(plan.contenders());
    ContenderRuns.Players players =
        run ->
            new VisitorPlayer(
                new TenantPlayer(tenant, history, plan.settings(), auto, run, plan.lag()), plan);
    String label = ContextReport.LABEL;
    LearnerReport personal =
        new ContenderRuns(history, null, players)
            .report(label, plan.seeds(), plan.seeds(), optimum, done -> progress.at(label, done));
    Optional<LearnerReport> shared =
        learners.stream().filter(one -> one.label().equals(auto.label())).findFirst();
    return new ContextReport<>(
        personal.mean(), (shared.isPresent() ? shared.get() : measure(auto)).mean());
  }

  private int most(ToIntFunction<Matroid> count) {
    return history.stretches().stream()
        .map(History.Stretch::matroid)
        .mapToInt(count)
        .max()
        .orElse(0);
  }

  private LearnerReport greedy(Contender contender, @Nullable Integer only)
      throws RefusedException {
    List<LearnerReport> reports = new ArrayList<>();
    for (int window : only == null ? ResolvedGreedy.WINDOWS : List.of(only)) {
      reports.add(measure(contender, held -> new ResolvedGreedy(held, window)));
    }
    return Collections.max(
        reports, Comparator.comparingDouble(one -> one.score(rankedByNetHits())));
  }

  private LearnerReport measure(Contender contender, Function<PolicySet, Policy> policies)
      throws RefusedException {
    return measure(contender, 1, run -> new PolicyPlayer(history, plan.settings(), policies));
  }

  private LearnerReport measure(Contender contender, int runs, ContenderRuns.Players players)
      throws RefusedException {
    String label = contender.label();
    ContenderRuns.Players late =
        run -> new LatePlayer(players.start(run), plan.settings(), plan.lag());
    return new ContenderRuns(
            history, requests, history.lag() == 0 && plan.lag() == null ? players : late)
        .report(label, plan.seeds(), runs, optimum, done -> progress.at(label, done));
  }
}
