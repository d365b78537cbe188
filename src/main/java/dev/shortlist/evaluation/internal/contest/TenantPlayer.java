package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Rank;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.reading.Records;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A real {@link Tenant}, with a contender's learner and a run's seed in every configuration. */
public final class TenantPlayer implements Player {
  private final Contender contender;
  private final int run;
  private final @Nullable Integer lag;
  private final boolean needsOnlyChanges;
  private final Tenant tenant;
  private @Nullable Decision newest;

  /** Tells the tenant a lag, unless that is null. */
  public TenantPlayer(
      String name,
      History history,
      TenantSettings given,
      Contender contender,
      int run,
      @Nullable Integer lag)
      throws RefusedException {
    this.contender = contender;
    this.run = run;
    this.lag = lag;
    needsOnlyChanges = history.visits().isEmpty();
    tenant = new Tenant(name, history.usesDefault() ? replaced(given) : given);
  }

  @Override
  public Player.Move play(Event event) throws RefusedException {
    Result.Accepted accepted = apply(replaced(event));
    List<Decision> decisions = accepted.decisions();
    newest = decisions.isEmpty() ? newest : accepted.decision();
    return new Player.Move(
        accepted.earned(),
        joined(decisions, Decision::getAdded),
        joined(decisions, Decision::getRemoved));
  }

  /** Returns the items of an ordered shelf, top place first. */
  public List<String> order() {
    return newest == null ? List.of() : newest.getItems();
  }

  @Override
  public long round() {
    return newest == null ? 1 : newest.getRound();
  }

  /** Returns the shelf for a visitor with this context, top place first, and learns nothing. */
  List<String> peek(@Nullable Map<String, List<String>> context) throws RefusedException {
    Rank rank = new Rank();
    rank.setPeek(true);
    Event event = new Event();
    event.setContext(context);
    event.setRank(rank);
    return Objects.requireNonNull(apply(event).decision()).getRanking().getItems();
  }

  private Result.Accepted apply(Event event) throws RefusedException {
    Result result = tenant.apply(event);
    if (result instanceof Result.Rejected rejected) {
      throw new RefusedException(rejected.message());
    }
    // A replay repeats no id, so no event is a duplicate.
    return (Result.Accepted) result;
  }

  /** A change that is too large for one record comes in several decisions. */
  private static List<String> joined(
      List<Decision> decisions, Function<Decision, List<String>> part) {
    return decisions.size() == 1
        ? part.apply(decisions.get(0))
        : decisions.stream().map(part).flatMap(List::stream).toList();
  }

  private Event replaced(Event event) {
    if (event.getConfigure() == null) {
      return event;
    }
    Event copy = new Event();
    copy.setConfigure(replaced(event.getConfigure()));
    copy.setCosts(event.getCosts());
    return copy;
  }

  private Configure replaced(Configure given) {
    Configure copy = Records.shallowCopy(given, new Configure());
    if (contender.learner() != null) {
      copy.setLearner(contender.learner());
    }
    if (contender.rounding() != null) {
      copy.setRounding(contender.rounding());
    }
    if (lag != null) {
      copy.setLag(lag);
    }
    // Listing a large set takes longer than choosing it. An order needs that list, and a log or a
    // batch needs to hear of each round.
    if (needsOnlyChanges && given.getBatch() == 1 && !"best".equals(given.getOrder())) {
      copy.setEmit("changes");
    }
    copy.setSeed(given.getSeed() + run);
    copy.setFractional(false);
    return copy;
  }

  private TenantSettings replaced(TenantSettings given) throws RefusedException {
    try {
      return new TenantSettings(replaced(given.defaultConfigure()), given.maxDecisionBytes());
    } catch (IllegalArgumentException e) {
      throw new RefusedException(String.valueOf(e.getMessage()));
    }
  }
}
