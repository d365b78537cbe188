package dev.shortlist.tenant.internal.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.matroid.Point;
import dev.shortlist.schema.Decision;
import it.unimi.dsi.fastutil.ints.Int2IntAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * Keeps a tenant's largest possible decision within what the sink can write.
 *
 * <p>A decision lists up to three sets: items, added and removed. Each gets a third of the budget,
 * so a decision also fits where its removed items come from an earlier configuration.
 */
public final class DecisionBudget {
  // The tenant as key and field, the cause, and the numbers, all at their longest.
  private static final int ENVELOPE = 13 * Ids.MAX_ID_BYTES + 1024;
  private static final int PER_ITEM = 12;
  private static final int PER_FRACTION = 30;

  private final int maxBytes;
  private final int largestSet;
  // How many ids there are of each length, longest first.
  private final Int2IntAVLTreeMap lengths =
      new Int2IntAVLTreeMap(IntComparators.OPPOSITE_COMPARATOR);
  private int counted;

  public DecisionBudget(int maxBytes, int largestSet) {
    this.maxBytes = maxBytes;
    this.largestSet = largestSet;
  }

  DecisionBudget emptyCopy() {
    return new DecisionBudget(maxBytes, largestSet);
  }

  /** Cuts a list of ids into as few parts as it takes for each to fit into a decision. */
  public static List<List<String>> split(List<String> ids, int maxBytes) {
    int room = (maxBytes - ENVELOPE) / 3;
    if (bytesOf(ids) <= room) {
      return List.of(ids);
    }
    List<List<String>> parts = new ArrayList<>();
    int from = 0;
    for (int i = 0, bytes = 0; i < ids.size(); i++) {
      byte[] id = ids.get(i).getBytes(UTF_8);
      int length = Ids.escapedLength(id, 0, id.length) + PER_ITEM;
      if (bytes + length > room && i > from) {
        parts.add(ids.subList(from, i));
        from = i;
        bytes = 0;
      }
      bytes += length;
    }
    parts.add(ids.subList(from, ids.size()));
    return parts;
  }

  /** Takes back the room of an id that is about to be retired. */
  void release(Ids ids, int number) {
    if (number < counted) {
      lengths.addTo(ids.escapedLength(number), -1);
    }
  }

  /**
   * Refuses where a set could be too large once ids of these lengths have joined, and these items
   * have left.
   */
  public void check(String field, Ids ids, IntArrayList joining, int... leaving) {
    // Ids are counted only now, which spares most restores a pass over them.
    for (; counted < ids.size(); counted++) {
      lengths.addTo(ids.escapedLength(counted), ids.isRetired(counted) ? 0 : 1);
    }
    int longest = lengths.isEmpty() ? 0 : lengths.firstIntKey();
    for (int i = 0; i < joining.size(); i++) {
      longest = Math.max(longest, joining.getInt(i));
    }
    int room = (maxBytes - ENVELOPE) / 3;
    if ((long) largestSet * (longest + PER_ITEM) <= room) {
      return;
    }
    Int2IntAVLTreeMap all = lengths.clone();
    joining.forEach((int length) -> all.addTo(length, 1));
    Arrays.stream(leaving).forEach(item -> all.addTo(ids.escapedLength(item), -1));
    long bytes = 0;
    int left = largestSet;
    for (Int2IntMap.Entry alike : all.int2IntEntrySet()) {
      int taken = Math.min(left, alike.getIntValue());
      bytes += (long) taken * (alike.getIntKey() + PER_ITEM);
      left -= taken;
    }
    if (bytes > room) {
      throw new InvalidRecordException(
          field,
          "would allow a decision of "
              + (3 * bytes + ENVELOPE)
              + " bytes, over the limit of "
              + maxBytes
              + "; give \"emit\":\"changes\", use a smaller size or shorter ids, or raise --max-decision-bytes and the topic's max.message.bytes");
    }
  }

  /** Returns whether y fits into a decision, beside its sets. */
  public boolean fits(Decision decision, Point y, Ids ids) {
    long bytes =
        ENVELOPE
            + bytesOf(decision.getItems())
            + bytesOf(decision.getAdded())
            + bytesOf(decision.getRemoved());
    for (int i = 0; i < y.support() && bytes <= maxBytes; i++) {
      bytes += ids.escapedLength(y.item(i)) + PER_FRACTION;
    }
    return bytes <= maxBytes;
  }

  /** Returns whether a visitor's shelf fits into a decision, beside these other lists. */
  public static boolean fits(List<String> shelf, int maxBytes, List<Collection<String>> others) {
    long bytes = ENVELOPE + others.stream().mapToLong(DecisionBudget::bytesOf).sum();
    for (String id : shelf) {
      byte[] own = id.getBytes(UTF_8);
      bytes += Ids.escapedLength(own, 0, own.length) + PER_ITEM;
    }
    return bytes <= maxBytes;
  }

  private static long bytesOf(Collection<String> ids) {
    long bytes = 0;
    for (String id : ids) {
      bytes += 6L * id.length() + PER_FRACTION;
    }
    return bytes;
  }
}
