package dev.shortlist.tenant.internal.reading;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.tenant.internal.catalogue.Ids;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Checks labels by name: an item's attributes, or a visitor's context. */
final class LabelReader {
  private static final int MAX_LABELS = 64;
  private static final Set<EventKind> WITH_CONTEXT =
      EnumSet.of(EventKind.RANK, EventKind.IMPRESSION, EventKind.OUTCOME, EventKind.REWARD);

  private LabelReader() {}

  static Context context(@Nullable Map<String, List<String>> given, EventKind kind) {
    if (given == null) {
      return Context.NONE;
    }
    if (!WITH_CONTEXT.contains(kind)) {
      throw Checks.refuse(
          "context",
          "belongs beside a rank, impression, outcome or reward; a click or a conversion has that of its impression");
    }
    if (!isPlain(given)) {
      labels("context", given);
    }
    return Context.of(given);
  }

  /**
   * Returns whether some labels are surely fine, without the cost of sorting them for a refusal.
   */
  private static boolean isPlain(Map<String, List<String>> given) {
    int count = 0;
    for (Map.Entry<String, List<String>> name : given.entrySet()) {
      if (!isShort(name.getKey()) || name.getValue() == null) {
        return false;
      }
      for (String label : name.getValue()) {
        if (!isShort(label) || ++count > MAX_LABELS) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isShort(@Nullable String text) {
    return text != null && !text.isEmpty() && text.length() <= Ids.MAX_ID_BYTES / 3;
  }

  static SortedMap<String, SortedSet<String>> labels(
      String field, @Nullable Map<String, List<String>> given) {
    SortedMap<String, SortedSet<String>> labels = new TreeMap<>();
    if (given != null) {
      given.keySet().forEach(name -> labels.put(Checks.required(field, name), new TreeSet<>()));
      labels.forEach(
          (name, own) -> {
            Checks.id(field, name);
            Checks.each(
                Checks.entry(field, name),
                Checks.required(Checks.entry(field, name), given.get(name)),
                label -> {
                  Checks.id("", label);
                  own.add(label);
                });
          });
    }
    int count = labels.values().stream().mapToInt(Set::size).sum();
    if (count > MAX_LABELS) {
      throw Checks.refuse(field, "has " + count + " labels; give at most " + MAX_LABELS);
    }
    return labels;
  }
}
