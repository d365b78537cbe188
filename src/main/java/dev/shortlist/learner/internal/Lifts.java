package dev.shortlist.learner.internal;

import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongMaps;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * How many times more, or less, visitors with some label get from an item than others do.
 *
 * <p>Each label of a context has a row, with a <em>cell</em> for each item that it has met and for
 * each of those items' own labels. A cell holds what was got, and what would have been expected
 * without it. Its lift is their ratio once a <em>strength</em> is added to both: the mean of a
 * Poisson rate under a Gamma prior. A visitor's lift is the product of all cells that apply.
 *
 * <p>The {@link Strengths} are fitted for each name, so one that tells nothing gets lifts of 1.
 */
public final class Lifts {
  /** A label that a learner may add to every context. Its cells are then the items' own rates. */
  public static final long EVERYBODY = 0;

  // The bound on memory, at some 40 bytes a cell. A row costs as much as a few cells.
  private static final int MOST_CELLS = 200_000;
  private static final int CELLS_PER_ROW = 6;

  // Only so many of an item's labels get cells, since each multiplies the work.
  private static final int MOST_TRAITS = 8;

  // A cell remembers so many clicks, got or expected. More would follow a change of taste later.
  private static final double REMEMBERED = 300;

  // A fit reads every cell, and so waits for so many updates a cell.
  private static final int UPDATES_PER_FIT = 4;

  // Each row's first items are those that earned last. A ranking looks at so many of them, from all
  // rows together.
  private static final int LIKED = 128;

  private static final double LARGEST_UNIT = 1e15;

  private final Long2ObjectLinkedOpenHashMap<Row> rows = new Long2ObjectLinkedOpenHashMap<>(0);
  private final Strengths strengths = new Strengths();
  private IntFunction<Context> traits = item -> Context.NONE;

  // Fading touches no cell: new amounts weigh more instead.
  private double unit = 1;
  private int cells;
  private long updates;

  // What a copy lacks: the cells with these keys in these rows. Null if it lacks all, or there is
  // none.
  private @Nullable LongLinkedOpenHashSet changedRows;
  private final IntOpenHashSet changedKeys = new IntOpenHashSet(0);

  /**
   * A label's cells. A key is an item, or below 0 for an item's label, and a cell is two floats:
   * what was got, above what was expected.
   */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Row extends Int2LongLinkedOpenHashMap {
    // What all items have got.
    double got;

    Row() {
      super(4);
    }
  }

