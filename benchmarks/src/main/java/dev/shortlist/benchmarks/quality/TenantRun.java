package dev.shortlist.benchmarks.quality;

import dev.shortlist.evaluation.Hindsight;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A real tenant under one configuration. */
final class TenantRun {
  private final Tenant tenant = new Tenant("quality", TenantSettings.standard());
  private Decision shown;
  private long changes;

  TenantRun(Configure configure) {
    this(Event.newBuilder().setConfigure(configure).build());
  }

  TenantRun(Event configure) {
    shown = Objects.requireNonNull(accepted(tenant.apply(configure)).decision());
  }

  /** Returns a copy of a configuration with this type of learner and this seed. */
  static Configure.Builder with(Configure base, String type, int seed) {
    return with(base, LearnerSettings.newBuilder().setType(type).build(), seed);
  }

  static Configure.Builder with(Configure base, LearnerSettings learner, int seed) {
    return Configure.newBuilder(base).setLearner(learner).setSeed(seed);
  }

  /** Returns the constraint and the rewards over item numbers. */
  static History.Stretch stretch(Configure configure, List<Reward> rewards) {
    return history(configure, rewards).stretches().get(0);
  }

  static History history(Configure configure, List<Reward> rewards) {
    return history(
        Event.newBuilder().setConfigure(configure).build(), rewards.stream().map(TenantRun::event));
  }

  static History history(Event configure, Stream<Event> rewards) {
    List<Event> events = Stream.concat(Stream.of(configure), rewards).toList();
    return History.of("quality", events, TenantSettings.standard());
  }

  /** Returns F* summed over the rewards, or its upper bound where it is not certified. */
  static double optimum(Configure configure, List<Reward> rewards) {
    History.Stretch stretch = stretch(configure, rewards);
    return Hindsight.of(stretch.matroid(), stretch.rewards()).total().value();
  }

  /** Returns what the chosen sets earn from the rewards, in all. */
  double earn(Stream<Reward> rewards) {
    return rewards.sequential().mapToDouble(reward -> apply(event(reward))).sum();
  }

  double apply(Event event) {
    return apply(event, decision -> {});
  }

  double apply(Event event, Consumer<Decision> listener) {
    Result.Accepted accepted = accepted(tenant.apply(event));
    for (Decision decision : accepted.decisions()) {
      listener.accept(decision);
      shown = decision;
      changes += decision.getRemoved().size();
    }
    return accepted.earned();
  }

  Decision shown() {
    return shown;
  }

  /** Returns how many items have left the set. */
  long changes() {
    return changes;
  }

  static Event event(Reward reward) {
    Event event = new Event();
    event.setReward(reward);
    return event;
  }

  private static Result.Accepted accepted(Result result) {
    if (result instanceof Result.Accepted accepted) {
      return accepted;
    }
    throw new IllegalStateException("the tenant did not accept an event: " + result);
  }
}
