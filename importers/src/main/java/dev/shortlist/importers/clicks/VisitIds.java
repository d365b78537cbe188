package dev.shortlist.importers.clicks;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.ints.Int2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The ids of visits, end to end in pages of bytes. As strings, ten million of them would fill a
 * gigabyte, and keep the garbage collector busy for minutes.
 */
final class VisitIds {
  // Stands in lookups for the id that is sought.
  private static final int SOUGHT = -1;
  private static final int PAGE_BYTES = 1 << 16;

  private final List<byte[]> pages = new ArrayList<>();
  // By visit, up to the last that has an id. An id ends at a byte of 0, which none holds.
  private final IntArrayList starts = new IntArrayList();
  // Its keys are 1 + each visit, as it keeps 0 for itself, and are compared by their ids.
  private final Int2IntOpenCustomHashMap visits = new Int2IntOpenCustomHashMap(new ById());
  private int end = 1;
  private byte[] sought = {};

  /** Returns the visit with this id, or {@link ShownItems#NONE}. */
  int visit(String id) {
    sought = id.getBytes(UTF_8);
    return visits.getOrDefault(SOUGHT, ShownItems.NONE);
  }

  /** Takes a new id, of a visit later than all before. */
  void add(int visit, String id) {
    byte[] bytes = id.getBytes(UTF_8);
    if (pages.isEmpty() || end % PAGE_BYTES + bytes.length + 1 >= PAGE_BYTES) {
      end = Math.multiplyExact(pages.size(), PAGE_BYTES) + 1;
      pages.add(new byte[PAGE_BYTES]);
    }
    System.arraycopy(bytes, 0, pages.get(end / PAGE_BYTES), end % PAGE_BYTES, bytes.length);
    starts.size(visit);
    starts.add(end);
    end += bytes.length + 1;
    visits.put(visit + 1, visit);
  }

  /** Empty if the visit has none. */
  String id(int visit) {
    return visit < starts.size() && starts.getInt(visit) > 0
        ? new String(bytes(visit + 1), UTF_8)
        : "";
  }

  private byte[] bytes(int member) {
    if (member == SOUGHT) {
      return sought;
    }
    byte[] page = pages.get(starts.getInt(member - 1) / PAGE_BYTES);
    int from = starts.getInt(member - 1) % PAGE_BYTES;
    int to = from;
    while (page[to] != 0) {
      to++;
    }
    return Arrays.copyOfRange(page, from, to);
  }

  private final class ById implements IntHash.Strategy {
    @Override
    public int hashCode(int member) {
      return member == 0 ? 0 : Arrays.hashCode(bytes(member));
    }

    @Override
    public boolean equals(int one, int other) {

      return (one == 0 || other == 0) ? one == other : Arrays.equals(bytes(one), bytes(other));
    }
  }
}
