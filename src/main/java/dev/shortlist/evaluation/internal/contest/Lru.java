package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import dev.shortlist.reward.Reward;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The cache that loads each missed item at once, and evicts the least recently used: of the item's
 * group if that is full, and otherwise of all.
 */
final class Lru implements Policy {
  private final PolicySet held;
  private Matroid matroid = new Quota(0);
  // These list the oldest first.
  private final IntLinkedOpenHashSet all = new IntLinkedOpenHashSet();
  private List<IntLinkedOpenHashSet> groups = List.of();

  Lru(PolicySet held) {
    this.held = held;
  }

  @Override
  public void configure(Matroid next, int[] numbers, int[] start) throws Player.RefusedException {
    if (next.quotas().isEmpty()) {
      throw new Player.RefusedException("lru needs size or groups; use greedy or topN");
    }
    int[] former = all.toIntArray();
    matroid = next;
    all.clear();
    groups = Stream.generate(IntLinkedOpenHashSet::new).limit(next.groups()).toList();
    Arrays.stream(former).forEach(item -> use(numbers[item]));
    Arrays.stream(start).forEach(this::use);
  }

  @Override
  public void availabilityChanged(int[] items) {
    Arrays.stream(items).forEach(this::evict);
  }

  @Override
  public void learn(Reward request, boolean endsRound) {
    use(request.items()[0]);
  }

  private void use(int item) {
    if (item == Reward.UNKNOWN || !matroid.isAvailable(item)) {
      return;
    }
    IntLinkedOpenHashSet group = groups.get(matroid.groupOf(item));
    group.addAndMoveToLast(item);
    all.addAndMoveToLast(item);
    held.add(item);
    if (group.size() > matroid.quotas().orElseThrow()[matroid.groupOf(item)]) {
      evict(group.firstInt());
    } else if (all.size() > matroid.rank()) {
      evict(all.firstInt());
    }
  }

  private void evict(int item) {
    groups.get(matroid.groupOf(item)).remove(item);
    all.remove(item);
    held.remove(item);
  }
}
