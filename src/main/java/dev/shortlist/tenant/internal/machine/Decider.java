package dev.shortlist.tenant.internal.machine;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.Loss;
import dev.shortlist.tenant.internal.catalogue.DecisionBudget;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.reading.Emit;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Moves a tenant's set on to the current round, and words the decisions that tell of it. */
public final class Decider {
  private final TenantState state;
  private final int maxDecisionBytes;

  public Decider(TenantState state, int maxDecisionBytes) {
    this.state = state;
    this.maxDecisionBytes = maxDecisionBytes;
  }

  /**
   * Makes a selection the tenant's own, within its limit, and its set the one in use.
   *
   * @param always whether to tell of a set that has not changed, whatever the configuration says
   */
  public List<Decision> decide(
      Selection wanted, Counters.Tally tally, @Nullable String cause, boolean always) {
    long round = state.counters.round();
    boolean renumbered = wanted != state.selection || wanted.isOverfull();
    List<String> before = renumbered ? state.current.ids() : List.of();
    Selection selection = renumbered ? adopt(wanted, round) : wanted;
    Ids ids = selection.catalogue.ids();
    Chooser.Ranking ranking =
        selection.configuration.isOrdered() ? selection.rank(round, state.order) : null;
    CurrentSet.Change change;
    if (renumbered) {
      state.current =
          new CurrentSet(ranking == null ? selection.choose(round) : setOf(ranking), ids);
      change = state.current.since(before);
    } else {
      change =
          ranking == null
              ? selection.advance(state.current, round)
              : state.current.replace(setOf(ranking));
    }
    change = selection.catalogue.hasDropped() ? change.net() : change;
    send(change, selection.configuration.lag(), always);
    List<String> order = ranking == null ? List.of() : state.current.ids(ranking.items());
    boolean changed = !change.isNone() || !order.equals(state.order);
    state.order = order;
    if (!changed
        && !always
        && selection.configuration.emit() != Emit.ALWAYS
        && state.counters.sequence() > 0) {
      return List.of();
    }
    List<Decision> decisions = number(change, tally, cause);
    complete(decisions.get(decisions.size() - 1), selection, ranking);
    return decisions;
  }

  /**
   * Adds a visitor's shelf to the last of an event's decisions. Where there is none, or that is
   * full, another follows that changes nothing.
   */
  public List<Decision> answer(List<Decision> made, Ranking shelf, @Nullable String cause) {
    List<Decision> decisions = new ArrayList<>(made.isEmpty() ? List.of(repeat(cause)) : made);
    Decision last = decisions.get(decisions.size() - 1);
    Set<String> support = last.getFractional() == null ? Set.of() : last.getFractional().keySet();
    if (!DecisionBudget.fits(
        shelf.getItems(),
        maxDecisionBytes,
        List.of(last.getItems(), last.getAdded(), last.getRemoved(), support))) {
      last = number(CurrentSet.Change.NONE, new Counters.Tally(0, 0), cause).get(0);
      last.setChangesOnly(true);
      decisions.add(last);
    }
    last.setRanking(shelf);
    return decisions;
  }

  private Decision repeat(@Nullable String cause) {
    Selection selection = state.selection();
    Chooser.Ranking ranking = null;
    if (selection.configuration.isOrdered()) {
      int[] items = state.orderedItems();
      ranking = selection.learner.drawRanking(state.counters.round());
      ranking =
          ranking != null && Arrays.equals(ranking.items(), items)
              ? ranking
              : new Chooser.Ranking(items, null);
    }
    Decision decision = number(CurrentSet.Change.NONE, new Counters.Tally(0, 0), cause).get(0);
    complete(decision, selection, ranking);
    return decision;
  }

  /** Empties the set. */
  public List<Decision> close(@Nullable String cause) {
    CurrentSet.Change change = new CurrentSet.Change(List.of(), state.current.ids());
    state.current = new CurrentSet();
    state.order = List.of();
    List<Decision> last = number(change, new Counters.Tally(0, 0), cause);
    last.forEach(decision -> decision.setSpent(decision.getSpent() == null ? null : 0.0));
    return last;
  }

