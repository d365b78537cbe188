package dev.shortlist.tenant;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.InTransit;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.catalogue.DecisionBudget;
import dev.shortlist.tenant.internal.join.ClickJoin;
import dev.shortlist.tenant.internal.join.RecentIds;
import dev.shortlist.tenant.internal.ledger.Comparison;
import dev.shortlist.tenant.internal.ledger.Ledger;
import dev.shortlist.tenant.internal.machine.Counters;
import dev.shortlist.tenant.internal.machine.CurrentSet;
import dev.shortlist.tenant.internal.machine.Decider;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.machine.TenantState;
import dev.shortlist.tenant.internal.ranking.Ranker;
import dev.shortlist.tenant.internal.reading.Configuration;
import dev.shortlist.tenant.internal.reading.EventKind;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import dev.shortlist.tenant.internal.storage.StateFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One tenant's state machine. Not thread-safe.
 *
 * <p>Its decisions are a pure function of its name, its settings and its events, whether or not it
 * is saved and restored between them. An event is checked in full before it changes anything.
 */
public final class Tenant {
  private final TenantSettings settings;
  final TenantState state;
  private final Decider decider;

  /** Creates a tenant that has seen no event. */
  public Tenant(String name, TenantSettings settings) {
    this(new TenantState(name), settings);
  }

  Tenant(TenantState state, TenantSettings settings) {
    this.state = state;
    this.settings = settings;
    decider = new Decider(state, settings.maxDecisionBytes());
  }

  /**
   * Returns the tenant that {@link #save} wrote, in this release or an earlier one.
   *
   * @throws IllegalStateException if the state is damaged, or from a later release
   */
  public static Tenant restore(byte[] state, TenantSettings settings) {
    return new Tenant(StateFormat.restore(state, List.of(), settings.maxDecisionBytes()), settings);
  }

  /** Returns what a state holds, which must not be that of an empty tenant. */
  public static Description describe(byte[] state, TenantSettings settings) {
    return Description.of(StateFormat.restore(state, List.of(), settings.maxDecisionBytes()));
  }

  /** Returns all of the tenant's state, versioned and checksummed. */
  public byte[] save() {
    return StateFormat.save(state, /* withIds= */ true);
  }

  /** Returns whether it has no configuration: no event was accepted yet, or the last removed it. */
  public boolean isEmpty() {
    return state.selection == null;
  }

  /**
   * Returns whether there is nothing to store. A removed tenant is empty, but keeps its last few
   * event ids, if it had any, so that their retries still change nothing.
   */
  public boolean isBlank() {
    return isEmpty() && state.recent.isEmpty();
  }

  /**
   * Returns the whole set in use under the latest decision's {@code sequence}, and changes nothing.
   * It takes several records only under {@code "emit":"changes"}, and none before the first
   * decision.
   */
  public List<Decision> restate() {
    return isEmpty() || state.counters.sequence() == 0
        ? List.of()
        : decider.restate(state.selection());
  }

  /** Returns how many clicks are waiting for an impression that has not come. */
  public int waitingClicks() {
    return waiting().getOrDefault(Loss.UNMATCHED_CLICK, 0);
  }

  /**
   * Returns the clicks and conversions that are lost unless the events that they name still come.
   */
  public Map<Loss, Integer> waiting() {
    return state.clicks.waiting();
  }

  /** Returns about how much memory the tenant holds. */
  public long heapBytes() {
    return state.heapBytes();
  }

  /** Applies an event, whole or not at all. The event's own {@code tenant} is not looked at. */
  public Result apply(Event event) {
    try {
      if (isEmpty()) {
        EventReader.checkId("tenant", state.name);
      }
      String id = event.getId();
      if (id != null) {
        EventReader.checkId("id", id);
      }
      EventKind kind = EventKind.of(event);
      if (kind == EventKind.RANK && event.getRank().getPeek()) {
        return apply(EventReader.read(event, kind), id);
      }
      long hash = id == null ? 0 : RecentIds.hash(id);
      if (id != null && isRetry(hash, kind, event)) {
        return new Result.Duplicate();
      }
      Result.Accepted result = apply(EventReader.read(event, kind), id);
      EventKind counted = countedAs(kind, event, result);
      int remember = EventReader.remember(event);
      if (id != null) {
        state.recent.add(hash, counted, remember);
      }
      if (!isEmpty()) {
        state.ledger.fates.add(counted, result.unknownItems(), result.losses());
      } else if (remember == 0) {
        state.recent.keepNewest();
      }
      return result;
    } catch (InvalidRecordException e) {
      return new Result.Rejected(e.field(), e.reason());
    }
  }

