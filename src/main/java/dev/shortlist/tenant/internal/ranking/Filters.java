package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Usage;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Constraint;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.reading.Cohort;
import dev.shortlist.tenant.internal.reading.Step;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one request allows, in a catalogue's numbers. An id of {@code only} that an open catalogue
 * has not met yet gets a number past the catalogue's.
 */
final class Filters {
  private final Step.Rank request;
  private final Catalogue catalogue;
  private final int known;
  private final IntOpenHashSet barred;
  private final @Nullable Knapsack knapsack;
  private final int[] pinned;
  private final Shelf pins = new Shelf();

  /** The places that are not pinned. */
  final int free;

  /** Refuses a request that cannot be met. */
  Filters(Step.Rank request, Catalogue catalogue) {
    this.request = request;
    this.catalogue = catalogue;
    known = catalogue.ids().size();
    knapsack = catalogue.knapsack();
    int most = catalogue.constraint().largestSet();
    int size = size(request.size(), knapsack == null ? most : Math.min(most, Display.MAX_PLACES));
    barred = new IntOpenHashSet(catalogue.ids().find(request.exclude()));
    pinned = catalogue.ids().find(request.pinned());
    for (int i = 0; i < pinned.length; i++) {
      if (request.places()[i] >= size) {
        throw new InvalidRecordException(
            "rank.pin[" + i + "].place",
            "is " + (request.places()[i] + 1) + ", but the shelf has " + size + " places");
      }
      barred.add(pinned[i]);
      int group =
          pinned[i] == Ids.ABSENT
              ? catalogue.constraint().groupOf(request.pinned(), i)
              : catalogue.matroid().groupOf(pinned[i]);
      if (group != Constraint.NO_GROUP && !pins.take(pinned[i], group)) {
        throw new InvalidRecordException(
            "rank.pin[" + i + "].item",
            "is "
                + Text.quote(request.pinned().name(i))
                + ", which the tenant's constraint does not allow beside the pins before it; pin fewer");
      }
    }
    free = size - pinned.length;
    if (knapsack != null) {
      usageOfPins(knapsack);
    }
  }

  /** Returns a shelf as {@link #shelf} does under a budget. It also counts the places. */
  IntPredicate shelfWithin(Knapsack limits) {
    Usage usage = usageOfPins(limits);
    IntOpenHashSet taken = new IntOpenHashSet();
    return item ->
        taken.size() < free && !taken.contains(item) && usage.offer(item) && taken.add(item);
  }

  private Usage usageOfPins(Knapsack limits) {
    Usage usage = new Usage(limits);
    for (int i = 0; i < pinned.length; i++) {
      boolean lacksCost = pinned[i] == Ids.ABSENT || limits.lacksCost(pinned[i]);
      if (lacksCost || !usage.offer(pinned[i])) {
        throw new InvalidRecordException(
            "rank.pin[" + i + "].item",
            "is "
                + Text.quote(request.pinned().name(i))
                + (lacksCost
                    ? ", which has no cost; under a budget, put it in the catalogue with one"
                    : ", which the budget does not allow; pin fewer or cheaper items"));
      }
    }
    return usage;
  }

  /** Returns the items to choose from, or null if any of the catalogue's will do. */
  int @Nullable [] only() {
    Ids only = request.only();
    if (only == null) {
      return null;
    }
    int[] items = catalogue.ids().find(only);
    for (int i = 0; i < items.length; i++) {
      if (items[i] == Ids.ABSENT
          && catalogue.wouldWelcome(only, i)
          && request.exclude().find(only.name(i)) == Ids.ABSENT
          && request.pinned().find(only.name(i)) == Ids.ABSENT) {
        items[i] = known + i;
      }
    }
    return items;
  }

  boolean allows(int item) {
    return (item >= known && knapsack == null)
        || (item < known
            && item != Ids.ABSENT
            && catalogue.matroid().isAvailable(item)
            && !barred.contains(item));
  }

  /** Returns a bound on the items that can join the pins, which is exact for sizes and groups. */
  int reach() {
    Matroid matroid = catalogue.matroid();
    int[] left = new int[matroid.groups()];
    Arrays.setAll(left, matroid::availableIn);
    barred
        .intStream()
        .filter(item -> item != Ids.ABSENT && matroid.isAvailable(item))
        .forEach(item -> left[matroid.groupOf(item)]--);
    int sum = 0;
    for (int group = 0; group < left.length; group++) {
      sum +=
          Math.min(
              left[group],
              catalogue.constraint().limit(group).orElse(free) - pins.taken.get(group));
    }
    return Math.min(free, sum);
  }

