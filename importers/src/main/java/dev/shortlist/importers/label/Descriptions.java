package dev.shortlist.importers.label;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Numbering;
import dev.shortlist.importers.text.Sink;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The labels of all visitors or of all items, from the log's columns and from a file that is joined
 * by id. Add the log's rows, {@link #settle}, ask for labels, and then {@link #report}.
 */
public final class Descriptions {
  public static final int MOST_LABELS = 64;

  private final String role;
  private final ColumnFinder finder;
  private final @Nullable LabelFile file;
  private final Sink sink;
  // The file's ids come first.
  private final Numbering ids = new Numbering();
  private final int listed;
  private final FirstValues<Integer> userOfVisit = new FirstValues<>("user", "request");
  private @Nullable List<LabelColumn> ofFile;
  private @Nullable List<LabelColumn> ofLog;
  private long asked;
  private long unlisted;
  private long cut;
  private @Nullable String firstUnlisted;

  /** Reads the file, if there is one. The role is "user" or "item". */
  Descriptions(String role, ColumnFinder finder, @Nullable LabelFile file, Sink sink) {
    this.role = role;
    this.finder = finder;
    this.file = file;
    this.sink = sink;
    if (file != null) {
      file.read(sink, row -> addListed(row, file));
    }
    listed = ids.size();
    if (file != null && listed == 0) {
      throw file.source().failure("no row is left; check the file, and " + file.id().option());
    }
  }

  /** Whether the log must name its users or items. */
  public boolean isJoined() {
    return file != null;
  }

  /** Unless columns were named, takes all that have no other job. */
  public void takeAllByDefault() {
    finder.takeAllByDefault();
  }

  /** Takes a row of the log about this user or item. The outcome's columns may give no labels. */
  public void add(String id, Row row, List<Column> outcome) {
    for (LabelColumn column : columnsOfLog(row, role, outcome)) {
      column.add(ids.number(id), row);
    }
  }

  /** Takes a row of a numbered visit, which need not name its user. */
  public void addVisit(int visit, Row row, Column user, Column item, List<Column> outcome) {
    List<Column> barred =
        ofLog == null ? Stream.concat(Stream.of(item), outcome.stream()).toList() : outcome;
    columnsOfLog(row, "request", barred).forEach(column -> column.add(visit, row));
    if (isJoined()) {
      try {
        userOfVisit.add(visit, ids.number(row.id(user)), row);
      } catch (LeftOut e) {
        row.remark("rows with no user to look up in --users");
      }
    }
  }

  public void settle() {
    finder.checkAllFound();
    found(ofFile).forEach(column -> column.settle(sink));
    found(ofLog).forEach(column -> column.settle(sink));
  }

  public List<String> names() {
    return Stream.concat(found(ofFile).stream(), found(ofLog).stream())
        .map(LabelColumn::name)
        .toList();
  }

  /** Returns labels by name, or null if there are none. */
  public @Nullable Map<String, List<String>> of(String id) {
    if (file == null && found(ofLog).isEmpty()) {
      return null;
    }
    int number = ids.number(id);
    return labels(number, number);
  }

  public @Nullable Map<String, List<String>> ofVisit(int visit) {
    return labels(visit, userOfVisit.of(visit));
  }

  /** Tells what was lacking or lost, among so many "impressions", "users" or "items". */
  public void report(String owners) {
    if (file != null && firstUnlisted != null) {
      sink.note(
          Text.escape(
              String.format(
                  Locale.ROOT,
                  "%s with no row in %s, and so no labels from it: %,d of %,d, the first for %s %s",
                  owners,
                  file.source().name(),
                  unlisted,
                  asked,
                  role,
                  Text.quote(firstUnlisted))));
    }
    if (cut > 0) {
      sink.note(
          String.format(
              Locale.ROOT,
              "%s with over 64 labels, whose longest lists lose their ends: %,d",
              owners,
              cut));
    }
  }

  private void addListed(Row row, LabelFile file) {
    int id = ids.number(row.id(file.id()));
    if (ofFile == null) {
      ofFile = finder.findIn(row, LabelFile.names(row), role, List.of());
      if (ofFile.isEmpty()) {
        throw finder.noneInFile();
      }
    }
    ofFile.forEach(column -> column.add(id, row));
  }

  private List<LabelColumn> columnsOfLog(Row row, String owner, List<Column> outcome) {
    if (ofLog == null) {
      ofLog = finder.findIn(row, row.layout().header(), owner, outcome);
      finder.checkAllFound();
    }
    return ofLog;
  }

  private @Nullable Map<String, List<String>> labels(int owner, @Nullable Integer id) {
    Map<String, List<String>> labels = new LinkedHashMap<>();
    asked++;
    if (id != null && id < listed) {
      found(ofFile).forEach(column -> labels.put(column.name(), column.of(id)));
    } else if (id != null && unlisted++ == 0) {
      firstUnlisted = ids.name(id);
    }
    found(ofLog).forEach(column -> labels.put(column.name(), column.of(owner)));
    labels.values().removeIf(List::isEmpty);
    if (count(labels.values(), Integer.MAX_VALUE) > MOST_LABELS) {
      cut++;
      int longest = longestThatFits(labels.values());
      labels.replaceAll((name, list) -> list.subList(0, Math.min(longest, list.size())));
    }
    return labels.isEmpty() ? null : labels;
  }

  private static int longestThatFits(Collection<List<String>> lists) {
    int longest = MOST_LABELS;
    while (count(lists, longest) > MOST_LABELS) {
      longest--;
    }
    return longest;
  }

  private static int count(Collection<List<String>> lists, int longest) {
    return lists.stream().mapToInt(list -> Math.min(longest, list.size())).sum();
  }

  private static List<LabelColumn> found(@Nullable List<LabelColumn> columns) {
    return Objects.requireNonNullElse(columns, List.of());
  }
}
