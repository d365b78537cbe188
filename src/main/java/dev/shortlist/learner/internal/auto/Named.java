package dev.shortlist.learner.internal.auto;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** The items that may compete for a place, once each, with the patient follower's earlier score. */
final class Named {
  private final IntArrayList items = new IntArrayList();
  private final LongArrayList before = new LongArrayList();
  // Built only for a second list: most rounds have one.
  private @Nullable IntOpenHashSet seen;

  /** Begins a list of distinct items. */
  void beginList() {
    if (seen == null && !items.isEmpty()) {
      seen = new IntOpenHashSet(items);
    }
  }

  void add(int item, long patientScore) {
    if (seen == null || seen.add(item)) {
      items.add(item);
      before.add(patientScore);
    }
  }

  int size() {
    return items.size();
  }

  int item(int i) {
    return items.getInt(i);
  }

  long before(int i) {
    return before.getLong(i);
  }

  void clear() {
    items.clear();
    before.clear();
    // One huge event must not hold its memory for ever.
    items.trim(64);
    before.trim(64);
    seen = null;
  }

  void write(StateWriter out) {
    out.writeInts(items.toIntArray());
    out.writeLongs(before.toLongArray());
  }

  void read(StateReader in) {
    items.addElements(0, in.readInts());
    before.addElements(0, in.readLongs());
  }
}