  /** Returns the number under which a learner knows an item. */
  int learned(int item) {
    return item < known ? item : Ids.ABSENT;
  }

  /**
   * Returns a shelf that holds only the pins. It takes each item that the constraint allows, but
   * leaves it to the caller to count the places.
   */
  IntPredicate shelf() {
    if (catalogue.matroid().groups() == 1 && catalogue.constraint().limit(0).isPresent()) {
      return item -> true;
    }
    Shelf shelf = new Shelf();
    shelf.taken.putAll(pins.taken);
    shelf.members.addAll(pins.members);

    return shelf;
  }

  /**
   * Returns the hold-out's shelf under the request's filters and the tenant's exclusions, as
   * Shortlist's is: otherwise the arms would differ in more than their choice.
   */
  Ranking heldOut(@Nullable List<String> listed) {
    if (listed == null) {
      return new Ranking(List.of(), List.of(), Cohort.arm(true));
    }
    Ids only = request.only();
    IntPredicate affordable = knapsack == null ? item -> true : shelfWithin(knapsack);
    List<String> items =
        listed.stream()
            .filter(id -> only == null || only.find(id) != Ids.ABSENT)
            .filter(id -> request.exclude().find(id) == Ids.ABSENT)
            .filter(id -> request.pinned().find(id) == Ids.ABSENT && !catalogue.isExcluded(id))
            .filter(
                id ->
                    knapsack == null
                        || (catalogue.ids().find(id) != Ids.ABSENT
                            && affordable.test(catalogue.ids().find(id))))
            .limit(free)
            .toList();
    return withPins(items, Collections.nCopies(items.size(), 1.0), true);
  }

  /** Puts the pins between some items. Those below the end of a short shelf move up. */
  Ranking withPins(int[] chosen, double[] chances) {
    List<String> items =
        Arrays.stream(chosen)
            .mapToObj(
                item -> item < known ? catalogue.ids().name(item) : strangers().name(item - known))
            .toList();
    return withPins(items, DoubleArrayList.wrap(chances), false);
  }

  private Ranking withPins(List<String> chosen, List<Double> chances, boolean isHeldOut) {
    List<String> items = new ArrayList<>(chosen);
    DoubleArrayList probabilities = new DoubleArrayList(chances);
    int[] places = request.places();
    int[] topFirst = IntStream.range(0, places.length).toArray();
    IntArrays.quickSortIndirect(topFirst, places);
    for (int pin : topFirst) {
      int place = Math.min(places[pin], items.size());
      items.add(place, request.pinned().name(pin));
      probabilities.add(place, 1);
    }
    return new Ranking(items, probabilities, Cohort.arm(isHeldOut));
  }

  private Ids strangers() {
    return Objects.requireNonNull(request.only());
  }

  private static int size(@Nullable Integer asked, int most) {
    if (asked == null ? most > Display.MAX_PLACES : asked > most) {
      throw new InvalidRecordException(
          "rank.size",
          "is "
              + (asked == null ? "missing" : asked)
              + ", and the tenant's set holds "
              + most
              + "; give at most "
              + Math.min(most, Display.MAX_PLACES));
    }
    return asked == null ? most : asked;
  }

  private final class Shelf implements IntPredicate {
    private final Int2IntOpenHashMap taken = new Int2IntOpenHashMap(0);
    private final IntArrayList members = new IntArrayList();

    @Override
    public boolean test(int item) {
      return take(
          item,
          item < known
              ? catalogue.matroid().groupOf(item)
              : catalogue.constraint().groupOf(strangers(), item - known));
    }

    private boolean take(int item, int group) {
      OptionalInt limit = catalogue.constraint().limit(group);
      if (limit.isPresent()) {
        return taken.addTo(group, 1) < limit.getAsInt();
      }
      int[] with = IntStream.concat(members.intStream(), IntStream.of(item)).sorted().toArray();
      return catalogue.constraint().allows(with) && members.add(item);
    }
  }
}
