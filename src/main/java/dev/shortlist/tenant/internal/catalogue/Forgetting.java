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
   * use, then those of a forecast, then the most promising. Excluded items come last, as most of
   * them have left for good. Ties keep the newer.
   */
  public static int[] survivors(
      Catalogue catalogue, double[] scores, int[] inUse, int[] forecast, int limit) {
    Ids ids = catalogue.ids();
    int room = limit - limit / 10;
    byte[] standing = new byte[ids.size()];
    for (int item = 0; item < standing.length; item++) {
      standing[item] = (byte) (catalogue.matroid().isAvailable(item) ? 1 : 0);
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
