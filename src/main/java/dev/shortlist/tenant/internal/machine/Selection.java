package dev.shortlist.tenant.internal.machine;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.internal.ReusedList;
import dev.shortlist.learner.Outcome;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.rounding.StickyRounding;
import dev.shortlist.schema.Decision;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Edit;
import dev.shortlist.tenant.internal.catalogue.Forgetting;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.catalogue.Labels;
import dev.shortlist.tenant.internal.catalogue.Prices;
import dev.shortlist.tenant.internal.reading.Configuration;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A configuration at work: its catalogue, its learner and its rounding. */
public final class Selection {
  public final Configuration configuration;
  public final Catalogue catalogue;
  public final Chooser learner;
  private final String tenant;
  private final Coins coins;
  // The last point that was rounded, and its set: a steady rounding would only repeat it.
  private @Nullable Point rounded;
  private int[] roundedSet = new int[0];
  // Whether each item in use has the chance 1. That list of ones is kept, and encoded only once.
  private boolean isCertain;
  private List<Double> ones = List.of();

  // What the set in use costs, or NaN where its items have to be added up.
  private double spent = Double.NaN;
  // The items that events have named since a snapshot last asked. Null if none has, or they do not
  // tell all that has changed.
  private @Nullable BitSet named;

  public Selection(String tenant, Configuration configuration, Catalogue catalogue, long round) {
    this.tenant = tenant;
    this.configuration = configuration;
    this.catalogue = catalogue;
    Coins own = new Coins(configuration.fields().getSeed()).fork(tenant);
    coins = own.fork("rounding");
    learner = configuration.newLearner(catalogue, own.fork("learner"), round);
    learner.describe(catalogue.attributes()::traits);
  }

  /** Returns the coins from which a tenant's visitors' shelves are drawn. */
  public static Coins rankingCoins(String tenant, Configuration configuration) {
    return new Coins(configuration.fields().getSeed()).fork(tenant).fork("visitors");
  }

  /**
   * Sets a configuration to work with what the former selection knew, or refuses it. The former
   * stays as it is, and must be between rounds.
   */
  public static Selection configured(
      String tenant,
      Step.Configure step,
      @Nullable Selection former,
      long round,
      int maxDecisionBytes) {
    Catalogue catalogue =
        step.catalogue(former == null ? null : former.catalogue, maxDecisionBytes);
    Selection next = new Selection(tenant, step.configuration(), catalogue, round);
    if (former != null
        && former.configuration.learnerType().equals(step.configuration().learnerType())) {
      next.learner.inherit(former.learner, former.catalogue.ids().find(catalogue.ids()));
    }
    int[] start =
        Arrays.stream(catalogue.ids().find(step.start()))
            .filter(catalogue.matroid()::isAvailable)
            .toArray();
    if (start.length > 0) {
      next.learner.startInOrder(start);
    } else if (catalogue.knapsack() != null) {
      next.learner.refill();
    }
    return next;
  }

  /**
   * Returns the catalogue's numbers for a step's items, after those that may have joined. This is
   * the last thing that can refuse the step.
   */
  public int[] admit(Step.OnItems step) {
    checkCapacity(step.field(), step.items().size());
    int known = catalogue.ids().size();
    int[] items =
        catalogue.admit(
            step.field(),
            step.items(),
            step instanceof Step.Impression || step instanceof Step.Outcome);
    if (catalogue.ids().size() > known) {
      learner.grow();
    }
    note(items);
    if (step instanceof Step.Availability
        && configuration.holdout() != null
        && unknown(items) > 0) {
      // A hold-out may show such an id, which has no number.
      named = null;
    }
    return items;
  }

  /** Adds to an item's evidence, if it is in the catalogue. */
  void credit(int item, int views, int clicks, double earned) {
    if (item != Ids.ABSENT) {
      catalogue.evidence().add(item, views, clicks, earned);
      if (named != null) {
        named.set(item);
      }
    }
  }

  /** Returns how many of an event's items are outside the catalogue. */
  public static int unknown(int[] items) {
    int unknown = 0;
    for (int item : items) {
      unknown += item == Ids.ABSENT ? 1 : 0;
    }
    return unknown;
  }

  /** Returns how many of these items cannot be chosen for want of a cost. */
  public int costless(int[] items) {
    Knapsack knapsack = catalogue.knapsack();
    int count = 0;
    for (int i = 0; knapsack != null && i < items.length; i++) {
      count += items[i] != Ids.ABSENT && knapsack.lacksCost(items[i]) ? 1 : 0;
    }
    return count;
  }

  /**
   * Takes new costs, given the numbers of their ids. Returns whether the set in use has to be
   * decided anew, since an item's cost is no longer the one that it was chosen with.
   */
  public boolean price(Prices prices, int[] items, CurrentSet current) {
    if (prices.entries().length == 0) {
      return false;
    }
    int[] changed = catalogue.price(prices, items);
    if (catalogue.knapsack() == null || changed.length == 0) {
      return false;
    }
    note(changed);
    learner.costsChanged(changed);
    return Arrays.stream(changed).anyMatch(current::holds);
  }

  /** Returns what the set in use costs, or null if there is no budget. */
  public @Nullable Double spent(CurrentSet current) {
    Knapsack knapsack = catalogue.knapsack();
    if (knapsack == null) {
      return null;
    }
    return Double.isNaN(spent) ? knapsack.spent(current.items()) : spent;
  }

  public boolean knowsNamed() {
    return named != null;
  }

  /** Returns the items that events have named since the last call. */
  public BitSet takeNamed() {
    BitSet taken = named == null ? new BitSet() : named;
    named = new BitSet();
    return taken;
  }

