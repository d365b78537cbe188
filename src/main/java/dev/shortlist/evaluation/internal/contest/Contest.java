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
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows how each kind of contender is run over one tenant's history. */
public final class Contest {
  private static final List<String> SLOW = List.of("oga", "oma", "random");
  private static final long MOST_QUICK_WORK = 50_000_000;
  // Without a budget, a round of Top-N takes time for each item of its set. This is some seconds.
  private static final long MOST_TOP_N_WORK = 1_000_000_000;
  private static final Map<String, Function<PolicySet, Policy>> CACHES =
      Map.of(Contender.LRU, Lru::new, Contender.GDSF, Gdsf::new, Contender.S3_FIFO, S3Fifo::new);

  private final String tenant;
  private final History history;
  private final @Nullable SingleRequests requests;
  private final EvaluationPlan plan;
  private final Optimum optimum;
  private final Evaluation.Progress progress;
  // By the learners of the configurations, and the rounding. "configured" often repeats another.
  private final Map<List<?>, LearnerReport> measured = new HashMap<>();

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
    return requests != null && (requests.evenWorth() || requests.earnsBytes());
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
    if (requests == null) {
      return Rivals.forShelves();
    }
    if (hasBudget()) {
      return Stream.concat(Stream.of(Contender.of("topN")), Rivals.evictionPolicies().stream())
          .toList();
    }
    return isTooLargeForTopN() ? Rivals.evictionPolicies() : Rivals.forCaches(most(Matroid::rank));
  }

  public LearnerReport measure(Contender contender) throws RefusedException {
    LearnerSettings learner = contender.learner();
    String type = learner == null ? "" : learner.getType();
    if (plan.quick() && isSlow(contender.label())) {
      throw new RefusedException(
          "it is slow on so many items and rounds; name it with --learner to run it anyway");
    }
    if (learner != null && Contender.GREEDY.equals(type)) {
      return greedy(contender, learner.getWindow());
    }
    Function<PolicySet, Policy> cache = CACHES.get(type);
    if (cache != null) {
      if (requests == null) {
        throw new RefusedException(
            type + " needs single requests: rewards that each name one item");
      }
      return measure(contender, cache);
    }
    List<?> key =
        Arrays.asList(learner == null ? ownLearners() : Set.of(learner), contender.rounding());
    LearnerReport report = measured.get(key);
    if (report == null) {
      report =
          measure(
              contender,
              "topN".equals(type) ? 1 : plan.seeds(),
              run ->
                  new TenantPlayer(tenant, history, plan.settings(), contender, run, plan.lag()));
      measured.put(key, report);
    }
    return report.withLabel(contender.label());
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

  private Set<LearnerSettings> ownLearners() {
    return Stream.concat(
            Stream.of(plan.settings().defaultConfigure()).filter(any -> history.usesDefault()),
            history.events().stream().map(Event::getConfigure).filter(Objects::nonNull))
        .map(each -> each.getLearner() == null ? Contender.of("auto").learner() : each.getLearner())
        .collect(Collectors.toSet());
  }

  private boolean hasBudget() {
    return history.stretches().stream().anyMatch(stretch -> stretch.knapsack() != null);
  }

  /** Under a budget the slow learners are refused, which is the better reason to give. */
  private boolean isSlow(String label) {
    return !hasBudget()
        && (SLOW.contains(label)
            ? (long) history.rounds() * most(Matroid::items) > MOST_QUICK_WORK
            : label.equals("topN") && isTooLargeForTopN());
  }

  private boolean isTooLargeForTopN() {
    return requests != null && (long) history.rounds() * most(Matroid::rank) > MOST_TOP_N_WORK;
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
