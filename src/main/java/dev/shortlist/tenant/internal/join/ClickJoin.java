package dev.shortlist.tenant.internal.join;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.codec.internal.Names;
import dev.shortlist.codec.internal.Words;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.reading.Step;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.Arrays;

/**
 * Joins clicks to the newest impressions. It counts impressions and not time, so a replay joins
 * alike. Ids are held as hashes: 64 bits for an impression, and 32 for an item within one.
 */
public final class ClickJoin {
  // A bound on memory where impressions are long.
  private static final int MOST_SHOWN_ITEMS = 1_000_000;

  private final Long2ObjectLinkedOpenHashMap<Shown> impressions =
      new Long2ObjectLinkedOpenHashMap<>(0);
  // Clicks that wait for their impression, in the order of each impression's first click.
  private final Long2ObjectLinkedOpenHashMap<Waiting> early = new Long2ObjectLinkedOpenHashMap<>(0);
  private long count;
  private int shownItems;
  private int waitingClicks;
  private int lost;

  /** Receives each click that counts, once. */
  public interface Listener {
    void clicked(Display display, int entry, double value, double earlier);
  }

  /** An impression, and which of its entries have been clicked. */
  private static final class Shown {
    // For each entry: its item's number, the hash of its id, and its place, or ~place once clicked.
    final int[] entries;
    double earned;

    Shown(int[] entries, double earned) {
      this.entries = entries;
      this.earned = earned;
    }

    int size() {
      return entries.length / 3;
    }

    int find(int itemHash) {
      for (int entry = 0; entry < size(); entry++) {
        if (entries[3 * entry + 1] == itemHash) {
          return entry;
        }
      }
      return -1;
    }

    /** Returns what a click earns, which is nothing if it is a repeat. */
    double click(int entry, double value, Listener listener) {
      if (entries[3 * entry + 2] < 0) {
        return 0;
      }
      entries[3 * entry + 2] = ~entries[3 * entry + 2];
      int[] items = new int[size()];
      int[] places = new int[size()];
      Arrays.setAll(items, i -> entries[3 * i]);
      Arrays.setAll(places, i -> Math.max(entries[3 * i + 2], ~entries[3 * i + 2]));
      listener.clicked(new Display(items, places), entry, value, earned);
      earned += value;
      return value;
    }
  }

  /**
   * The early clicks on one impression, by item, and how many impressions came before the first.
   */
  private record Waiting(long since, Int2DoubleLinkedOpenHashMap values) {}

  public boolean isUnused() {
    return count == 0 && early.isEmpty();
  }

  public boolean holds(long impression) {
    return impressions.containsKey(impression);
  }

  public int waitingClicks() {
    return waitingClicks;
  }

  /** Returns how many clicks have been given up since the last call. */
  public int takeLost() {
    int taken = lost;
    lost = 0;
    return taken;
  }

  /** Adds an impression, and returns what the clicks earn that came before it. */
  public double add(Step.Impression step, int[] items, Listener listener) {
    Names ids = step.items();
    int[] entries = new int[3 * items.length];
    for (int entry = 0; entry < items.length; entry++) {
      entries[3 * entry] = items[entry];
      entries[3 * entry + 1] = itemHash(ids.bytes(entry), ids.from(entry), ids.to(entry));
      entries[3 * entry + 2] = step.places()[entry];
    }
    long id = RecentIds.hash(step.id());
    Shown shown = new Shown(entries, 0);
    impressions.put(id, shown);
    shownItems += items.length;
    count++;
    Waiting waiting = early.remove(id);
    if (waiting != null) {
      waitingClicks -= waiting.values.size();
      for (Int2DoubleMap.Entry click : waiting.values.int2DoubleEntrySet()) {
        int entry = shown.find(click.getIntKey());
        if (entry < 0) {
          lost++;
        } else {
          shown.click(entry, click.getDoubleValue(), listener);
        }
      }
    }
    return shown.earned;
  }

