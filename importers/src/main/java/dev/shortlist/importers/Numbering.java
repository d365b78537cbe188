package dev.shortlist.importers;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** Numbers ids from 0 in the order they come. */
final class Numbering {
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final List<String> names = new ArrayList<>();

  int number(String name) {
    int number = numbers.getOrDefault(name, names.size());
    if (number == names.size()) {
      numbers.put(name, number);
      names.add(name);
    }
    return number;
  }

  String name(int number) {
    return names.get(number);
  }

  int size() {
    return names.size();
  }

  /** Shorter ids first, so that numbers are in their own order. */
  int compare(int a, int b) {
    int byLength = Integer.compare(name(a).length(), name(b).length());
    return byLength != 0 ? byLength : name(a).compareTo(name(b));
  }
}
