package dev.shortlist.importers.label;

import dev.shortlist.importers.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first value that rows give each owner, such as a visit. Rows that differ are counted. */
final class FirstValues<T> {
  private final List<@Nullable T> byOwner = new ArrayList<>();
  private final String remark;

  FirstValues(String what, String owner) {
    remark =
        "rows whose " + what + " differs from an earlier row of their " + owner + ", which counts";
  }

  void add(int owner, T value, Row row) {
    while (byOwner.size() <= owner) {
      byOwner.add(null);
    }
    T first = byOwner.get(owner);
    if (first == null) {
      byOwner.set(owner, value);
    } else if (!first.equals(value)) {
      row.remark(remark);
    }
  }

  @Nullable T of(int owner) {
    return owner < byOwner.size() ? byOwner.get(owner) : null;
  }

  Stream<T> all() {
    return byOwner.stream().filter(Objects::nonNull);
  }
}
