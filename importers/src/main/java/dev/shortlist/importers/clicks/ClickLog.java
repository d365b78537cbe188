package dev.shortlist.importers.clicks;

import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Readings;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Event;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A whole log's visits, clicks and purchases, to be read out as events in the order of time. */
public final class ClickLog {

  private record Bought(int visit, int showing, double time, Purchases.Purchase purchase) {}

  final ShownItems shown = new ShownItems();
  final Clock clock;
  final Purchases purchases;
  long rows;

  private final VisitIds ids = new VisitIds();
  private final Readings values = new Readings("give --decimal point or --decimal comma");
  private final BitSet clicked = new BitSet();
  // The showings whose clicks have a value other than 1, in the order of the values.
  private final IntArrayList valued = new IntArrayList();
  private final List<Bought> bought = new ArrayList<>();
  private int[] order = {};

  ClickLog(ClickColumns columns) {
    clock = new Clock(columns.notation);
    purchases = new Purchases(columns.purchases, columns.notation);
  }

  /** Returns the visit with this id, or {@link ShownItems#NONE}. */
  int visit(String id) {
    return ids.visit(id);
  }

  /** Begins a visit. If its id is empty, one is made up. */
  int newVisit(String id) {
    int visit = shown.newVisit();
    if (!id.isEmpty()) {
      ids.add(visit, id);
    }
    return visit;
  }

  /** Returns where a visit showed an item. An empty one stands for the visit's only item. */
  int showing(int visit, String item) {
    return item.isEmpty() && shown.length(visit) == 1
        ? shown.inOrder(visit)[0]
        : shown.find(visit, item);
  }

  boolean isClicked(int showing) {
    return clicked.get(showing);
  }

  /** Returns whether the click counts: the first on a shown item does. */
  boolean click(int showing) {
    boolean counts = !isClicked(showing);
    clicked.set(showing);
    return counts;
  }

  /** The same for a click of some worth, which is none unless that is above 0. */
  boolean click(int showing, Meanings value, Row row, Column column) {
    boolean counts = (value.first() > 0 || value.second() > 0) && click(showing);
    if (counts && !value.equals(Meanings.of(1))) {
      valued.add(showing);
      values.add(value, row, column);
    }
    return counts;
  }

  /** A purchase comes no earlier than its visit. */
  void convert(int visit, int showing, double time, Purchases.Purchase purchase) {
    bought.add(new Bought(visit, showing, time, purchase));
  }

  /** Follows the last shown item, and returns the visits in order. */
  int[] settle() {
    order = clock.settle();
    return order;
  }

  /** Checks that there is a shelf, and tells how its positions and chances were understood. */
  void check(Source source, Sink sink) {
    if (shown.size() == 0) {
      throw source.failure(
          "no row is left; correct the rows, or name other columns, or none for one that can be spared");
    } else if (shown.shelfSize() > ShownItems.MOST_PLACES) {
      throw source.failure(
          "has positions from 0 to 1,000, and a shelf has 1,000 places; leave out the last");
    } else if (shown.countsFromZero()) {
      sink.note("a position is 0, so positions are read as counting from 0");
    }
    if (shown.hasChancesOfWholeShelves()) {
      sink.note(
          "most propensities are too small for the chance of one of these items at one place; if they are those of whole shelves, give another --propensity-column, or none");
    }
  }

  public Stream<String> items() {
    return shown.items().names();
  }

  /** Returns the tenant's configuration, by default of the size that the log showed. */
  public Configure.Builder configure(@Nullable Integer size) {
    return Configure.newBuilder()
        .setSize(Objects.requireNonNullElse(size, shown.shelfSize()))
        .setOrder(shown.isOrdered() ? "best" : null);
  }

  /**
   * Hands over each impression and then its clicks. A conversion comes as late as it was.
   *
   * @param clickValue what every click is worth, in place of the log's values
   */
  public void forEachEvent(
      Descriptions visitors, @Nullable Double clickValue, Consumer<Event> consumer) {
    var valueOf =
        new Int2DoubleOpenHashMap(
            valued.toIntArray(), Arrays.copyOf(values.settle(), valued.size()));
    IntToDoubleFunction value =
        showing -> isClicked(showing) ? valueOf.getOrDefault(showing, 1.0) : 0;
    // Made-up ids differ from file to file, or a second file's would be dropped as retries.
    int hash =
        IntStream.range(0, shown.size())
            .reduce(1, (sum, showing) -> 31 * sum + Double.hashCode(value.applyAsDouble(showing)));
    String prefix = Integer.toHexString(shown.hashWith(hash)) + "-";
    var idsToConvert = new Int2ObjectOpenHashMap<String>();
    bought.forEach(one -> idsToConvert.put(one.visit(), ""));
    bought.sort(Comparator.comparingDouble(this::due));
    double[] amounts = purchases.amounts();
    int next = 0;
    for (int i = 0; i < order.length; i++) {
      int visit = order[i];
      String own = ids.id(visit);
      String id = own.isEmpty() ? prefix + (i + 1) : own;
      idsToConvert.replace(visit, id);
      int[] showings = shown.inOrder(visit);
      Event impression = new Event();
      impression.setId(id);
      impression.setContext(visitors.ofVisit(visit));
      impression.setImpression(shown.impression(showings));
      consumer.accept(impression);
      for (int showing : showings) {
        if (isClicked(showing)) {
          Event click = new Event();
          double worth = clickValue == null ? value.applyAsDouble(showing) : clickValue;
          click.setClick(new Click(id, shown.item(showing), worth));
          consumer.accept(click);
        }
      }
      while (next < bought.size()
          && (i + 1 == order.length || due(bought.get(next)) < clock.ofVisit(order[i + 1]))) {
        Bought one = bought.get(next++);
        Event conversion = new Event();
        conversion.setId(
            Objects.requireNonNullElse(one.purchase().id(), prefix + "purchase-" + next));
        conversion.setConversion(
            new Conversion(
                idsToConvert.get(one.visit()),
                shown.item(one.showing()),
                amounts[one.purchase().amount()]));
        consumer.accept(conversion);
      }
    }
  }

  /** Sums up what was read and written, for a shelf of this size. */
  public String summary(int size) {
    return String.format(
        Locale.ROOT,
        "read %,d rows; wrote %,d impressions%s in %s, for %s shelf of %,d from %,d items",
        rows,
        order.length,
        bought.isEmpty()
            ? String.format(Locale.ROOT, " and %,d clicks", clicked.cardinality())
            : String.format(
                Locale.ROOT,
                ", %,d clicks and %,d conversions",
                clicked.cardinality(),
                bought.size()),
        clock.isTimed() ? "order of time" : "the file's order",
        shown.isOrdered() ? "an ordered" : "an unordered",
        size,
        shown.items().size());
  }

  private double due(Bought one) {
    return Math.max(one.time(), clock.ofVisit(one.visit()));
  }
}
