package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;

/** What has happened to each item while it was shown. Only those that were take room. */
public final class Evidence {
  private final Int2ObjectOpenHashMap<Row> rows = new Int2ObjectOpenHashMap<>(0);

  /** One item's totals. */
  public static final class Row {
    private static final Row NONE = new Row();

    private long views;
    private long clicks;
    private double earned;

    public long views() {
      return views;
    }

    public long clicks() {
      return clicks;
    }

    public double earned() {
      return earned;
    }
  }

  public Row of(int item) {
    return rows.getOrDefault(item, Row.NONE);
  }

  public boolean has(int item) {
    return rows.containsKey(item);
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public void add(int item, long views, long clicks, double earned) {
    Row row = rows.computeIfAbsent(item, unused -> new Row());
    row.views += views;
    row.clicks += clicks;
    row.earned += earned;
  }

  void inherit(Evidence former, int[] formerNumbers) {
    for (int item = 0; item < formerNumbers.length && !former.isEmpty(); item++) {
      Row row = former.rows.get(formerNumbers[item]);
      if (row != null) {
        add(item, row.views, row.clicks, row.earned);
      }
    }
  }

  public void write(StateWriter out) {
    int[] items = rows.keySet().toIntArray();
    IntArrays.unstableSort(items);
    out.writeInts(items);
    for (int item : items) {
      write(of(item), out);
    }
  }

  public void read(StateReader in) {
    for (int item : in.readInts()) {
      read(item, in);
    }
  }

  void writeItem(int item, StateWriter out) {
    out.writeBoolean(has(item));
    if (has(item)) {
      write(of(item), out);
    }
  }

  void readItem(int item, StateReader in) {
    if (in.readBoolean()) {
      rows.remove(item);
      read(item, in);
    }
  }

  long heapBytes() {
    return 100 + 56L * rows.size();
  }

  private static void write(Row row, StateWriter out) {
    out.writeLong(row.views);
    out.writeLong(row.clicks);
    out.writeDouble(row.earned);
  }

  private void read(int item, StateReader in) {
    add(item, in.readLong(), in.readLong(), in.readDouble());
  }
}
