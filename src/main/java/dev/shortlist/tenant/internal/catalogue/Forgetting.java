package dev.shortlist.tenant.internal.catalogue;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Decides what an open catalogue past its limit keeps. It drops a tenth at once, so the work per
 * item that joins does not grow with the catalogue.
 */
public final class Forgetting {
  private Forgetting() {}

  /**
   * Returns the items to keep, in rising order: those that the configuration lists, then the set in
   * use, then those of a forecast, then the most promising. Ties keep the newer.
   *
   * @param excludedFirst whether excluded items go before the least promising, as most have left
   *     for good. If not, they stay before the most promising, in up to half the room.
   */
  public static int[] survivors(
      Catalogue catalogue,
      double[] scores,
      int[] inUse,
      int[] forecast,
      int limit,
      boolean excludedFirst) {
    Ids ids = catalogue.ids();
    int room = limit - limit / 10;
    byte[] standing = new byte[ids.size()];
    int[] excluded = ids.live().filter(item -> !catalogue.matroid().isAvailable(item)).toArray();
    for (int i = excludedFirst ? 0 : Math.max(0, excluded.length - room / 2);
        i < excluded.length;
        i++) {
      standing[excluded[i]] = (byte) (excludedFirst ? -1 : 1);
    }
    for (int item : forecast) {
      standing[item] = 2;
    }
    for (int item : inUse) {
      standing[item] = 3;
    }
    for (int item = 0; item < standing.length; item++) {
      if (catalogue.constraint().groupOf(ids, item) == Constraint.NO_GROUP) {
        standing[item] = 4;
      }
    }
    int[] order = ids.live().toArray();
    IntArrays.quickSort(
        order,
        (a, b) -> {
          if (standing[a] != standing[b]) {
            return standing[b] - standing[a];
          }
          return scores[a] == scores[b] ? b - a : Double.compare(scores[b], scores[a]);
        });
    int kept = 0;
    long bytesLeft = Catalogue.MAX_ID_BYTES_IN_ALL - Catalogue.MAX_ID_BYTES_IN_ALL / 10;
    while (kept < Math.min(room, order.length) && bytesLeft > 0) {
      bytesLeft -= ids.length(order[kept++]);
    }
    int[] survivors = Arrays.copyOf(order, kept);
    Arrays.sort(survivors);
    return survivors;
  }
}