  /**
   * A rank counts as its impression. One that leaves the shelf to the caller counts as a rank, as
   * does its announcement, so that the caller's impression is no retry.
   */
  private EventKind countedAs(EventKind kind, Event event, Result.Accepted result) {
    if (kind != EventKind.RANK) {
      return isAnnouncement(event) ? EventKind.RANK : kind;
    }
    Ranking shelf = Objects.requireNonNull(result.decision()).getRanking();
    return Step.Rank.isLeftToCaller(shelf, state.selection().configuration.holdout())
        ? EventKind.RANK
        : EventKind.IMPRESSION;
  }

  private static boolean isAnnouncement(Event event) {
    return event.getImpression() != null && event.getImpression().getAnnounced();
  }

  private boolean isRetry(long id, EventKind kind, Event event) {
    return isAnnouncement(event)
        ? isRetry(id, EventKind.RANK)
        : isRetry(id, kind) || (kind == EventKind.RANK && isRetry(id, EventKind.IMPRESSION));
  }

  private boolean isRetry(long id, EventKind kind) {
    return state.recent.contains(id, kind)
        || switch (kind) {
          case IMPRESSION -> state.recent.containsOfAnyKind(id) || state.clicks.hasImpression(id);
          case CLICK -> state.recent.containsOfAnyKind(id) && !state.clicks.hasImpression(id);
          case CONVERSION -> state.clicks.hasConversion(id);
          case CATALOGUE -> false;
          default -> state.recent.containsOfAnyKind(id);
        };
  }

  private Result.Accepted apply(Step step, @Nullable String cause) {
    if (step instanceof Step.Configure configure) {
      return configure(configure, cause);
    }

    if (step instanceof Step.Remove) {
      return remove(cause);
    }
    Selection selection =
        isEmpty()
            ? configured(EventReader.read(settings.defaultConfigure()), null, 1)
            : state.selection();
    return step instanceof Step.Rank request
        ? rank(request, selection, cause)
        : learn(step, selection, cause);
  }

  /** A rank is its impression, or nothing at all, and a decision that tells the shelf. */
  private Result.Accepted rank(Step.Rank request, Selection selection, @Nullable String cause) {
    Ranking shelf =
        Ranker.rank(
            request,
            selection.configuration.holdout(),
            selection.catalogue,
            selection.learner.outlook(),
            state.bestFirst(),
            Selection.rankingCoins(state.name, selection.configuration),
            state.counters.sequence());
    if (!DecisionBudget.fits(shelf.getItems(), settings.maxDecisionBytes(), List.of())) {
      throw new InvalidRecordException(
          "rank.size",
          "would give a decision of over "
              + settings.maxDecisionBytes()
              + " bytes; ask for fewer items");
    }
    Result.Accepted shown;
    if (request.isPeek()) {
      begin(selection);
      shown = new Result.Accepted(null, 0, 0);
    } else {
      shown = learn(request.shown(shelf, selection.configuration.holdout()), selection, cause);
    }
    return result(
        decider.answer(shown.decisions(), shelf, cause),
        shown.earned(),
        shown.unknownItems(),
        shown.losses());
  }

  private void begin(Selection selection) {
    if (isEmpty()) {
      compareUnder(selection.configuration);
      state.selection = selection;
      state.current = new CurrentSet(new int[0], selection.catalogue.ids());
    }
  }

  /** Starts the comparison afresh, unless the configuration that is to come continues it. */
  private void compareUnder(Configuration next) {
    if (isEmpty() || !state.selection().configuration.comparesAs(next)) {
      state.ledger.compareAfresh(next.holdout() != null, state.counters.round());
    }
  }

  /** Ends an event that is no round. */
  private Result.Accepted earn(double earned, Selection selection, @Nullable String cause) {
    if (isEmpty()) {
      compareUnder(selection.configuration);
    }
    state.counters.earn(earned);
    // The catalogue may have grown within this batch.
    selection.learner.refill();
    return accepted(
        decider.decide(selection, new Counters.Tally(earned, 0), cause, false), earned, 0);
  }