  /** Takes the source of the items' own labels. */
  public void describe(IntFunction<Context> traits) {
    this.traits = traits;
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  /** Returns whether an item has a cell for {@link #EVERYBODY}. */
  public boolean hasMet(int item) {
    Row row = rows.get(EVERYBODY);
    return row != null && row.containsKey(item);
  }

  /**
   * Returns the rows of those labels that have been met. It changes nothing, so any thread may call
   * it.
   */
  public Visitor find(Context context) {
    return new Visitor(context, false);
  }

  /** Returns the rows of all labels, to learn from a visit. It is valid until the next call. */
  public Visitor open(Context context) {
    if (weight() >= MOST_CELLS - MOST_CELLS / 20) {
      forget();
    }
    if (updates > (long) UPDATES_PER_FIT * cells) {
      strengths.fit(this::forEach);
      updates = 0;
    }
    return new Visitor(context, true);
  }

  /** Multiplies all that is known by a share. */
  public void fade(double kept) {
    unit = isEmpty() ? 1 : unit / kept;
    if (unit > LARGEST_UNIT) {
      for (Row row : rows.values()) {
        row.got /= unit;
        row.int2LongEntrySet()
            .forEach(cell -> cell.setValue(scaled(cell.getLongValue(), 1 / unit)));
      }
      unit = 1;
      changedRows = null;
    }
  }

  /** The rows of one context. */
  public final class Visitor {
    private final long[] labels;
    private final Row[] own;
    private final double[] itemStrengths;
    private final int[] keys = new int[1 + MOST_TRAITS];
    private int count;
    private int keyCount;
    private double variance;
    private double neglect;

    private Visitor(Context context, boolean opens) {
      labels = new long[context.labels().length];
      own = new Row[labels.length];
      itemStrengths = new double[labels.length];
      for (long label : context.labels()) {
        Row row = opens ? row(label) : rows.get(label);
        if (row != null) {
          labels[count] = label;
          own[count] = row;
          itemStrengths[count++] = unit * strengths.of(Strengths.kind(label, 0));
        }
        if (opens && changedRows != null) {
          changedRows.add(label);
        }
      }
    }

    /** Returns a number that tells its known labels from others, and is 0 for none. */
    public long hash() {
      return Arrays.stream(labels).sum();
    }

    /**
     * Lists the items that have lately earned from such visitors, for a shelf with so many places.
     */
    public void liked(int places, IntConsumer items) {
      for (int i = 0; i < count; i++) {
        boolean isEverybody = labels[i] == EVERYBODY;
        int left =
            isEverybody
                ? LIKED + 2 * places
                : tells(itemStrengths[i]) ? Math.min(LIKED / 4, LIKED / count + 1) : 0;
        for (var first = Int2LongMaps.fastIterator(own[i]); left > 0 && first.hasNext(); left--) {
          Int2LongMap.Entry cell = first.next();
          if (cell.getIntKey() >= 0
              && (isEverybody || got(cell.getLongValue()) >= expected(cell.getLongValue()))) {
            items.accept(cell.getIntKey());
          }
        }
      }
    }

    public double lift(int item) {
      double lift = 1;
      variance = 0;
      neglect = 0;
      select(item);
      for (int i = 0; i < count; i++) {
        for (int k = 0; k < keyCount; k++) {
          double strength = strength(i, k);
          if (tells(strength)) {
            long cell = own[i].get(keys[k]);
            double got = got(cell) + strength;
            double each = 1 / got;
            lift *= got / (expected(cell) + strength);
            variance += unit * each;
            neglect += unit * each * Vectors.roughLog(1 + own[i].got * each);
          }
        }
      }
      return Math.max(1e-9, Math.min(1e9, lift));
    }

    /** Returns the variance of the last {@link #lift}, over its square. */
    public double variance() {
      return variance;
    }

    /**
     * Returns the same, with each cell's part weighed by the logarithm of how much more its row has
     * got. So no item is written off for a kind of visitor that keeps coming.
     */
    public double neglect() {
      return neglect;
    }

    /**
     * Counts what an item was expected to earn, its lift included, and what it did. What one huge
     * visit has no room for is left out.
     */
    public void add(int item, double expected, double got) {
      select(weight() < MOST_CELLS ? item : Reward.UNKNOWN);
      for (int i = 0; i < count; i++) {
        int before = own[i].size();
        for (int k = 0; k < keyCount; k++) {
          long cell = own[i].get(keys[k]);
          double strength = strength(i, k);
          double without =
              tells(strength)
                  ? expected * (expected(cell) + strength) / (got(cell) + strength)
                  : expected;
          cell = cell(got(cell) + unit * got, expected(cell) + unit * without);
          double most = Math.max(got(cell), expected(cell)) / (unit * REMEMBERED);
          own[i].put(keys[k], most > 1 ? scaled(cell, 1 / most) : cell);
        }
        if (got > 0 && keyCount > 0) {
          own[i].got += unit * got;
          own[i].getAndMoveToFirst(item);
        }
        cells += own[i].size() - before;
      }
      updates += (long) count * keyCount;
      for (int k = 0; k < keyCount && changedRows != null; k++) {
        changedKeys.add(keys[k]);
      }
    }

    private boolean tells(double strength) {
      return strength < unit * Strengths.MOST_STRENGTH;
    }

    private double strength(int row, int key) {
      return key == 0
          ? itemStrengths[row]
          : unit * strengths.of(Strengths.kind(labels[row], keys[key]));
    }

    private void select(int item) {
      keyCount = 0;
      if (item != Reward.UNKNOWN && count > 0) {
        keys[keyCount++] = item;

        long[] described = traits.apply(item).labels();
        for (int i = 0; i < Math.min(MOST_TRAITS, described.length); i++) {
          // Six bits of the name, and 25 of the label.
          keys[keyCount++] =
              Integer.MIN_VALUE | Context.nameOf(described[i]) << 25 | ((int) described[i] >>> 7);
        }
      }
    }
  }

  /** Takes over another's cells, given each item's number there. */
  public void inherit(Lifts former, int[] formerNumbers) {
    if (former.isEmpty()) {
      return;
    }
    int[] newNumbers =
        Vectors.newNumbers(formerNumbers, 1 + Arrays.stream(formerNumbers).max().orElse(0));
    unit = former.unit;
    updates = former.updates;
    strengths.copy(former.strengths);
    former.rows.forEach(
        (label, row) ->
            row.forEach(
                (key, cell) -> {
                  if (key < 0 || (key < newNumbers.length && newNumbers[key] != Reward.UNKNOWN)) {
                    row(label).got = row.got;
                    row(label).put(key < 0 ? key : newNumbers[key], (long) cell);
                    cells++;
                  }
                }));
  }

  public void write(StateWriter out) {
    write(rows.keySet(), key -> true, out);
  }

  /**
   * Writes what {@link #readPatch} needs to bring a copy up to date: all, or what has changed since
   * the last call.
   */
  public void writePatch(boolean whole, StateWriter out) {
    LongSet changed = whole ? null : changedRows;
    out.writeBoolean(changed == null);
    if (changed == null) {
      write(out);
    } else {
      write(changed, changedKeys::contains, out);
    }
    changedRows = new LongLinkedOpenHashSet();
    changedKeys.clear();
    changedKeys.trim(256);
  }

  public void readPatch(StateReader in) {
    if (in.readBoolean()) {
      rows.clear();
      cells = 0;
    }
    read(in);
  }

  public void read(StateReader in) {
    unit = in.readDouble();
    updates = in.readLong();
    strengths.read(in);
    for (int left = in.readInt(); left > 0; left--) {
      Row row = row(in.readLong());
      row.got = in.readDouble();
      cells -= row.size();
      int[] keys = in.readInts();
      long[] values = in.readLongs();
      for (int i = keys.length - 1; i >= 0; i--) {
        row.putAndMoveToFirst(keys[i], values[i]);
      }
      cells += row.size();
    }
  }

  public long heapBytes() {
    return 400 + 40L * weight();
  }

  private void write(LongSet labels, IntPredicate isWanted, StateWriter out) {
    out.writeDouble(unit);
    out.writeLong(updates);
    strengths.write(out);
    out.writeInt(labels.size());
    IntArrayList keys = new IntArrayList();
    LongArrayList values = new LongArrayList();
    for (long label : labels.toLongArray()) {
      keys.clear();
      values.clear();
      for (Int2LongMap.Entry cell : Int2LongMaps.fastIterable(rows.get(label))) {
        if (isWanted.test(cell.getIntKey())) {
          keys.add(cell.getIntKey());
          values.add(cell.getLongValue());
        }
      }
      out.writeLong(label);
      out.writeDouble(rows.get(label).got);
      out.writeInts(keys.elements(), keys.size());
      out.writeLongs(values.elements(), values.size());
    }
  }

  private Row row(long label) {
    return rows.computeIfAbsent(label, unused -> new Row());
  }

  private int weight() {
    return cells + CELLS_PER_ROW * rows.size();
  }

  /** Drops the cells that say least, until a quarter of the room is free. */
  private void forget() {
    while (weight() > MOST_CELLS - MOST_CELLS / 4) {
      DoubleArrayList all = new DoubleArrayList(cells);
      forEach((kind, key, got, expected) -> all.add((got + expected) / strengths.of(kind)));
      all.unstableSort(null);
      int[] left = {cells / 4 + 1};
      double bar = all.isEmpty() ? 0 : all.getDouble(left[0] - 1);
      left[0] -= all.indexOf(bar);
      forEach(
          (kind, key, got, expected) -> {
            double says = (got + expected) / strengths.of(kind);
            return says > bar || (says == bar && left[0]-- <= 0);
          });
      rows.values().removeIf(Row::isEmpty);
    }
    rows.values().forEach(Row::trim);
    changedRows = null;
  }

  private void forEach(Strengths.CellTest test) {
    rows.forEach(
        (label, row) -> {
          for (var each = Int2LongMaps.fastIterator(row); each.hasNext(); ) {
            Int2LongMap.Entry cell = each.next();
            if (!test.keeps(
                Strengths.kind(label, cell.getIntKey()),
                cell.getIntKey(),
                got(cell.getLongValue()) / unit,
                expected(cell.getLongValue()) / unit)) {
              each.remove();
              cells--;
            }
          }
        });
  }

  private static double got(long cell) {
    return Float.intBitsToFloat((int) (cell >>> Integer.SIZE));
  }

  private static double expected(long cell) {
    return Float.intBitsToFloat((int) cell);
  }

  private static long cell(double got, double expected) {
    return (long) Float.floatToRawIntBits((float) got) << Integer.SIZE
        | Float.floatToRawIntBits((float) expected);
  }

  private static long scaled(long cell, double factor) {
    return cell(factor * got(cell), factor * expected(cell));
  }
}
