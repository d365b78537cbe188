package dev.shortlist.importers;

import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.text.Numbering;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a log of shown items in primitive arrays, to be read out impression by impression.
 */
final class ShownItems {
  static final int MOST_PLACES = 1_000;
  static final int NONE = -1;

  private final Numbering items = new Numbering();
  private final Numbering requests = new Numbering();
  // By row. The rows of one request form a list, from the last back to the first.
  private final IntArrayList itemOf = new IntArrayList();
  private final IntArrayList requestOf = new IntArrayList();
  private final IntArrayList positions = new IntArrayList();
  private final DoubleArrayList propensities = new DoubleArrayList();
  private final IntArrayList previous = new IntArrayList();
  private final IntArrayList first = new IntArrayList();
  // By request.
  private final IntArrayList lastRows = new IntArrayList();
  private final IntArrayList lengths = new IntArrayList();
  private final Long2IntOpenHashMap rowOfItem = new Long2IntOpenHashMap();
  private final LongOpenHashSet placesTaken = new LongOpenHashSet();
  private int shift;
  private int lastPosition = NONE;

  /** Returns the number of the request with this id, which may have no rows yet. */
  int request(String id) {
    int request = requests.number(id);
    if (request == lastRows.size()) {
      lastRows.add(NONE);
      lengths.add(0);
    }
    return request;
  }

  int length(int request) {
    return request == NONE ? 0 : lengths.getInt(request);
  }

  int lastRow(int request) {
    return lastRows.getInt(request);
  }

  /** Returns the row in which a request showed an item, or {@link #NONE}. */
  int row(int request, String item) {
    return rowOfItem.getOrDefault(pair(request, items.number(item)), NONE);
  }

  boolean isTaken(int request, int position) {
    return placesTaken.contains(pair(request, position));
  }

  /** Adds a row and returns its number. What it lacks is {@link #NONE}, or NaN. */
  int add(int request, String item, int position, double propensity) {
    int row = size();
    itemOf.add(items.number(item));
    requestOf.add(request);
    positions.add(position);
    propensities.add(propensity);
    previous.add(request == NONE ? NONE : lastRows.set(request, row));
    first.add(previous.getInt(row) == NONE ? row : visit(previous.getInt(row)));
    if (request != NONE) {
      lengths.set(request, length(request) + 1);
      rowOfItem.put(pair(request, itemOf.getInt(row)), row);
      if (position != NONE) {
        placesTaken.add(pair(request, position));
      }
    }
    shift = position == 0 ? 1 : shift;
    lastPosition = Math.max(lastPosition, position);
    return row;
  }

  /** Returns the first row of a row's impression. */
  int visit(int row) {
    return first.getInt(row);
  }

  int size() {
    return itemOf.size();
  }

  Stream<String> items() {
    return itemOf.intStream().distinct().mapToObj(items::name);
  }

  boolean isOrdered() {
    return lastPosition != NONE;
  }

  boolean countsFromZero() {
    return shift > 0;
  }

  /** Returns the last place, or else the most items of one impression. */
  int shelfSize() {
    return isOrdered() ? lastPosition + shift : lengths.intStream().reduce(1, Math::max);
  }

  /**
   * Hands over each impression and then its clicks, and returns the number of impressions. They
   * come in the order of their earliest times, and then of their first rows.
   */
  int forEachEvent(
      double[] values, double @Nullable [] times, Descriptions visitors, Consumer<Event> consumer) {
    int[] lasts =
        IntStream.range(0, size())
            .filter(row -> requestOf.getInt(row) == NONE || lastRow(requestOf.getInt(row)) == row)
            .toArray();
    double[] earliest = new double[size()];
    for (int row = 0; row < size(); row++) {
      int before = previous.getInt(row);
      double time = times == null ? 0 : times[row];
      earliest[row] = before == NONE ? time : Math.min(time, earliest[before]);
    }
    IntArrays.quickSort(
        lasts,
        (a, b) ->
            earliest[a] == earliest[b]
                ? visit(a) - visit(b)
                : Double.compare(earliest[a], earliest[b]));
    // Made-up ids differ from file to file, or a second file's would be dropped as retries.
    String prefix =
        Integer.toHexString(Objects.hash(items().toList(), itemOf, Arrays.hashCode(values))) + "-";
    for (int i = 0; i < lasts.length; i++) {
      int request = requestOf.getInt(lasts[i]);
      write(
          request == NONE ? prefix + (i + 1) : requests.name(request),
          visitors.ofVisit(visit(lasts[i])),
          rowsUpTo(lasts[i]),
          values,
          consumer);
    }
    return lasts.length;
  }

  private List<Integer> rowsUpTo(int last) {
    return IntStream.iterate(last, row -> row != NONE, previous::getInt)
        .boxed()
        .sorted(Comparator.<Integer>comparingInt(positions::getInt).thenComparingInt(row -> row))
        .toList();
  }

  private void write(
      String id,
      @Nullable Map<String, List<String>> context,
      List<Integer> rows,
      double[] values,
      Consumer<Event> consumer) {
    List<Double> chances = rows.stream().map(propensities::getDouble).toList();
    Event shown = new Event();
    shown.setId(id);
    shown.setContext(context);
    shown.setImpression(
        new Impression(
            rows.stream().map(this::item).toList(),
            isOrdered() ? rows.stream().map(row -> positions.getInt(row) + shift).toList() : null,
            chances.contains(Double.NaN) ? null : chances));
    consumer.accept(shown);
    for (int row : rows) {
      if (values[row] > 0) {
        Event click = new Event();
        click.setClick(new Click(id, item(row), values[row]));
        consumer.accept(click);
      }
    }
  }

  private String item(int row) {
    return items.name(itemOf.getInt(row));
  }

  private static long pair(int request, int other) {
    return (long) request << 32 | Integer.toUnsignedLong(other);
  }
}
