package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.budget.internal.Limits;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.codec.internal.Names;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Quota;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code size}, {@code items} and {@code groups}: a {@link Quota}, and perhaps budgets beside it.
 */
public final class GroupConstraint implements Constraint {

  private final int total;
  private final int[] limits;
  private final int largestSet;
  private final boolean open;
  // No prefix starts with another, so the greatest one not above an id is the only one that can
  // fit.
  private final NavigableMap<String, Integer> prefixes;

  // The configuration's groups. A last one without a name may follow, for the items in none of
  // them.
  private final Map<String, Integer> names = new HashMap<>();
  private final BitSet hasPrefix = new BitSet();

  private final @Nullable Limits budgeted;

  /** Takes a budget for each group and then for the whole set, with infinity for none. */
  public GroupConstraint(
      int total,
      int[] limits,
      double[] budgets,
      boolean open,
      NavigableMap<String, Integer> prefixes,
      List<String> groupNames) {
    groupNames.forEach(name -> names.put(name, names.size()));
    prefixes.values().forEach(hasPrefix::set);
    this.total = total;
    this.limits = limits;
    largestSet = new Quota(total, limits).largestRank();
    int[] sizes = IntStream.concat(Arrays.stream(limits), IntStream.of(total)).toArray();
    budgeted =
        Arrays.stream(budgets).anyMatch(Double::isFinite) ? new Limits(budgets, sizes) : null;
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
  public int groupOfPut(String field, Names ids, int number, @Nullable String name) {
    if (names.isEmpty()) {
      return Constraint.super.groupOfPut(field, ids, number, name);
    }
    int byPrefix = byPrefix(ids, number);
    if (name == null) {
      if (byPrefix == NO_GROUP && limits.length == names.size()) {
        throw new InvalidRecordException(
            field, "is missing, and the item has no group's prefix; name its group");
      }
      return byPrefix == NO_GROUP ? names.size() : byPrefix;
    }
    Integer group = names.get(name);
    if (group == null) {
      throw new InvalidRecordException(
          field, "is " + Text.quote(name) + "; name one of the configuration's groups");
    }
    if (byPrefix != group && (byPrefix != NO_GROUP || hasPrefix.get(group))) {
      throw new InvalidRecordException(
          field,
          "is "
              + Text.quote(name)
              + ", but the groups' prefixes put the item elsewhere; change its id or its group");
    }
    return group;
  }

  @Override
  public int largestSet() {
    return largestSet;
  }

  @Override
  public OptionalInt limit(int group) {
    return OptionalInt.of(limits[group]);
  }

  @Override
  public @Nullable Limits limits() {
    return budgeted;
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