  /**
   * Adds a click, and returns what it earns now. It is refused if its impression lacks its item.
   */
  public double add(Step.Click click, Listener listener) {
    long id = RecentIds.hash(click.impression());
    byte[] name = click.item().getBytes(UTF_8);
    int item = itemHash(name, 0, name.length);
    Shown shown = impressions.get(id);
    if (shown == null) {
      Waiting waiting =
          early.computeIfAbsent(id, key -> new Waiting(count, new Int2DoubleLinkedOpenHashMap(1)));
      if (!waiting.values.containsKey(item)) {
        waiting.values.put(item, click.value());
        waitingClicks++;
      }
      return 0;
    }
    int entry = shown.find(item);
    if (entry < 0) {
      throw new InvalidRecordException(
          "click.item",
          "is "
              + Text.quote(click.item())
              + ", which the impression "
              + Text.quote(click.impression())
              + " did not show; check both ids");
    }
    return shown.click(entry, click.value(), listener);
  }

  /** Keeps so many impressions, and so many early clicks, each for as many impressions. */
  public void trim(int most) {
    while (impressions.size() > most || shownItems > MOST_SHOWN_ITEMS) {
      shownItems -= impressions.removeFirst().size();
    }
    while (!early.isEmpty()
        && (waitingClicks > most || count - early.get(early.firstLongKey()).since >= most)) {
      int clicks = early.removeFirst().values.size();
      waitingClicks -= clicks;
      lost += clicks;
    }
  }

  /** Gives up all impressions and all waiting clicks. */
  public void clear() {
    trim(0);
    count = 0;
    impressions.trim();
    early.trim();
  }

  /**
   * Returns each shown item's id by its number, for {@link #renumber} once that catalogue is gone.
   */
  public Int2ObjectOpenHashMap<String> names(Ids catalogue) {
    Int2ObjectOpenHashMap<String> names = new Int2ObjectOpenHashMap<>();
    for (Shown shown : impressions.values()) {
      for (int i = 0; i < shown.entries.length; i += 3) {
        if (shown.entries[i] != Ids.ABSENT) {
          names.computeIfAbsent(shown.entries[i], catalogue::name);
        }
      }
    }
    return names;
  }

  public void renumber(Int2ObjectOpenHashMap<String> names, Ids catalogue) {
    for (Shown shown : impressions.values()) {
      for (int i = 0; i < shown.entries.length; i += 3) {
        shown.entries[i] =
            shown.entries[i] == Ids.ABSENT
                ? Ids.ABSENT
                : catalogue.find(names.get(shown.entries[i]));
      }
    }
  }

  public void write(StateWriter out) {
    out.writeLong(count);
    out.writeInt(impressions.size());
    impressions.forEach(
        (id, shown) -> {
          out.writeLong(id);
          out.writeInts(shown.entries);
          out.writeDouble(shown.earned);
        });
    early.forEach(
        (id, waiting) -> {
          out.writeLong(id);
          out.writeLong(waiting.since);
          out.writeInts(waiting.values.keySet().toIntArray());
          out.writeDoubles(waiting.values.values().toDoubleArray(), waiting.values.size());
        });
  }

  public void read(StateReader in) {
    count = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      long id = in.readLong();
      Shown shown = new Shown(in.readInts(), in.readDouble());
      impressions.put(id, shown);
      shownItems += shown.size();
    }
    while (in.hasMore()) {
      long id = in.readLong();
      Waiting waiting =
          new Waiting(
              in.readLong(), new Int2DoubleLinkedOpenHashMap(in.readInts(), in.readDoubles()));
      early.put(id, waiting);
      waitingClicks += waiting.values.size();
    }
  }

  public long heapBytes() {
    return 250 + 88L * impressions.size() + 12L * shownItems + 280L * waitingClicks;
  }

  private static int itemHash(byte[] bytes, int from, int to) {
    return (int) Words.hash(0, bytes, from, to);
  }
}