  /**
   * States the whole set again, in as many parts as it takes. The first has items, and the others
   * add to them.
   */
  public List<Decision> restate(Selection selection) {
    boolean ordered = selection.configuration.isOrdered();
    List<String> all = ordered ? state.order : state.current.ids();
    List<List<String>> parts =
        selection.configuration.mayOutgrowARecord()
            ? DecisionBudget.split(all, maxDecisionBytes)
            : List.of(all);
    List<Decision> decisions = new ArrayList<>();
    for (List<String> part : parts) {
      boolean first = decisions.isEmpty();
      Decision decision =
          state.counters.describe(
              state.name,
              null,
              new Counters.Tally(0, 0),
              new CurrentSet.Change(first ? List.of() : part, List.of()));
      if (first) {
        decision.setItems(part);
        int[] items = ordered ? state.orderedItems() : state.current.items();
        List<Double> chances = selection.probabilities(Arrays.copyOf(items, part.size()));
        // After an upgrade the set may hold an item that the learner would not choose. It was no
        // draw.
        decision.setProbabilities(
            chances.contains(0.0) ? chances.stream().map(p -> p > 0 ? p : 1).toList() : chances);
      }
      decision.setSpent(selection.spent(state.current));
      decision.setChangesOnly(!first);
      decision.setPart(decisions.size() + 1);
      decision.setParts(parts.size());
      decisions.add(decision);
    }
    return decisions;
  }

  private Selection adopt(Selection wanted, long round) {
    Selection former = state.selection;
    if (former != null && !former.equals(wanted)) {
      renumber(former.catalogue.ids().find(wanted.catalogue.ids()), former);
    }
    Selection next = wanted;
    if (wanted.isOverfull()) {
      int[] survivors = wanted.survivors(round);
      state.losses.add(Loss.FORGOTTEN_ITEM, wanted.catalogue.ids().liveSize() - survivors.length);
      renumber(survivors, wanted);
      next = wanted.thinned(survivors, round);
    }
    state.selection = next;
    return next;
  }

  private void renumber(int[] formerNumbers, Selection former) {
    if (!state.clicks.isUnused()) {
      state.clicks.renumber(Vectors.newNumbers(formerNumbers, former.catalogue.ids().size()));
    }
  }

  /** Starts a change on its way. The set of a tenant's first configuration is there at once. */
  private void send(CurrentSet.Change change, int lag, boolean isConfigured) {
    if (lag > 0 && !(isConfigured && state.counters.sequence() == 0)) {
      change.removed().forEach(id -> state.inTransit.add(Names.lastingHash(id), 1));
      change.added().forEach(id -> state.inTransit.add(Names.lastingHash(id), 1));
    }
    state.inTransit.deliver(lag);
  }

  /**
   * Numbers a change's decisions: one, after as many others as it takes for each to fit a record.
   */
  private List<Decision> number(
      CurrentSet.Change change, Counters.Tally tally, @Nullable String cause) {
    boolean changesOnly =
        state.selection != null && state.selection.configuration.emit() == Emit.CHANGES;
    Double spent = state.selection == null ? null : state.selection.spent(state.current);
    if (change.isNone()) {
      Decision decision = state.counters.decide(state.name, cause, tally, change);
      decision.setChangesOnly(changesOnly);
      decision.setSpent(spent);
      return List.of(decision);
    }
    List<List<String>> removed = DecisionBudget.split(change.removed(), maxDecisionBytes);
    List<List<String>> added = DecisionBudget.split(change.added(), maxDecisionBytes);
    // Items go before others come, so a consumer's set is never too large.
    int count = removed.size() + added.size() - 1;
    List<Decision> decisions = new ArrayList<>(count);
    for (int i = 0, firstAdded = removed.size() - 1; i < count; i++) {
      CurrentSet.Change part =
          new CurrentSet.Change(
              i < firstAdded ? List.of() : added.get(i - firstAdded),
              i <= firstAdded ? removed.get(i) : List.of());
      boolean isLast = i == count - 1;
      Decision decision =
          state.counters.decide(state.name, cause, isLast ? tally : new Counters.Tally(0, 0), part);
      decision.setChangesOnly(changesOnly || !isLast);
      decision.setSpent(spent);
      decisions.add(decision);
    }
    return decisions;
  }

  /** Adds what the configuration asks for. */
  private void complete(Decision decision, Selection selection, Chooser.@Nullable Ranking ranking) {
    if (!decision.getChangesOnly()
        && selection.configuration.mayOutgrowARecord()
        && DecisionBudget.split(state.current.ids(), maxDecisionBytes).size() > 1) {
      decision.setChangesOnly(true);
    } else if (ranking != null) {
      decision.setItems(state.order);
      decision.setProbabilities(selection.probabilities(ranking.items()));
      double[] chances = ranking.chances();
      decision.setPlaceProbabilities(chances == null ? null : DoubleList.of(chances));
    } else if (!decision.getChangesOnly()) {
      decision.setItems(state.current.ids());
      decision.setProbabilities(selection.probabilities(state.current.items()));
    }
    if (selection.configuration.fields().getFractional()) {
      decision.setFractional(selection.fractional(decision));
    }
  }

  private static int[] setOf(Chooser.Ranking ranking) {
    int[] set = ranking.items().clone();
    Arrays.sort(set);
    return set;
  }
}
