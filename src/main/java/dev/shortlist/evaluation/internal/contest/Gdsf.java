package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Greedy-Dual-Size-Frequency (Cherkasova, 1998). A request gives its item the priority clock +
 * requests × worth / size. A missed item is loaded if those of no higher priority make room for it,
 * and the clock moves on to the last of them that leaves.
 */
final class Gdsf extends DemandCache {
  private record Standing(Load load, int requests, double priority, long time) {}

  private final Int2ObjectMap<Standing> byItem = new Int2ObjectOpenHashMap<>();
  private final NavigableSet<Standing> lowestFirst =
      new TreeSet<>(
          Comparator.comparingDouble(Standing::priority).thenComparingLong(Standing::time));
  private double clock;
  private long time;

  Gdsf(PolicySet held) {
    super(held);
  }

  @Override
  void restart(int groups) throws RefusedException {
    if (groups > 1) {
      throw new RefusedException("gdsf knows no groups; use lru");
    }
    byItem.clear();
    lowestFirst.clear();
  }

  @Override
  void hit(Load load) {
    int requests = byItem.get(load.item()).requests();
    left(load);
    enter(standing(load, requests + 1));
  }

  @Override
  boolean makeRoom(Load load) {
    Standing missed = standing(load, 1);
    List<Standing> victims = new ArrayList<>();
    for (Standing lowest : lowestFirst) {
      if (fits(load) || lowest.priority() > missed.priority()) {
        break;
      }
      victims.add(lowest);
      vacate(lowest.load());
    }
    boolean isLoaded = fits(load);
    victims.forEach(victim -> occupy(victim.load()));
    if (isLoaded) {
      for (Standing victim : victims) {
        clock = victim.priority();
        evict(victim.load().item());
      }
      enter(missed);
    }
    return isLoaded;
  }

  @Override
  void left(Load load) {
    lowestFirst.remove(byItem.remove(load.item()));
  }

  private Standing standing(Load load, int requests) {
    return new Standing(load, requests, clock + requests * load.worth() / load.share(), time++);
  }

  private void enter(Standing standing) {
    byItem.put(standing.load().item(), standing);
    lowestFirst.add(standing);
  }
}
