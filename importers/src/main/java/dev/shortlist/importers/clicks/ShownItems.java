package dev.shortlist.importers.clicks;

import dev.shortlist.importers.text.Numbering;
import dev.shortlist.schema.Impression;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.shorts.ShortArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The shown items of a log, in primitive arrays: at most 18 bytes for each, so that ten million fit
 * a small heap. A <em>showing</em> is one item in one <em>visit</em>, and both are numbered from 0.
 */
final class ShownItems {
  static final int MOST_PLACES = 1_000;
  static final int NONE = -1;

  private final Numbering items = new Numbering();
  // By showing. Those of one visit form a list, from the last back to the first.
  private final IntArrayList itemOf = new IntArrayList();
  private final IntArrayList previous = new IntArrayList();
  private final ShortArrayList positions = new ShortArrayList();
  // It ends with the last showing that has one.
  private final DoubleArrayList propensities = new DoubleArrayList();
  private final IntArrayList lastOfVisit = new IntArrayList();
  private int shift;
  private int lastPosition = NONE;
  private int longest = 1;

  int newVisit() {
    lastOfVisit.add(NONE);
    return visits() - 1;
  }

  int visits() {
    return lastOfVisit.size();
  }

  /** Returns a visit's showings, the last first. {@link #NONE} has none. */
  IntStream of(int visit) {
    return IntStream.iterate(last(visit), showing -> showing != NONE, previous::getInt);
  }

  int length(int visit) {
    int length = 0;
    for (int showing = last(visit); showing != NONE; showing = previous.getInt(showing)) {
      length++;
    }
    return length;
  }

  /** Returns where a visit showed an item, or {@link #NONE}. */
  int find(int visit, String item) {
    int number = items.find(item);
    int showing = last(visit);
    while (showing != NONE && itemOf.getInt(showing) != number) {
      showing = previous.getInt(showing);
    }
    return showing;
  }

  boolean isTaken(int visit, int position) {
    int showing = position == NONE ? NONE : last(visit);
    while (showing != NONE && positions.getShort(showing) != position) {
      showing = previous.getInt(showing);
    }
    return showing != NONE;
  }

  /** Adds a showing and returns its number. What it lacks is {@link #NONE}, or NaN. */
  int add(int visit, String item, int position, double propensity) {
    int showing = size();
    itemOf.add(items.number(item));
    positions.add((short) position);
    previous.add(lastOfVisit.set(visit, showing));
    if (!Double.isNaN(propensity)) {
      propensities.size(showing);
      propensities.add(propensity);
    }
    shift = position == 0 ? 1 : shift;
    lastPosition = Math.max(lastPosition, position);
    longest = position == NONE ? Math.max(longest, length(visit)) : longest;
    return showing;
  }

  int size() {
    return itemOf.size();
  }

  Numbering items() {
    return items;
  }

  int itemNumber(int showing) {
    return itemOf.getInt(showing);
  }

  String item(int showing) {
    return items.name(itemNumber(showing));
  }

  boolean isOrdered() {
    return lastPosition != NONE;
  }

  boolean countsFromZero() {
    return shift > 0;
  }

  /** Returns the last place, or else the most items of one impression. */
  int shelfSize() {
    return isOrdered() ? lastPosition + shift : longest;
  }

  /**
   * Whether most chances are too small to be those of an item at a place. Of n items, those with a
   * chance below 1/3n fill under a third of the places.
   */
  boolean hasChancesOfWholeShelves() {
    double least = 1.0 / (3 * items.size());
    return size() >= 10L * items.size()
        && 2 * propensities.doubleStream().filter(p -> p > 0 && p < least).count() > size();
  }

  /** Returns a visit's showings by position, or else in the file's order. */
  int[] inOrder(int visit) {
    int[] showings = of(visit).toArray();
    IntArrays.quickSort(
        showings,
        (a, b) ->
            positions.getShort(a) == positions.getShort(b)
                ? a - b
                : positions.getShort(a) - positions.getShort(b));
    return showings;
  }

  Impression impression(int[] showings) {
    List<Double> chances =
        Arrays.stream(showings)
            .mapToObj(one -> one < propensities.size() ? propensities.getDouble(one) : 0)
            .toList();
    return new Impression(
        Arrays.stream(showings).mapToObj(this::item).toList(),
        isOrdered()
            ? Arrays.stream(showings).mapToObj(one -> positions.getShort(one) + shift).toList()
            : null,
        chances.contains(0.0) ? null : chances);
  }

  /** A hash of all items in their order, and of one more value. */
  int hashWith(int other) {
    return Objects.hash(items.names().toList(), itemOf, other);
  }

  private int last(int visit) {
    return visit == NONE ? NONE : lastOfVisit.getInt(visit);
  }
}