  private Result.Accepted learn(Step step, Selection selection, @Nullable String cause) {
    if (step instanceof Step.Response response) {
      return earn(state.clicks.add(response, selection.learner), selection, cause);
    }
    if (step instanceof Step.Announcement given) {
      begin(selection);
      state.books.announced(given);
      return earn(0, selection, cause);
    }
    int[] items;
    if (step instanceof Step.Editing given) {
      items = selection.edit(given.edit(), given.prices(), state.current);
    } else {
      items = selection.admit((Step.OnItems) step);
    }
    // Nothing can refuse the event from here on.
    begin(selection);
    boolean isRepriced =
        step instanceof Step.Reward priced
            && selection.price(priced.prices(), items, state.current);
    int unknown = Selection.unknown(items) + selection.costless(items);
    if (step instanceof Step.Impression given) {
      selection.learner.shown(new Display(items, given.places(), given.context()));
      state.books.shown(given, items);
      return score(state.clicks.add(given, items, selection.learner), unknown, false, cause);
    }
    if (step instanceof Step.Reward given) {
      Reward reward = given.terms().build(items);
      selection.learner.learn(reward);
      double[] shown = state.shown(given.items(), items);
      double earned = reward.value(shown);
      state.books.rewarded(reward, shown, earned);
      selection.learner.rewardedBy(given.context(), reward, earned);
      return score(earned, unknown, isRepriced, cause);
    }
    if (step instanceof Step.Outcome given) {
      selection.observe(given, items);
      state.books.observed(given, items);
      return score(given.total(), unknown, false, cause);
    }
    if (step instanceof Step.Availability given) {
      selection.learner.availabilityChanged(
          selection.catalogue.setAvailability(given.items(), items, given.excluded()));
    }
    // Items can be forgotten only between rounds, so a full catalogue ends a batch early.
    Counters.Tally tally =
        selection.isOverfull() && state.counters.batched() > 0
            ? endRound().plusUnknown(unknown)
            : new Counters.Tally(0, unknown);
    if (step instanceof Step.Prediction given) {
      selection.learner.predict(given.terms().build(items));
    }
    if (selection.catalogue.knapsack() != null) {
      // Items that have joined or got a cost may fit.
      selection.learner.refill();
    }
    return accepted(decider.decide(selection, tally, cause, false), 0, unknown);
  }

  private Result.Accepted configure(Step.Configure step, @Nullable String cause) {
    Selection former = state.selection;
    boolean midBatch = state.counters.batched() > 0;
    if (former != null && midBatch) {
      // The batch ends early, on a copy: the configuration may yet be refused.
      former = former.withLearnerCopied();
      former.learner.endRound();
    }
    Selection next = configured(step, former, state.counters.round() + (midBatch ? 1 : 0));
    Counters.Tally tally = midBatch ? countRound() : new Counters.Tally(0, 0);
    int unknown =
        Selection.unknown(next.catalogue.ids().find(step.prices().ids()))
            + next.costless(next.catalogue.ids().live().toArray());
    compareUnder(next.configuration);
    return accepted(decider.decide(next, tally.plusUnknown(unknown), cause, true), 0, unknown);
  }

  private Selection configured(Step.Configure step, @Nullable Selection former, long round) {
    return Selection.configured(state.name, step, former, round, settings.maxDecisionBytes());
  }

  private Result.Accepted remove(@Nullable String cause) {
    List<Decision> last = decider.close(cause);
    state.selection = null;
    state.counters = new Counters();
    state.clicks.waiting().forEach(state.losses::add);
    state.clicks = new ClickJoin(state.losses, state.books);
    state.ledger = new Ledger();
    state.inTransit = new InTransit();
    return accepted(last, 0, 0);
  }

  private Result.Accepted score(
      double earned, int unknown, boolean isRepriced, @Nullable String cause) {
    state.counters.count(earned, unknown);
    boolean roundGoesOn =
        state.counters.batched() < state.selection().configuration.fields().getBatch()
            && !state.selection().isOverfull();
    if (roundGoesOn && !isRepriced) {
      return accepted(List.of(), earned, unknown);
    }
    if (roundGoesOn) {
      // A budget cannot wait for the end of a batch.
      state.selection().learner.refill();
    }
    Counters.Tally tally = roundGoesOn ? new Counters.Tally(0, 0) : endRound();
    return accepted(decider.decide(state.selection(), tally, cause, false), earned, unknown);
  }

  private Counters.Tally endRound() {
    state.selection().learner.endRound();
    return countRound();
  }

  private Counters.Tally countRound() {
    state.inTransit.endRound(state.selection().configuration.lag());
    return state.counters.endRound();
  }

  private Result.Accepted accepted(List<Decision> decisions, double earned, int unknown) {
    if (!isEmpty()) {
      Configuration configuration = state.selection().configuration;
      state.clicks.moveOn(
          configuration.awaitClicks(), configuration.awaitConversions(), state.selection().learner);
      Comparison comparison = state.ledger.comparison();
      if (comparison != null) {
        comparison.moveOn(configuration.awaitClicks(), configuration.awaitConversions());
      }
    }
    return result(decisions, earned, unknown, state.losses.take());
  }

  private static Result.Accepted result(
      List<Decision> decisions, double earned, int unknown, Map<Loss, Integer> losses) {
    int last = decisions.size() - 1;
    return new Result.Accepted(
        last < 0 ? null : decisions.get(last),
        earned,
        unknown,
        last < 1 ? List.of() : decisions.subList(0, last),
        losses.getOrDefault(Loss.LATE_CLICK, 0) + losses.getOrDefault(Loss.UNMATCHED_CLICK, 0),
        losses);
  }
}
