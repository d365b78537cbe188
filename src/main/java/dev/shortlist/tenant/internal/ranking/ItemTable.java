package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.internal.HighestFirst;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Constraint;
import dev.shortlist.tenant.internal.catalogue.Evidence;
import dev.shortlist.tenant.internal.catalogue.Ids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A tenant's items, best first, each with its evidence and the reason that it is not shown. */
public final class ItemTable {
  /** Whether an item is in the set for everybody, or else the first reason that holds. */
  public enum State {
    SHOWN("shown"),
    EXCLUDED("excluded"),
    NO_COST("noCost"),
    /** It costs more than a whole budget, or would beat an item that is shown if it cost less. */
    TOO_COSTLY("tooCostly"),
    UNTRIED("untried"),
    /** It would beat an item that is shown, but its group has no place left. */
    GROUP_FULL("groupFull"),
    BEHIND("behind");

    public final String label;

    State(String label) {
      this.label = label;
    }
  }

  /** One item. */
  public record Row(
      String item,
      long views,
      long clicks,
      double earned,
      double estimate,
      String state,
      @Nullable Double cost) {}

  /** Some of the items that match, and how many do. */
  public record Page(List<Row> rows, int total) {}

  private final Catalogue catalogue;
  private final @Nullable Knapsack knapsack;
  private final BitSet shown;
  private final IntFunction<Prospect> prospects;
  private final int[] taken;
  // The lowest estimate that is shown, its item's group, and the lowest outside that group.
  private double weakest = Double.POSITIVE_INFINITY;
  private int weakestGroup = Constraint.NO_GROUP;
  private double weakestElsewhere = Double.POSITIVE_INFINITY;
  private final boolean learnsByTrying;

  /** Reads from parts that must not change while it is used. */
  ItemTable(
      Catalogue catalogue, BitSet shown, IntFunction<Prospect> prospects, boolean learnsByTrying) {
    this.catalogue = catalogue;
    knapsack = catalogue.knapsack();
    this.shown = shown;
    this.prospects = prospects;
    this.learnsByTrying = learnsByTrying;
    taken = new int[catalogue.matroid().groups()];
    shown.stream().forEach(this::count);
  }

  Page page(Predicate<String> isWanted, @Nullable State state, int skipped, int count) {
    Ids ids = catalogue.ids();
    int[] items =
        ids.live()
            .filter(
                item -> (state == null || stateOf(item) == state) && isWanted.test(ids.name(item)))
            .toArray();
    // Among equals, those that are shown come first.
    int[] ties =
        Arrays.stream(items).map(item -> shown.get(item) ? item - ids.size() : item).toArray();
    var best = new HighestFirst(Arrays.stream(items).mapToDouble(this::estimate).toArray(), ties);
    List<Row> rows = new ArrayList<>();
    for (int seen = 0; best.hasNext() && rows.size() < count; seen++) {
      int item = items[best.next()];
      if (seen >= skipped) {
        Evidence.Row evidence = catalogue.evidence().of(item);
        rows.add(
            new Row(
                ids.name(item),
                evidence.views(),
                evidence.clicks(),
                evidence.earned(),
                estimate(item),
                stateOf(item).label,
                knapsack == null || Double.isNaN(knapsack.cost(item))
                    ? null
                    : knapsack.cost(item)));
      }
    }
    return new Page(rows, items.length);
  }

  private void count(int item) {
    int group = catalogue.matroid().groupOf(item);
    taken[group]++;
    if (group != weakestGroup) {
      weakestElsewhere = Math.min(weakestElsewhere, Math.max(weakest, estimate(item)));
    }
    if (estimate(item) < weakest) {
      weakest = estimate(item);
      weakestGroup = group;
    }
  }

  private State stateOf(int item) {
    if (shown.get(item)) {
      return State.SHOWN;
    }
    if (!catalogue.matroid().isAvailable(item)) {
      return State.EXCLUDED;
    }
    int group = catalogue.matroid().groupOf(item);
    int limit = catalogue.constraint().limit(group).orElse(Integer.MAX_VALUE);
    if (knapsack != null && limit > 0 && !knapsack.admits(item)) {
      return knapsack.lacksCost(item) ? State.NO_COST : State.TOO_COSTLY;
    }
    if (limit > 0 && !catalogue.evidence().has(item) && (learnsByTrying || estimate(item) <= 0)) {
      return State.UNTRIED;
    }
    boolean beatsAnother = estimate(item) > (group == weakestGroup ? weakestElsewhere : weakest);
    if (limit == 0 || (taken[group] >= limit && beatsAnother)) {
      return State.GROUP_FULL;
    }
    return knapsack != null && estimate(item) > weakest ? State.TOO_COSTLY : State.BEHIND;
  }

  private double estimate(int item) {
    return prospects.apply(item).mean();
  }
}
