package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.internal.InTransit;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A row for each item that has mattered: its score in each {@link Memory}, and a few flags. They
 * lie side by side, so an event reads one place in memory for each item. An item with no row costs
 * four bytes, and reads as all zeros.
 */
final class ScoreTable {
  private static final int WIDTH = Memory.COUNT + 1;
  // The last column holds the item above its flags.
  private static final int FLAGS = Memory.COUNT;
  // Rows are held in pages, since G1 finds no room for one large array long before the heap is
  // full.
  private static final int PAGE_BITS = 12;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;

  final InTransit inTransit = new InTransit();
  private final boolean isLate;
  private int[] rowOf = new int[0];
  private long[][] pages = {new long[WIDTH]};
  // Row 0 stays zero, and stands for every item without a row.
  private int rows = 1;

  /** Starts empty. If sets reach the visitors late, it notes their changes. */
  ScoreTable(boolean isLate) {
    this.isLate = isLate;
  }

  /** Returns how many items have a row. */
  int size() {
    return rows - 1;
  }

  /** Returns the items that have a row. */
  IntStream items() {
    return IntStream.range(1, rows).map(this::itemAt);
  }

  /** Returns an item's row for reading. */
  int find(int item) {
    return item >= 0 && item < rowOf.length ? rowOf[item] : 0;
  }

  /** Returns an item's row for writing, which is made if there is none. */
  int open(int item) {
    int row = find(item);
    return row != 0 ? row : append(item);
  }

  private int append(int item) {
    if (item >= rowOf.length) {
      rowOf = Arrays.copyOf(rowOf, item + item / 8 + 8);
    }
    int page = rows / PAGE_ROWS;
    int inPage = rows % PAGE_ROWS;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, page + 1);
      pages[page] = new long[0];
    }
    if (pages[page].length == inPage * WIDTH) {
      pages[page] =
          Arrays.copyOf(pages[page], WIDTH * Math.min(PAGE_ROWS, inPage + inPage / 4 + 8));
    }
    // A dropped row may have left its scores here.
    for (int memory = 0; memory < Memory.COUNT; memory++) {
      set(rows, memory, 0);
    }
    set(rows, FLAGS, (long) item << Integer.SIZE);
    rowOf[item] = rows;
    return rows++;
  }

  /**
   * Opens each item's row, or gives 0 for an unknown item. All rows are looked up first, so that
   * the processor can wait for their cache misses together.
   */
  int[] open(int[] items) {
    int[] found = new int[items.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = find(items[i]);
    }
    for (int i = 0; i < found.length; i++) {
      if (found[i] == 0 && items[i] >= 0) {
        found[i] = open(items[i]);
      }
    }
    return found;
  }

  int[] flags(int[] wanted) {
    int[] flags = new int[wanted.length];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = flags(wanted[i]);
    }
    return flags;
  }

  long get(int row, int memory) {
    return page(row)[start(row) + memory];
  }

  void set(int row, int memory, long score) {
    page(row)[start(row) + memory] = score;
  }

  int flags(int row) {
    return (int) get(row, FLAGS);
  }

  boolean has(int item, int flag) {
    return (flags(find(item)) & flag) != 0;
  }

  /** Returns these items' flags as the visitors see them, given today's. */
  int[] arrived(int[] items, int[] flags) {
    if (inTransit.isEmpty()) {
      return flags;
    }
    int[] arrived = new int[flags.length];
    Arrays.setAll(arrived, i -> flags[i] ^ inTransit.flipped(items[i]));
    return arrived;
  }

  /** Notes that an item has come to or gone from the set with this flag. */
  void hold(int item, int flag, boolean held) {
    mark(item, flag, held);
    if (isLate) {
      inTransit.add(item, flag);
    }
  }

  void mark(int item, int flag, boolean on) {
    int row = open(item);
    set(row, FLAGS, on ? get(row, FLAGS) | flag : get(row, FLAGS) & ~(long) flag);
  }

  /** Gives an item the scores that another table has for another item, but none of its flags. */
  void copy(int item, ScoreTable from, int formerItem) {
    int formerRow = from.find(formerItem);
    for (int memory = 0; memory < Memory.COUNT && formerRow != 0; memory++) {
      set(open(item), memory, from.get(formerRow, memory));
    }
  }

  /**
   * Drops about so many rows that have no flag, those of the least worth first. The last rows fill
   * the gaps.
   */
  void dropLowest(int count, IntToDoubleFunction worth) {
    double[] worths = new double[rows];
    for (int row = 1; row < rows; row++) {
      worths[row] = flags(row) == 0 ? worth.applyAsDouble(row) : Double.POSITIVE_INFINITY;
    }
    // A sample finds the cut at a fraction of a sort's cost.
    int step = 1 + rows / 128;
    double[] sample = new double[size() / step];
    Arrays.setAll(sample, i -> worths[1 + i * step]);
    Arrays.sort(sample);
    double cut = Math.min(Double.MAX_VALUE, sample[Math.min(sample.length - 1, count / step)]);
    for (int row = rows - 1, left = count + count / 8; row > 0 && left > 0; row--) {
      if (worths[row] <= cut) {
        left--;
        rows--;
        rowOf[itemAt(rows)] = row;
        rowOf[itemAt(row)] = 0;
        System.arraycopy(page(rows), start(rows), page(row), start(row), WIDTH);
      }
    }
    pages = Arrays.copyOf(pages, (rows + PAGE_ROWS - 1) / PAGE_ROWS);
  }

  private long[] page(int row) {
    return pages[row >> PAGE_BITS];
  }

  private static int start(int row) {
    return (row & (PAGE_ROWS - 1)) * WIDTH;
  }

  private int itemAt(int row) {
    return (int) (get(row, FLAGS) >>> Integer.SIZE);
  }

  /** Writes the rows as they lie. Flags are for their owners to set again. */
  void write(StateWriter out) {
    out.writeInt(rows);
    for (int page = 0; page < pages.length; page++) {
      out.writeLongs(pages[page], WIDTH * Math.min(PAGE_ROWS, rows - page * PAGE_ROWS));
    }
  }

  void read(StateReader in) {
    rows = in.readInt();
    pages = new long[(rows + PAGE_ROWS - 1) / PAGE_ROWS][];
    Arrays.setAll(pages, page -> in.readLongs());
    rowOf = new int[items().max().orElse(0) + 1];
    for (int row = 1; row < rows; row++) {
      rowOf[itemAt(row)] = row;
      set(row, FLAGS, (long) itemAt(row) << Integer.SIZE);
    }
  }

  long heapBytes() {
    return 64
        + inTransit.heapBytes()
        + 4L * rowOf.length
        + 8L * ((pages.length - 1L) * PAGE_ROWS * WIDTH + pages[pages.length - 1].length);
  }
}
