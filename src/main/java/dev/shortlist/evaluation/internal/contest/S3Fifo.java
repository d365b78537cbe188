package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;

/**
 * S3-FIFO (Yang, Zhang, Qiu, Yue and Rashmi, 2023). A missed item joins a small queue, which has a
 * tenth of the room. At its end an item that was hit moves to the main queue, and any other leaves
 * a ghost, by which its next miss goes straight there. At the end of the main queue an item goes
 * round again for each hit, of which it saves three at most.
 */
final class S3Fifo extends DemandCache {
  // Shares are summed in so many parts of the cache, so that no sum drifts.
  private static final long WHOLE = 1_000_000_000_000_000L;
  private static final int MOST_HITS = 3;

  private Fifo small = new Fifo();
  private Fifo main = new Fifo();
  private Fifo ghosts = new Fifo();
  private final Int2IntOpenHashMap hits = new Int2IntOpenHashMap();

  private static final class Fifo {
    final Int2LongLinkedOpenHashMap sizes = new Int2LongLinkedOpenHashMap();
    long total;

    void add(int item, long size) {
      sizes.put(item, size);
      total += size;
    }

    /** Returns the item's size, or 0 if it was not there. */
    long remove(int item) {
      long size = sizes.remove(item);
      total -= size;
      return size;
    }
  }

  S3Fifo(PolicySet held) {
    super(held);
  }

  @Override
  void restart(int groups) throws RefusedException {
    if (groups > 1) {
      throw new RefusedException("s3fifo knows no groups; use lru");
    }
    small = new Fifo();
    main = new Fifo();
    ghosts = new Fifo();
    hits.clear();
  }

  @Override
  void hit(Load load) {
    hits.put(load.item(), Math.min(MOST_HITS, hits.get(load.item()) + 1));
  }

  @Override
  boolean makeRoom(Load load) {
    Fifo queue = ghosts.remove(load.item()) > 0 ? main : small;
    while (!fits(load)) {
      if (small.total >= WHOLE / 10 || main.sizes.isEmpty()) {
        advanceSmall();
      } else {
        advanceMain();
      }
    }
    queue.add(load.item(), Math.max(1, Math.round(load.share() * WHOLE)));
    return true;
  }

  @Override
  void left(Load load) {
    small.remove(load.item());
    main.remove(load.item());
    hits.remove(load.item());
  }

  private void advanceSmall() {
    int item = small.sizes.firstIntKey();
    long size = small.remove(item);
    if (hits.remove(item) > 0) {
      main.add(item, size);
      return;
    }
    evict(item);
    ghosts.add(item, size);
    while (ghosts.total > WHOLE - WHOLE / 10) {
      ghosts.remove(ghosts.sizes.firstIntKey());
    }
  }

  private void advanceMain() {
    int item = main.sizes.firstIntKey();
    if (hits.get(item) > 0) {
      hits.addTo(item, -1);
      main.add(item, main.remove(item));
    } else {
      evict(item);
    }
  }
}
