package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.matroid.Quota;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Group;
import dev.shortlist.tenant.internal.catalogue.Constraint;
import dev.shortlist.tenant.internal.catalogue.GroupConstraint;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checks {@code size}, {@code budget}, {@code items} and {@code groups}. */
final class GroupsReader {
  private static final int MAX_GROUPS = 10_000;

  private static final int NO_GROUP = Constraint.NO_GROUP;

  private static final int NO_SIZE = -1;
  private static final double NO_BUDGET = Double.POSITIVE_INFINITY;

  private GroupsReader() {}

  static GroupConstraint read(Configure configure, EventItems listed, IntArrayList groupOf) {
    Integer size = configure.getSize();
    if (size != null) {
      Checks.atLeast("size", size, 1);
    }
    double budget = budget(configure.getBudget());
    boolean closed = configure.getItems() != null;
    if (closed) {
      groupOf.size(listed.distinct("items", configure.getItems()).length);
    }
    List<Group> groups = configure.getGroups();
    if (groups == null) {
      int total =
          size != null ? size : budget == NO_BUDGET ? Configuration.DEFAULT_SIZE : Quota.UNLIMITED;
      return new GroupConstraint(
          total,
          new int[] {total},
          new double[] {NO_BUDGET, budget},
          !closed,
          new TreeMap<>(Map.of("", 0)),
          List.of());
    }
    if (groups.isEmpty() || groups.size() > MAX_GROUPS) {
      throw Checks.refuse(
          "groups",
          "has " + groups.size() + " entries; give 1 to " + MAX_GROUPS + ", or leave it out");
    }
    Arrays.fill(groupOf.elements(), NO_GROUP);
    IntArrayList limits = new IntArrayList();
    DoubleArrayList budgets = new DoubleArrayList();
    NavigableMap<String, Integer> prefixes = new TreeMap<>();
    Set<String> names = new HashSet<>();
    Checks.each(
        "groups",
        groups,
        group -> {
          Checks.id("name", group.getName());
          if (!names.add(group.getName())) {
            throw Checks.refuse(
                "name", "repeats " + Text.quote(group.getName()) + "; name each group once");
          }
          if ((group.getItems() == null) == (group.getPrefix() == null)) {
            throw Checks.refuse("", "needs exactly one of items and prefix");
          }
          if (group.getPrefix() == null) {
            addMembers(groups, limits.size(), closed, listed, groupOf);
          } else {
            addPrefix(group.getPrefix(), limits.size(), prefixes);
          }
          budgets.add(budget(group.getBudget()));
          limits.add(size(group));
        });
    // Beside a size or a budget in all, listed items that are in no group form one without a limit.
    boolean hasRest = closed && (size != null || budget != NO_BUDGET);
    if (hasRest) {
      limits.add(Quota.UNLIMITED);
      budgets.add(NO_BUDGET);
    }
    budgets.add(budget);
    GroupConstraint constraint =
        new GroupConstraint(
            size == null ? Quota.UNLIMITED : size,
            limits.toIntArray(),
            budgets.toDoubleArray(),
            !closed && !prefixes.isEmpty(),
            prefixes,
            groups.stream().map(Group::getName).toList());
    for (int item = 0; item < groupOf.size(); item++) {
      int byPrefix = constraint.byPrefix(listed.ids(), item);
      if (groupOf.getInt(item) != NO_GROUP && byPrefix != NO_GROUP) {
        throw overlap(
            "groups[" + groupOf.getInt(item) + "].items", listed, item, groups.get(byPrefix));
      }
      int group = Math.max(groupOf.getInt(item), byPrefix);
      if (group == NO_GROUP && !hasRest) {
        throw Checks.refuse(
            "items[" + item + "]", "is in no group; add it to one, or give a size in all");
      }
      groupOf.set(item, group == NO_GROUP ? groups.size() : group);
    }
    return constraint;
  }

  private static double budget(@Nullable Double given) {
    return given == null ? NO_BUDGET : Checks.amount("budget", given);
  }

  private static int size(Group group) {
    if (group.getSize() != NO_SIZE) {
      return Checks.atLeast("size", group.getSize(), 0);
    }
    if (group.getBudget() == null) {
      throw Checks.refuse("size", "is missing; give at least 0, or a budget in its place");
    }
    return Quota.UNLIMITED;
  }

  private static void addMembers(
      List<Group> groups, int group, boolean closed, EventItems listed, IntArrayList groupOf) {
    for (int item : listed.distinct("items", groups.get(group).getItems())) {
      if (item < groupOf.size() && groupOf.getInt(item) != NO_GROUP) {
        throw overlap("items", listed, item, groups.get(groupOf.getInt(item)));
      } else if (item < groupOf.size()) {
        groupOf.set(item, group);
      } else if (closed) {
        throw Checks.refuse(
            "items",
            "has " + Text.quote(listed.ids().name(item)) + ", which the catalogue's items lack");
      } else {
        groupOf.add(group);
      }
    }
  }

  private static void addPrefix(String prefix, int group, NavigableMap<String, Integer> prefixes) {
    for (String other : Arrays.asList(prefixes.floorKey(prefix), prefixes.ceilingKey(prefix))) {
      if (other != null && (prefix.startsWith(other) || other.startsWith(prefix))) {
        throw Checks.refuse(
            "prefix", "overlaps the prefix " + Text.quote(other) + "; groups must be disjoint");
      }
    }
    prefixes.put(prefix, group);
  }

  private static InvalidRecordException overlap(
      String field, EventItems listed, int item, Group other) {
    return Checks.refuse(
        field,
        "has "
            + Text.quote(listed.ids().name(item))
            + ", which is also in the group "
            + Text.quote(other.getName())
            + "; groups must be disjoint");
  }
}
