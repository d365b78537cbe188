package dev.shortlist.importers;

import dev.shortlist.importers.text.Numbering;
import dev.shortlist.importers.text.Tally;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Ratings in primitive arrays, one place for each row of the file, to be read out user by user. */
final class Ratings {
  private final Numbering users = new Numbering();
  private final Numbering items = new Numbering();
  private final IntArrayList userOf = new IntArrayList();
  private final IntArrayList itemOf = new IntArrayList();
  private final IntArrayList lineOf = new IntArrayList();
  private double @Nullable [] values;
  private double @Nullable [] times;

  /** Says why a rating is left out, or null to keep it. */
  interface Filter {
    @Nullable String objection(String item, double rating);
  }

  /** Sets each row's rating and time. Until then, each rating is 1 and has no time. */
  void setValues(double[] values, double @Nullable [] times) {
    this.values = values;
    this.times = times;
  }

  boolean isTimed() {
    return times != null;
  }

  void add(String user, String item, long line) {
    lineOf.add((int) line);
    userOf.add(users.number(user));
    itemOf.add(items.number(item));
  }

  int size() {
    return userOf.size();
  }

  Numbering items() {
    return items;
  }

  /**
   * Hands over each user's latest rating of each item. Users come in the order of their earliest
   * time and then of their ids or, without times, in the file's order.
   */
  void forEachUser(Filter filter, Tally tally, BiConsumer<String, Map<String, Double>> consumer) {
    double[] times = this.times;
    // Each user's rows form a linked list, which needs no sort of the whole file.
    int[] head = new int[users.size()];
    int[] next = new int[size()];
    double[] earliest = new double[users.size()];
    Arrays.fill(head, -1);
    Arrays.fill(earliest, Double.POSITIVE_INFINITY);
    for (int row = size() - 1; row >= 0; row--) {
      int user = userOf.getInt(row);
      next[row] = head[user];
      head[user] = row;
      earliest[user] = Math.min(earliest[user], times == null ? 0 : times[row]);
    }
    int[] order = IntStream.range(0, users.size()).toArray();
    if (times != null) {
      IntArrays.quickSort(
          order,
          (a, b) ->
              earliest[a] == earliest[b]
                  ? users.compare(a, b)
                  : Double.compare(earliest[a], earliest[b]));
    }
    IntArrayList rows = new IntArrayList();
    for (int user : order) {
      rows.clear();
      for (int row = head[user]; row >= 0; row = next[row]) {
        rows.add(row);
      }
      rows.sort(
          (int a, int b) -> {
            int byItem = items.compare(itemOf.getInt(a), itemOf.getInt(b));
            return byItem != 0 || times == null ? byItem : Double.compare(times[a], times[b]);
          });
      consumer.accept(users.name(user), latest(rows, filter, tally));
    }
  }

  /** Takes one user's rows, sorted by item and then by time. */
  private Map<String, Double> latest(IntArrayList rows, Filter filter, Tally tally) {
    Map<String, Double> latest = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      int row = rows.getInt(i);
      String item = items.name(itemOf.getInt(row));
      double value = values == null ? 1 : values[row];
      boolean replaced =
          i + 1 < rows.size() && itemOf.getInt(rows.getInt(i + 1)) == itemOf.getInt(row);
      String objection =
          replaced
              ? "ratings that a later one of the same user and item replaces"
              : filter.objection(item, value);
      if (objection == null) {
        latest.put(item, value);
      } else {
        tally.leaveOut(lineOf.getInt(row), objection);
      }
    }
    return latest;
  }
}
