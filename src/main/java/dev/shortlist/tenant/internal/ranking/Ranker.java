package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.internal.Guess;
import dev.shortlist.learner.internal.HighestFirst;
import dev.shortlist.learner.internal.Lifts;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Holdout;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.reading.Step;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes one visitor's shelf, and changes nothing.
 *
 * <p>While the learner explores, a request has a few equally likely shelves, each the best under
 * one {@link Guess}. They depend on the outlook, the context and the filters, and the request's id
 * only picks one. So an item's chance at a place is known exactly: the share of those shelves that
 * have it there.
 */
public final class Ranker {
  // More shelves give finer chances, and each costs time.
  private static final int SHELVES = 8;

  // So many items at random join the pool, so that all are tried in the end.
  private static final int AT_RANDOM = 16;

  // The guesses look only at the most proven items, and at the most hopeful: so many, beyond two
  // for each place.
  private static final int HOPEFUL = 10;

  private final Catalogue catalogue;
  private final Outlook outlook;
  private final Filters filters;
  private final List<Lifts.Visitor> visitors = new ArrayList<>(2);

  // Tells the known labels of one context from another's, and is 0 where there are none.
  private long kind;

  // The items that have been looked at, and what each may earn from this visitor.
  private final Int2ObjectOpenHashMap<Prospect> seen = new Int2ObjectOpenHashMap<>(256, 0.5f);

  private Ranker(Step.Rank request, Catalogue catalogue, Outlook outlook) {
    this.catalogue = catalogue;
    this.outlook = outlook;
    filters = new Filters(request, catalogue);
    for (Lifts lifts : outlook.lifts()) {
      Lifts.Visitor visitor = lifts.find(request.context().withEverybody());
      visitors.add(visitor);
      kind += visitor.hash();
    }
  }

  /**
   * Returns the shelf, or refuses a request that cannot be met.
   *
   * @param inUse the tenant's own set, best first
   * @param coins the tenant's
   * @param number stands in for an id that a peek lacks
   */
  public static Ranking rank(
      Step.Rank request,
      @Nullable Holdout holdout,
      Catalogue catalogue,
      Outlook outlook,
      int[] inUse,
      Coins coins,
      long number) {
    if (holdout != null
        && request.visitor() != null
        && coins.fork("arms").fork(request.visitor()).nextDouble() < holdout.getShare()) {
      return new Filters(request, catalogue).heldOut(holdout.getItems());
    }
    Ranker ranker = new Ranker(request, catalogue, outlook);
    int[][] shelves = ranker.shelves(inUse, coins.fork("guesses"));
    Coins pick = request.id() == null ? coins.fork(number) : coins.fork("pick").fork(request.id());
    int[] shelf = shelves[pick.nextInt(shelves.length)];
    return ranker.filters.withPins(shelf, Guess.chances(shelf, shelves));
  }

  private int[][] shelves(int[] inUse, Coins coins) {
    Guess.Daring daring = outlook.daring();
    Coins guesses = coins.fork(daring == null ? 0 : daring.draws()).fork(kind);
    int[] only = filters.only();
    IntArrayList pool = new IntArrayList(only == null ? outlook.pool() : only);
    if (only == null) {
      pool.addElements(0, inUse);
      visitors.forEach(visitor -> visitor.liked(filters.free, pool::add));
      for (int i = 0; i < AT_RANDOM && daring != null && catalogue.ids().size() > 0; i++) {
        pool.add(guesses.nextInt(catalogue.ids().size()));
      }
    }
    int[] items = look(pool.intStream());

    Knapsack knapsack = catalogue.knapsack();
    if (knapsack != null) {
      return packed(knapsack, items, inUse, guesses);
    }
    IntLinkedOpenHashSet best = new IntLinkedOpenHashSet();
    IntPredicate shelf = filters.shelf();
    if (daring == null && kind == 0) {
      Arrays.stream(inUse)
          .filter(seen::containsKey)
          .filter(shelf)
          .limit(filters.free)
          .forEach(best::add);
    }
    fill(best, items, Prospect::proven, filters.free, shelf);
    if (only == null && best.size() < filters.free && best.size() < filters.reach()) {
      // The filters have left too little of the pool. Only now is the whole catalogue read.
      visitors.clear();
      fill(best, look(catalogue.ids().live()), Prospect::proven, filters.free, shelf);
    }
    if (daring == null) {
      return new int[][] {best.toIntArray()};
    }

    // These hold a full shelf, so in a matroid each guess finds one that is as long.
    int places = best.size();
    fill(best, items, Guess::highHope, 3 * places + HOPEFUL, item -> true);
    int[] contenders = best.toIntArray();
    Guess guess =
        new Guess(
            contenders,
            Arrays.stream(contenders).mapToObj(seen::get).toArray(Prospect[]::new),
            places,
            daring);
    int[][] shelves = new int[SHELVES][];
    Arrays.setAll(shelves, i -> guess.ranking(guesses.fork(i).nextLong(), filters.shelf()));
    return shelves;
  }

  /** Under a budget the shelves are made from the pool alone, and may differ in length. */
  private int[][] packed(Knapsack knapsack, int[] items, int[] inUse, Coins guesses) {
    Prospect[] prospects = Arrays.stream(items).mapToObj(seen::get).toArray(Prospect[]::new);
    Supplier<IntPredicate> shelves = () -> filters.shelfWithin(knapsack);
    Guess.Daring daring = outlook.daring();
    if (daring != null) {
      Guess guess = new Guess(items, prospects, filters.free, daring);
      int[][] drawn = new int[SHELVES][];
      Arrays.setAll(drawn, i -> guess.ranking(guesses.fork(i).nextLong(), knapsack, shelves));
      return drawn;
    }
    double[] values = Arrays.stream(prospects).mapToDouble(Prospect::proven).toArray();
    int[] best = knapsack.pack(items, values, shelves);
    // A visitor of whom nothing is known gets the tenant's set, as far as the request allows.
    IntStream first =
        kind == 0 ? Arrays.stream(inUse).filter(seen::containsKey) : IntStream.empty();
    IntStream rest = IntStream.concat(Arrays.stream(best), Arrays.stream(items));
    return new int[][] {IntStream.concat(first, rest).filter(shelves.get()).toArray()};
  }

  /** Returns those of some items that are allowed, and have not been looked at before. */
  private int[] look(IntStream items) {
    IntArrayList fresh = new IntArrayList();
    items.forEach(
        item -> {
          if (!seen.containsKey(item) && filters.allows(item)) {
            Prospect prospect = outlook.prospects().apply(filters.learned(item));
            for (Lifts.Visitor visitor : visitors) {
              prospect = prospect.times(visitor, filters.learned(item));
            }
            seen.put(item, prospect);
            fresh.add(item);
          }
        });
    return fresh.toIntArray();
  }

  /** Adds the items that fit, best first, until there are so many. */
  private void fill(
      IntLinkedOpenHashSet chosen,
      int[] items,
      ToDoubleFunction<Prospect> score,
      int count,
      IntPredicate fits) {
    double[] scores = new double[items.length];
    Arrays.setAll(scores, i -> score.applyAsDouble(seen.get(items[i])));
    for (HighestFirst left = new HighestFirst(scores, items);
        left.hasNext() && chosen.size() < count; ) {
      int item = items[left.next()];
      if (!chosen.contains(item) && fits.test(item)) {
        chosen.add(item);
      }
    }
  }
}
