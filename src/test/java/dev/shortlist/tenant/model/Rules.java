package dev.shortlist.tenant.model;

import dev.shortlist.schema.Configure;
import dev.shortlist.schema.ForestEdge;
import dev.shortlist.schema.Group;
import dev.shortlist.schema.Slot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** What docs/events.md and docs/learners.md say that a configuration means, by brute force. */
record Rules(Configure fields) {
  String learner() {
    return fields.getLearner() == null ? "auto" : fields.getLearner().getType();
  }

  boolean onlyOnChange() {
    return "onChange".equals(fields.getEmit());
  }

  int maxItems() {
    return Objects.requireNonNullElse(fields.getMaxItems(), 1_000_000);
  }

  int lag() {
    return Objects.requireNonNullElse(fields.getLag(), 0);
  }

  int awaitClicks() {
    return Objects.requireNonNullElse(fields.getAwaitClicks(), 4_096);
  }

  int awaitConversions() {
    return Objects.requireNonNullElse(fields.getAwaitConversions(), 100_000);
  }

  boolean isEditable() {
    return !isGraph() && !learner().equals("liraoco");
  }

  /** Returns whether an item can be put with this name of a group, which may be null. */
  boolean takes(String item, String name, boolean isKnown) {
    List<Group> own =
        groups().stream()
            .filter(group -> (isKnown || group.getPrefix() != null) && holds(group, item))
            .toList();
    if (name == null) {
      boolean hasFreeItems = fields.getItems() != null && fields.getSize() != null;
      return isKnown || groups().isEmpty() || !own.isEmpty() || hasFreeItems;
    }
    return groups().stream()
        .filter(group -> group.getName().equals(name))
        .anyMatch(
            group ->
                own.contains(group) || (!isKnown && own.isEmpty() && group.getPrefix() == null));
  }

  /** Returns the rules with an item taken off their lists. */
  Rules without(String item) {
    Rules next = copy();
    orNone(next.fields.getItems()).remove(item);
    next.groups().forEach(group -> orNone(group.getItems()).remove(item));
    return next;
  }

  /** Returns the rules with a new item on their lists. */
  Rules with(String item, String groupName) {
    Rules next = copy();
    orNone(next.fields.getItems()).add(item);
    next.groups().stream()
        .filter(group -> group.getName().equals(groupName))
        .forEach(group -> orNone(group.getItems()).add(item));
    return next;
  }

  List<String> start() {
    return orNone(fields.getStart());
  }

  /** Returns the items that the configuration itself lists, in order. */
  List<String> listed() {
    return Stream.of(
            orNone(fields.getItems()).stream(),
            groups().stream().flatMap(group -> orNone(group.getItems()).stream()),
            orNone(fields.getForest()).stream().map(ForestEdge::getItem),
            orNone(fields.getSlots()).stream().flatMap(slot -> slot.getItems().stream()))
        .flatMap(items -> items)
        .distinct()
        .toList();
  }

  boolean isOpen() {
    return fields.getItems() == null
        && !isGraph()
        && (groups().isEmpty() || groups().stream().anyMatch(group -> group.getPrefix() != null));
  }

  /** Returns whether an item is listed, or would join the catalogue if an event named it. */
  boolean admits(String item) {
    return listed().contains(item)
        || (isOpen() && (groups().isEmpty() || groups().stream().anyMatch(g -> holds(g, item))));
  }

  boolean allows(List<String> set) {
    return set.size() <= size()
        && groups().stream()
            .allMatch(g -> set.stream().filter(item -> holds(g, item)).count() <= g.getSize())
        && (fields.getForest() == null || hasNoCycle(set))
        && (fields.getSlots() == null || fit(set, fields.getSlots()));
  }

  /** Returns the allowed set that comes of taking each item in turn if it still fits. */
  List<String> greedy(Collection<String> items) {
    List<String> set = new ArrayList<>();
    for (String item : items) {
      set.add(item);
      if (!allows(set)) {
        set.remove(item);
      }
    }
    return set;
  }

  /** Returns whether the fields, each well formed, also work together. */
  boolean isValid() {
    boolean sizeAlone = !isGraph() && groups().isEmpty();
    boolean groupsAlone = !groups().isEmpty() && fields.getSize() == null;
    boolean learnerFits =
        switch (learner()) {
          case "fsf" -> sizeAlone;
          case "tabularGreedy" -> sizeAlone || groupsAlone;
          case "liraoco" -> (sizeAlone || groupsAlone) && !isOpen() && start().isEmpty();
          default -> true;
        };
    int largestSet =
        groups().isEmpty()
            ? size()
            : Math.min(size(), groups().stream().mapToInt(Group::getSize).sum());
    return learnerFits
        && !(isGraph() && "sticky".equals(fields.getRounding()) && !learner().equals("auto"))
        && (fields.getMaxItems() == null
            || (isOpen() && maxItems() >= 2 * (largestSet + listed().size())))
        && start().stream().allMatch(this::admits)
        && allows(start());
  }

  private Rules copy() {
    Configure copy = Configure.newBuilder(fields).build();
    copy.setItems(copy.getItems() == null ? null : new ArrayList<>(copy.getItems()));
    orNone(copy.getGroups()).stream()
        .filter(group -> group.getItems() != null)
        .forEach(group -> group.setItems(new ArrayList<>(group.getItems())));
    return new Rules(copy);
  }

  private int size() {
    return Objects.requireNonNullElse(
        fields.getSize(), isGraph() || !groups().isEmpty() ? Integer.MAX_VALUE : 10);
  }

  private boolean isGraph() {
    return fields.getForest() != null || fields.getSlots() != null;
  }

  private List<Group> groups() {
    return orNone(fields.getGroups());
  }

  private boolean hasNoCycle(List<String> set) {
    Map<String, String> parents = new HashMap<>();
    for (ForestEdge edge : fields.getForest()) {
      if (set.contains(edge.getItem())) {
        String from = root(parents, edge.getFrom());
        String to = root(parents, edge.getTo());
        if (from.equals(to)) {
          return false;
        }
        parents.put(from, to);
      }
    }
    return true;
  }

  private static String root(Map<String, String> parents, String node) {
    return parents.containsKey(node) ? root(parents, parents.get(node)) : node;
  }

  private static boolean fit(List<String> items, List<Slot> free) {
    return items.isEmpty()
        || free.stream()
            .filter(slot -> slot.getItems().contains(items.get(0)))
            .anyMatch(
                taken ->
                    fit(
                        items.subList(1, items.size()),
                        free.stream().filter(slot -> !slot.equals(taken)).toList()));
  }

  private static boolean holds(Group group, String item) {
    return group.getPrefix() == null
        ? group.getItems().contains(item)
        : item.startsWith(group.getPrefix());
  }

  private static <T> List<T> orNone(List<T> list) {
    return list == null ? new ArrayList<>() : list;
  }
}
