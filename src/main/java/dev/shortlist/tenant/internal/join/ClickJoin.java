package dev.shortlist.tenant.internal.join;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.codec.internal.Names;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.LongQueue;
import dev.shortlist.learner.internal.Responses;
import dev.shortlist.random.Coins;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.Loss;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.reading.Step;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Joins clicks to the newest impressions, and hands them on to the {@link ConversionJoin}. It
 * counts impressions and not time, so a replay joins alike. Ids are held as hashes: 64 bits for an
 * impression, and 32 for an item within one.
 */
public final class ClickJoin {
  // A bound on memory where impressions are long. A context's label counts as an item.
  private static final int MOST_SHOWN_ITEMS = 1_000_000;

  private final Losses losses;
  private final Takings takings;
  private final Long2ObjectOpenHashMap<Shown> impressions = new Long2ObjectOpenHashMap<>(0);
  // Their ids, oldest first.
  private final LongQueue order = new LongQueue();
  private Ripening ripening = new Ripening(0);
  private final Expired expired = new Expired();
  // The clicks that wait for their impression, by item.
  private final Waiting early;
  private final ConversionJoin conversions;
  private long count;
  private int shownItems;

  /**
   * An impression.
   *
   * @param number how many came before it
   * @param entries three ints for each: its item's number, the hash of its id, and its place, or
   *     ~place once it is clicked
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  private record Shown(long number, int[] entries, Context context) {
    /** Returns what it takes of the bound on memory. */
    int weight() {
      return size() + context.labels().length;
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

    boolean isClicked(int entry) {
      return entries[3 * entry + 2] < 0;
    }

    Display display() {
      int[] items = new int[size()];
      int[] places = new int[size()];
      for (int i = 0; i < items.length; i++) {
        items[i] = entries[3 * i];
        places[i] = Math.max(entries[3 * i + 2], ~entries[3 * i + 2]);
      }
      return new Display(items, places, context);
    }
  }

  public ClickJoin(Losses losses, Takings takings) {
    this.takings = takings;
    this.losses = losses;
    early = new Waiting(losses, Loss.LATE_CLICK, Loss.UNMATCHED_CLICK);
    conversions = new ConversionJoin(losses, takings);
  }

  public boolean isUnused() {
    return count == 0 && early.isEmpty() && conversions.isUnused();
  }

  /** Returns whether an impression with this hash of its id can still get clicks. */
  public boolean hasImpression(long id) {
    return impressions.containsKey(id);
  }

  /** Returns whether a conversion with this hash of its id has come before. */
  public boolean hasConversion(long id) {
    return conversions.hasHad(id);
  }

  /** Returns what is lost if no further event comes. */
  public Map<Loss, Integer> waiting() {
    Losses waiting = new Losses();
    waiting.add(Loss.UNMATCHED_CLICK, early.uncounted());
    waiting.add(Loss.UNMATCHED_CONVERSION, conversions.waiting());
    return waiting.take();
  }

  /** Adds an impression, and returns what the clicks and conversions earn that came before it. */
  public double add(Step.Impression step, int[] items, Responses listener) {
    int[] entries = new int[3 * items.length];
    for (int entry = 0; entry < items.length; entry++) {
      entries[3 * entry] = items[entry];
      entries[3 * entry + 1] = (int) step.items().lastingHash(entry);
      entries[3 * entry + 2] = step.places()[entry];
    }
    long id = RecentIds.hash(step.id());
    Shown shown = hold(id, count++, entries, step.context());
    double earned = 0;
    for (Int2DoubleMap.Entry click : early.take(id).int2DoubleEntrySet()) {
      int entry = shown.find(click.getIntKey());
      if (entry < 0) {
        losses.add(Loss.UNMATCHED_CLICK, 1);
      } else {
        earned += click(id, shown, entry, click.getDoubleValue(), listener);
      }
    }
    return earned;
  }

  /**
   * Adds a click or a conversion, and returns what it earns now. It is refused if its impression
   * lacks its item.
   */
  public double add(Step.Response step, Responses listener) {
    long id = RecentIds.hash(step.impression());
    int item = (int) Names.lastingHash(step.item());
    Shown shown = impressions.get(id);
    int entry = shown == null ? -1 : shown.find(item);
    if (shown != null && entry < 0) {
      throw new InvalidRecordException(
          step.field() + ".item",
          "is "
              + Text.quote(step.item())
              + ", which the impression "
              + Text.quote(step.impression())
              + " did not show; check both ids");
    }
    if (step instanceof Step.Conversion given) {
      return conversions.add(
          RecentIds.hash(given.id()), hashOfClick(id, item), step.value(), count, listener);
    }
    boolean isRepeat =
        shown == null
            ? !early.add(id, item, step.value(), count, expired.contains(id))
            : shown.isClicked(entry);
    losses.add(Loss.REPEATED_CLICK, isRepeat ? 1 : 0);
    return shown == null || isRepeat ? 0 : click(id, shown, entry, step.value(), listener);
  }

