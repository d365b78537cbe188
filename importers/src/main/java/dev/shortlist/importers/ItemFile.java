package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.MovieLens;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.RowFormat;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Decoder;
import dev.shortlist.importers.text.IdCells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.LookAlikes;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Group;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The items to choose from, and the group of each. */
final class ItemFile implements ExpectedTable {
  private final Column item;
  private final Column group;
  private final @Nullable ItemPrices prices;
  private final Map<String, String> groupOf = new LinkedHashMap<>();
  private final Map<String, String> spellings = new HashMap<>();

  ItemFile(
      Source source,
      @Nullable String itemColumn,
      @Nullable String groupColumn,
      @Nullable ItemPrices prices,
      Sink sink) {
    this.prices = prices;
    item = new Column("catalogue-item", true, itemColumn, Column.itemNames() + " id");
    group =
        new Column(
            "group",
            false,
            groupColumn,
            "group groups genre genres category categories categoryid department type class");
    Table.read(source, this, sink, this::add);
    if (groupOf.isEmpty()) {
      throw source.failure("no item is left; check the file, and --catalogue-item-column");
    }
    if (groupOf.values().stream().allMatch(String::isEmpty) && !group.isDeclined()) {
      sink.note(
          Text.escape(source.name() + ": found no groups; if it has any, give --group-column"));
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(item, group);
  }

  @Override
  public @Nullable RowFormat format(Lines lines) {
    return MovieLens.films(lines, columns());
  }

  @Override
  public List<Column> unnamed(Separator separator, List<List<String>> rows) {
    List<String> firstRow = Cells.filled(rows.get(0));
    if (separator.equals(Separator.MOVIE_LENS) && firstRow.size() == 3) {
      return List.of(item, new Column("title", false, null, "title"), group);
    }
    return firstRow.size() == 1 ? List.of(item) : List.of();
  }

  Stream<String> items() {
    return groupOf.keySet().stream();
  }

  boolean contains(String id) {
    return groupOf.containsKey(id);
  }

  /** Without {@code perGroup}, the limit is the lowest that lets the size be reached, if any. */
  void addTo(Configure.Builder configure, @Nullable Integer perGroup) {
    Integer size = configure.getSize();
    if (size == null && perGroup == null) {
      configure.setItems(List.copyOf(groupOf.keySet()));
      return;
    }
    Map<String, List<String>> groups = new LinkedHashMap<>();
    groupOf.forEach(
        (id, name) -> groups.computeIfAbsent(name, unused -> new ArrayList<>()).add(id));
    List<String> free = groups.remove("");
    configure.setItems(free == null ? null : List.copyOf(groupOf.keySet()));
    if (!groups.isEmpty()) {
      int limit =
          perGroup != null
              ? perGroup
              : lowestLimit(groups.values(), size - (free == null ? 0 : free.size()));
      configure.setGroups(
          groups.entrySet().stream()
              .map(
                  e ->
                      Group.newBuilder()
                          .setName(e.getKey())
                          .setSize(limit)
                          .setItems(e.getValue())
                          .build())
              .toList());
    }
  }

  private static int lowestLimit(Collection<List<String>> groups, int size) {
    return IntStream.rangeClosed(1, size)
        .filter(
            limit -> groups.stream().mapToInt(items -> Math.min(limit, items.size())).sum() >= size)
        .findFirst()
        .orElse(Math.max(1, size));
  }

  /** Groups are labels that people type, so "Drama", "DRAMA" and "Drama." are one. */
  private String spelling(String name) {
    return spellings.computeIfAbsent(LookAlikes.fold(name), unused -> name);
  }

  /** Groups are disjoint, so only the first can count: of "Comedy|Drama", and of several rows. */
  private void add(Row row) {
    String id = row.id(item);
    boolean spaced = row.layout().name(group).endsWith(":token_seq");
    String first =
        Cells.entries(row.text(group), spaced ? " " : "|").stream().findFirst().orElse("");
    if (first.indexOf(Decoder.BROKEN) >= 0) {
      throw row.failure(group, "is not UTF-8; " + IdCells.ENCODING_CURE);
    }
    String name =
        !row.lines().source().keepMarks() && Cells.isMissingId(first) ? "" : spelling(first);
    if (!groupOf.getOrDefault(id, "").isEmpty()) {
      throw LeftOut.because("rows that list an item again, whose first group counts");
    }
    if (prices != null) {
      prices.add(id, row);
    }
    groupOf.put(id, name);
  }
}
