package dev.shortlist.tenant.internal.join;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.LongQueue;
import dev.shortlist.learner.internal.Responses;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.Loss;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Joins conversions to the newest clicks. A click is known by a hash of its impression and its
 * item, and time is the number of impressions so far.
 */
final class ConversionJoin {
  // A bound on memory. Past it the oldest clicks lose their contexts.
  private static final int MOST_LABELS = 1_000_000;

  // Two longs for each click, oldest first: its hash, and its time above its item's number.
  private final LongQueue clicks = new LongQueue();
  // Clicks are numbered in their order. This is the oldest's, and the map has the low half of each.
  private long first;
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap(0);
  private final Expired expired = new Expired();

  // By number, for the clicks that have one.
  private final Long2ObjectLinkedOpenHashMap<Context> contexts =
      new Long2ObjectLinkedOpenHashMap<>(0);
  private int labels;
  // From the first click that converted, which is the origin.
  private @Nullable Ripening ripening;
  private long origin;
  // The conversions that wait for their click, by their own ids.
  private final Waiting early;
  // A shop may send a purchase again days later, so its id is kept for as long as its click can be.
  private final LongLinkedOpenHashSet ids = new LongLinkedOpenHashSet(0);

  private final Takings takings;

  ConversionJoin(Losses losses, Takings takings) {
    this.takings = takings;
    early = new Waiting(losses, Loss.LATE_CONVERSION, Loss.UNMATCHED_CONVERSION);
  }

  boolean hasHad(long id) {
    return ids.contains(id);
  }

  int waiting() {
    return early.uncounted();
  }

  /** Adds a click, and returns what the conversions earn that came before it. */
  double clicked(long click, int item, Context context, long now, Responses listener) {
    keep(end(), context);
    numbers.put(click, (int) end());
    clicks.add(click);
    clicks.add(now << Integer.SIZE | Integer.toUnsignedLong(item));
    double earned = 0;
    for (double value : early.take(click).values()) {
      earned += convert(end() - 1, value, now, listener);
    }
    return earned;
  }

  /** Adds a conversion, and returns what it earns now. */
  double add(long id, long click, double value, long now, Responses listener) {
    ids.add(id);
    if (numbers.containsKey(click)) {
      return convert(first + (numbers.get(click) - (int) first), value, now, listener);
    }
    early.add(click, (int) id, value, now, expired.contains(click));
    return 0;
  }

  /**
   * Tells of the clicks that have ripened, and keeps so many. A conversion waits for its click as
   * long as a click for its impression.
   */
  void moveOn(int mostClicks, int mostWaiting, long now, Responses listener) {
    if (ripening != null) {
      ripening.advance(
          end() - mostClicks,
          end(),
          click -> age(click, now),
          click -> listener.ripened(item(click), contexts.getOrDefault(click, Context.NONE)));
    }
    for (; end() - first > mostClicks; first++) {
      long click = clicks.removeFirst();
      clicks.removeFirst();
      numbers.remove(click, (int) first);
      expired.add(click, mostClicks);
    }
    while (labels > MOST_LABELS || (labels > 0 && contexts.firstLongKey() < first)) {
      labels -= contexts.removeFirst().labels().length;
    }
    early.trim(mostWaiting, now);
    // A click may lead to several purchases.
    while (ids.size() > 2L * mostClicks) {
      ids.removeFirstLong();
    }
  }

  void renumber(IntUnaryOperator newNumber) {
    for (int i = 1; i < clicks.size(); i += 2) {
      long before = clicks.get(i);
      clicks.set(
          i,
          before >>> Integer.SIZE << Integer.SIZE
              | Integer.toUnsignedLong(newNumber.applyAsInt((int) before)));
    }
  }

  boolean isUnused() {
    return end() == 0 && ids.isEmpty() && early.isEmpty();
  }

  void write(StateWriter out) {
    out.writeLong(first);
    clicks.write(out);
    out.writeLongs(ids.toLongArray());
    expired.write(out);
    early.write(out);
    out.writeLongs(contexts.keySet().toLongArray());
    contexts.values().forEach(context -> out.writeLongs(context.labels()));
    if (ripening != null) {
      out.writeLong(origin);
      ripening.write(out);
    }
  }

  void read(StateReader in) {
    first = in.readLong();
    clicks.read(in);
    numbers.ensureCapacity(clicks.size() / 2);
    for (int i = 0; i < clicks.size() / 2; i++) {
      numbers.put(clicks.get(2 * i), (int) first + i);
    }
    ids.addAll(LongArrayList.wrap(in.readLongs()));
    expired.read(in);
    early.read(in);
    for (long click : in.readLongs()) {
      keep(click, Context.of(in.readLongs()));
    }
    if (in.hasMore()) {
      origin = in.readLong();
      ripening = new Ripening(origin);
      ripening.read(in);
    }
  }

  long heapBytes() {
    return 400
        + clicks.heapBytes()
        + 28L * numbers.size()
        + 36L * ids.size()
        + 70L * contexts.size()
        + 8L * labels
        + expired.heapBytes()
        + early.heapBytes();
  }

  private double convert(long click, double value, long now, Responses listener) {
    if (ripening == null) {
      origin = click;
      ripening = new Ripening(origin);
    }
    ripening.answeredAfter(age(click, now));
    takings.converted(clicks.get(2 * (int) (click - first)), item(click), value);
    listener.converted(
        item(click), contexts.getOrDefault(click, Context.NONE), value, click >= origin);
    return value;
  }

  private void keep(long click, Context context) {
    if (!context.isEmpty()) {
      contexts.put(click, context);
      labels += context.labels().length;
    }
  }

  private long end() {
    return first + clicks.size() / 2;
  }

  private int item(long click) {
    return (int) clicks.get(2 * (int) (click - first) + 1);
  }

  private int age(long click, long now) {
    return (int) now - (int) (clicks.get(2 * (int) (click - first) + 1) >>> Integer.SIZE);
  }
}
