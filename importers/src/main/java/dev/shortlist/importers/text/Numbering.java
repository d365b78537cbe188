package dev.shortlist.importers.text;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Numbers ids from 0 in the order they come. */
public final class Numbering {
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final List<String> names = new ArrayList<>();

  public int number(String name) {
    int number = numbers.getOrDefault(name, names.size());
    if (number == names.size()) {
      numbers.put(name, number);
      names.add(name);
    }
    return number;
  }

  /** Returns -1 for a name that has no number. */
  public int find(String name) {
    return numbers.getOrDefault(name, -1);
  }

  public boolean contains(String name) {
    return numbers.containsKey(name);
  }

  public String name(int number) {
    return names.get(number);
  }

  public Stream<String> names() {
    return names.stream();
  }

  public int size() {
    return names.size();
  }

  /** Shorter ids first, so that numbers are in their own order. */
  public int compare(int a, int b) {
    int byLength = Integer.compare(name(a).length(), name(b).length());
    return byLength != 0 ? byLength : name(a).compareTo(name(b));
  }
}