  /** Ends an event: tells of what has ripened, and lets go of what is too old. */
  public void moveOn(int awaitClicks, int awaitConversions, Responses listener) {
    if (isUnused()) {
      return;
    }
    ripen(0, listener);
    while (order.size() > awaitClicks || shownItems > MOST_SHOWN_ITEMS) {
      ripen(count - order.size() + 1, listener);
      long id = order.removeFirst();
      expired.add(id, awaitClicks);
      shownItems -= impressions.remove(id).weight();
    }
    early.trim(awaitClicks, count);
    conversions.moveOn(awaitConversions, awaitClicks, count, listener);
  }

  /** Follows a new catalogue, given each item's new number or {@link Ids#ABSENT}. */
  public void renumber(int[] newNumbers) {
    IntUnaryOperator renumbered = item -> item == Ids.ABSENT ? item : newNumbers[item];
    for (Shown shown : impressions.values()) {
      int[] entries = shown.entries;
      for (int i = 0; i < entries.length; i += 3) {
        entries[i] = renumbered.applyAsInt(entries[i]);
      }
    }
    conversions.renumber(renumbered);
  }

  public void write(StateWriter out) {
    out.writeLong(count);
    out.writeInt(impressions.size());
    for (int i = 0; i < order.size(); i++) {
      out.writeLong(order.get(i));
      out.writeInts(impressions.get(order.get(i)).entries);
      out.writeLongs(impressions.get(order.get(i)).context.labels());
    }
    ripening.write(out);
    early.write(out);
    expired.write(out);
    conversions.write(out);
  }

  public void read(StateReader in) {
    count = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      hold(in.readLong(), count - left, in.readInts(), Context.of(in.readLongs()));
    }
    ripening.read(in);
    early.read(in);
    expired.read(in);
    conversions.read(in);
  }

  /**
   * Reads the join of release 0.2.0. The clicks on its impressions can get conversions from now on.
   */
  public void readVersion1(StateReader in, Responses listener) {
    count = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      long id = in.readLong();
      int[] entries = hold(id, count - left, in.readInts(), Context.NONE).entries;
      // What it had earned.
      in.readDouble();
      for (int i = 0; i < entries.length; i += 3) {
        if (entries[i + 2] < 0) {
          conversions.clicked(
              hashOfClick(id, entries[i + 1]),
              entries[i],
              Context.NONE,
              count - left + 1,
              listener);
        }
      }
    }
    ripening = new Ripening(count);
    while (in.hasMore()) {
      early.readParty(false, in);
    }
  }

  public long heapBytes() {
    return 150
        + 88L * impressions.size()
        + 12L * shownItems
        + early.heapBytes()
        + expired.heapBytes()
        + conversions.heapBytes();
  }

  private Shown hold(long id, long number, int[] entries, Context context) {
    Shown shown = new Shown(number, entries, context);
    impressions.put(id, shown);
    order.add(id);
    shownItems += shown.weight();
    return shown;
  }

  private void ripen(long kept, Responses listener) {
    ripening.advance(
        kept,
        count,
        this::age,
        number ->
            listener.ripened(impressions.get(order.get(order.size() - 1 - age(number))).display()));
  }

  /** Returns how many impressions have come since the one with this number. */
  private int age(long number) {
    return (int) (count - 1 - number);
  }

  private double click(long impression, Shown shown, int entry, double value, Responses listener) {
    int earlier = 0;
    for (int other = 0; other < shown.size(); other++) {
      earlier += shown.isClicked(other) ? 1 : 0;
    }
    int[] entries = shown.entries;
    entries[3 * entry + 2] = ~entries[3 * entry + 2];
    ripening.answeredAfter(age(shown.number));
    listener.clicked(shown.display(), entry, value, earlier);
    long click = hashOfClick(impression, entries[3 * entry + 1]);
    takings.clicked(impression, click, entries[3 * entry], value);
    return value + conversions.clicked(click, entries[3 * entry], shown.context, count, listener);
  }

  private static long hashOfClick(long impression, int itemHash) {
    return Coins.mix(impression + itemHash);
  }
}
