package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What is known of the items beside their ids: labels by name, such as a category. */
public final class Attributes {
  static final int MAX_BYTES = 32 << 20;

  // Encoded, since a map of strings for each item would take ten times the memory.
  private final Int2ObjectOpenHashMap<byte[]> byItem = new Int2ObjectOpenHashMap<>(0);
  private long bytes;

  // Hashed when a learner first asks.
  private final Int2ObjectOpenHashMap<Context> traits = new Int2ObjectOpenHashMap<>(0);

  /** Returns one item's attributes as they are held: each name once, before its labels. */
  public static byte[] encode(SortedMap<String, SortedSet<String>> attributes) {
    StateWriter out = new StateWriter(64);
    attributes.forEach(
        (name, labels) -> {
          if (!labels.isEmpty()) {
            out.writeString(name);
            out.writeInt(labels.size());
            labels.forEach(out::writeString);
          }
        });
    return out.size() == 0 ? new byte[0] : out.finish();
  }

  /** Returns an item's labels by name, both in rising order. */
  public Map<String, List<String>> of(int item) {
    Map<String, List<String>> attributes = new TreeMap<>();
    if (byItem.containsKey(item)) {
      for (StateReader in = new StateReader(byItem.get(item)); in.hasMore(); ) {
        attributes.put(
            in.readString(), Stream.generate(in::readString).limit(in.readInt()).toList());
      }
    }
    return attributes;
  }

  /** Returns an item's labels as a learner knows them. */
  public Context traits(int item) {
    Context known = isEmpty() ? Context.NONE : traits.get(item);
    if (known == null && byItem.containsKey(item)) {
      known = Context.of(of(item));
      traits.put(item, known);
    }
    return known == null ? Context.NONE : known;
  }

  /** Returns those of all items that have any, in the catalogue's order. */
  public Map<String, Map<String, List<String>>> byId(Ids ids) {
    Map<String, Map<String, List<String>>> byId = new LinkedHashMap<>();
    byItem.keySet().intStream().sorted().forEach(item -> byId.put(ids.name(item), of(item)));
    return byId;
  }

  public boolean isEmpty() {
    return byItem.isEmpty();
  }

  long bytes() {
    return bytes;
  }

  int bytesOf(int item) {
    return byItem.containsKey(item) ? byItem.get(item).length : 0;
  }

  void put(int item, byte[] encoded) {
    bytes += encoded.length - bytesOf(item);
    traits.remove(item);
    if (encoded.length == 0) {
      byItem.remove(item);
    } else {
      byItem.put(item, encoded);
    }
  }

  void inherit(Attributes former, int[] formerNumbers) {
    for (int item = 0; item < formerNumbers.length && !former.isEmpty(); item++) {
      put(item, former.byItem.getOrDefault(formerNumbers[item], new byte[0]));
    }
  }

  public void write(StateWriter out) {
    for (int item : byItem.keySet().intStream().sorted().toArray()) {
      out.writeInt(item);
      out.writeBytes(byItem.get(item), bytesOf(item));
    }
  }

  public void read(StateReader in) {
    while (in.hasMore()) {
      put(in.readInt(), in.readBytes());
    }
  }

  long heapBytes() {
    return bytes
        + 36L * byItem.size()
        + (isEmpty() ? 0 : traits.size() * (50 + bytes / byItem.size()));
  }
}
