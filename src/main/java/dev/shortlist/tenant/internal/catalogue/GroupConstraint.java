package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import java.util.Map;
import java.util.NavigableMap;

/** {@code size}, {@code items} and {@code groups}: a {@link Quota}. */
public final class GroupConstraint implements Constraint {

  private final int total;
  private final int[] limits;
  private final boolean open;
  // No prefix starts with another, so the greatest one not above an id is the only one that can
  // fit.
  private final NavigableMap<String, Integer> prefixes;

  public GroupConstraint(
      int total, int[] limits, boolean open, NavigableMap<String, Integer> prefixes) {
    this.total = total;
    this.limits = limits;
    this.open = open;
    this.prefixes = prefixes;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public int groupOf(Names ids, int number) {
    return open ? byPrefix(ids, number) : NO_GROUP;
  }

  @Override
  public int largestSet() {
    return new Quota(total, limits).largestRank();
  }

  @Override
  public Matroid matroid(int[] groups) {
    Quota quota = new Quota(total, limits);
    for (int group : groups) {
      quota.add(group);
    }
    return quota;
  }

  /** Returns the group whose prefix an id has, or {@link #NO_GROUP}. */
  public int byPrefix(Names ids, int number) {
    if (prefixes.isEmpty()) {
      return NO_GROUP;
    }
    String id = prefixes.firstKey().isEmpty() ? "" : ids.name(number);
    Map.Entry<String, Integer> nearest = prefixes.floorEntry(id);
    return nearest != null && id.startsWith(nearest.getKey()) ? nearest.getValue() : NO_GROUP;
  }
}
