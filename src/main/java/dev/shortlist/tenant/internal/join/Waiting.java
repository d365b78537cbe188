package dev.shortlist.tenant.internal.join;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.Loss;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMaps;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;

/**
 * Events that have come before the one that they name: clicks before their impression, or
 * conversions before their click. Each is a value under a key of its own.
 *
 * <p>One that seems to be late is counted at once. It waits all the same, since {@link Expired} can
 * be wrong. The others are counted when they are given up.
 */
final class Waiting {
  private final Losses losses;
  private final Loss late;
  private final Loss unmatched;
  // By the event that they name, in the order of the first that did.
  private final Long2ObjectLinkedOpenHashMap<Party> parties = new Long2ObjectLinkedOpenHashMap<>(0);
  private int size;

  private record Party(long since, boolean isLate, Int2DoubleLinkedOpenHashMap values) {}

  Waiting(Losses losses, Loss late, Loss unmatched) {
    this.losses = losses;
    this.late = late;
    this.unmatched = unmatched;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns how many wait that have not been counted as late. */
  int uncounted() {
    return parties.values().stream()
        .mapToInt(party -> party.isLate ? 0 : party.values.size())
        .sum();
  }

  /** Returns false, and adds nothing, if that key is waiting for the same event already. */
  boolean add(long named, int key, double value, long now, boolean isLate) {
    Party party =
        parties.computeIfAbsent(
            named, unused -> new Party(now, isLate, new Int2DoubleLinkedOpenHashMap(1)));
    if (party.values.containsKey(key)) {
      return false;
    }
    party.values.put(key, value);
    size++;
    losses.add(late, party.isLate ? 1 : 0);
    return true;
  }

  /** Removes and returns those that wait for an event, in their order. */
  Int2DoubleMap take(long named) {
    Party party = parties.remove(named);
    size -= party == null ? 0 : party.values.size();
    return party == null ? Int2DoubleMaps.EMPTY_MAP : party.values;
  }

  /** Keeps so many, each for as many impressions. */
  void trim(int most, long now) {
    while (size > most || (size > 0 && now - parties.get(parties.firstLongKey()).since >= most)) {
      Party party = parties.removeFirst();
      size -= party.values.size();
      losses.add(unmatched, party.isLate ? 0 : party.values.size());
    }
  }

  void write(StateWriter out) {
    out.writeInt(parties.size());
    parties.forEach(
        (named, party) -> {
          out.writeBoolean(party.isLate);
          out.writeLong(named);
          out.writeLong(party.since);
          out.writeInts(party.values.keySet().toIntArray());
          out.writeDoubles(party.values.values().toDoubleArray(), party.values.size());
        });
  }

  void read(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      readParty(in.readBoolean(), in);
    }
  }

  void readParty(boolean isLate, StateReader in) {
    long named = in.readLong();
    Party party =
        new Party(
            in.readLong(),
            isLate,
            new Int2DoubleLinkedOpenHashMap(in.readInts(), in.readDoubles()));
    parties.put(named, party);
    size += party.values.size();
  }

  long heapBytes() {
    return 100 + 280L * size;
  }
}