  private void note(int[] items) {
    for (int i = 0; named != null && i < items.length; i++) {
      if (items[i] != Ids.ABSENT) {
        named.set(items[i]);
      }
    }
  }

  /**
   * Edits the catalogue, or refuses and changes nothing. Returns the numbers of the prices' ids.
   */
  public int[] edit(Edit edit, Prices prices, CurrentSet current) {
    checkCapacity("catalogue.put", edit.put().size());
    int known = catalogue.ids().size();
    int[] leaving = catalogue.ids().find(edit.drop());
    note(leaving);
    if (catalogue.constraint().isOpen() && unknown(leaving) > 0) {
      // The catalogue bars such an id, which has no number.
      named = null;
    }
    note(catalogue.ids().find(edit.put()));
    int[] dropped = edit.applyTo(catalogue, configuration.isEditable() ? limit() : 0);
    int[] priced = catalogue.afterEdit(prices);
    if (catalogue.ids().size() > known) {
      learner.grow();
    }
    // What is filled in for the dropped items must fit at the new costs.
    price(prices, priced, current);
    learner.availabilityChanged(dropped);
    return priced;
  }

  public int[] choose(long round) {
    return learner.choose(y -> round(y, round), round);
  }

  /** Returns this round's set in order, which stays as near to the former order as it can. */
  Chooser.Ranking rank(long round, List<String> before) {
    Chooser.Ranking drawn = learner.drawRanking(round);
    if (drawn != null) {
      return drawn;
    }
    return new Chooser.Ranking(
        Placement.of(choose(round), learner.merits(), before, catalogue.ids()), null);
  }

  /** Teaches an outcome. On an ordered shelf its items are taken to be in their places. */
  public void observe(Step.Outcome step, int[] items) {
    learner.observe(
        new Outcome(
            step.round(),
            items,
            step.probabilities(),
            step.values(),
            step.total(),
            configuration.isOrdered()),
        step.context());
  }

  /** Moves the set in use on to this round's. */
  CurrentSet.Change advance(CurrentSet current, long round) {
    Chooser.Moves moves = learner.moves();
    isCertain = moves != null;
    spent = moves == null ? Double.NaN : moves.spent();
    return moves == null
        ? current.replace(choose(round))
        : current.move(moves.items(), moves.holds());
  }

  public List<Double> probabilities(int[] set) {
    if (isCertain && ones.size() == set.length) {
      return ones;
    }
    Double[] probabilities = new Double[set.length];
    Arrays.setAll(probabilities, i -> learner.probability(set[i]));
    if (!isCertain) {
      return List.of(probabilities);
    }
    ones = new ReusedList<>(probabilities);
    return ones;
  }

  /** Returns y by id, or null where it would make the decision too large. */
  @Nullable Map<String, Double> fractional(Decision decision) {
    Point y = learner.point();
    return catalogue.budget().fits(decision, y, catalogue.ids()) ? catalogue.byId(y) : null;
  }

  /** Returns a selection on the same catalogue, whose learner is a copy of this one's. */
  public Selection withLearnerCopied() {
    Selection copy = new Selection(tenant, configuration, catalogue, 1);
    copy.learner.read(new StateReader(StateWriter.bytesOf(learner.heapBytes(), learner::write)));
    return copy;
  }

  /** Returns whether the catalogue has to be {@linkplain #thinned thinned}. */
  public boolean isOverfull() {
    return isPastLimit() || catalogue.isCluttered() || catalogue.ids().size() > learner.capacity();
  }

  /** Returns the items that stay when the catalogue is thinned, in rising order. */
  int[] survivors(long round) {
    return isPastLimit()
        ? Forgetting.survivors(
            catalogue,
            learner.promise(),
            choose(round),
            learner.forecastItems(),
            limit(),
            configuration.forgetsExcludedFirst())
        : catalogue.ids().live().toArray();
  }

  /**
   * Returns a selection with these items alone. Call it between rounds, and do not use this one
   * afterwards: its ids are freed to make room.
   */
  Selection thinned(int[] survivors, long round) {
    Selection next =
        new Selection(
            tenant,
            configuration,
            catalogue.only(survivors, configuration.rounding().isSteady()),
            round);
    next.learner.inherit(learner, survivors);
    if (learner.forecastItems().length > 0) {
      next.learner.inheritForecast(learner, survivors);
    }
    return next;
  }

  public long heapBytes() {
    return configuration.heapBytes() + catalogue.heapBytes() + learner.heapBytes();
  }

  @SuppressWarnings("ReferenceEquality") // A learner's point is the same object until it moves.
  private int[] round(Point y, long round) {
    if (y != rounded || !configuration.rounding().isSteady()) {
      Labels labels = catalogue.labels();
      roundedSet =
          labels != null && configuration.rounding() instanceof StickyRounding sticky
              ? sticky.round(catalogue.matroid(), y, coins, labels)
              : configuration.rounding().round(catalogue.matroid(), y, coins, round);
      rounded = y;
    }
    return roundedSet;
  }

  private void checkCapacity(String field, int named) {
    if (named > learner.capacity()) {
      throw new InvalidRecordException(
          field,
          "names more than the "
              + learner.capacity()
              + " items that "
              + configuration.learnerType()
              + " can hold; use auto");
    }
  }

  private boolean isPastLimit() {
    return catalogue.ids().liveSize() > limit()
        || catalogue.ids().liveBytes() > Catalogue.MAX_ID_BYTES_IN_ALL;
  }

  private int limit() {
    return Math.min(
        learner.capacity(),
        Objects.requireNonNullElse(configuration.fields().getMaxItems(), Catalogue.MAX_ITEMS));
  }
}
