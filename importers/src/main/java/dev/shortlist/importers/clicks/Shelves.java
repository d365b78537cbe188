package dev.shortlist.importers.clicks;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the shown items of a row: one, or a whole shelf in one cell. */
final class Shelves {
  // As MIND writes it: N11-0 N12-1.
  private static final Pattern MARKED = Pattern.compile("\\S+-[01]");
  private static final Pattern NUMPY = Pattern.compile("\\[[\\d.\\s]*+]");
  private static final Set<String> FLAGS = Set.of("0", "1", "true", "false", "True", "False");

  /** What a row says of one shown item. Null stands for what the whole table lacks. */
  record Entry(
      String item,
      @Nullable String click,
      @Nullable String position,
      @Nullable String propensity) {}

  private final ClickColumns.Shown columns;
  private final Column shelf;
  private final Column clicked;
  private final boolean holdsLists;
  private final boolean hasMarks;
  private final boolean hasClickedItems;
  private final boolean readsPositions;
  private final String separator;

  /**
   * Looks at the first rows.
   *
   * @param clicksApart whether a second file has the clicks
   * @param isTyped whether other kinds of row have them
   */
  Shelves(
      Table table,
      ClickColumns options,
      ClickColumns.Shown columns,
      boolean clicksApart,
      boolean isTyped) {
    this.columns = columns;
    boolean hasClicks = table.has(columns.click()) || clicksApart;
    boolean beside = !hasClicks && !options.givesShelves() && table.find(ClickColumns.shelves());
    shelf = beside ? ClickColumns.shelves() : columns.item();
    List<String> cells = table.sample(shelf);
    hasMarks =
        !hasClicks
            && !isTyped
            && Headers.most(cells, Shelves::hasClickMarks)
            && cells.stream().anyMatch(cell -> cell.contains(" "));
    holdsLists =
        hasMarks
            || options.givesShelves()
            || ClickColumns.namesShelves(Column.key(table.layout().name(shelf)))
            || (isTyped
                ? cells.stream().anyMatch(Cells::isList)
                : Headers.most(cells, Cells::isList));
    separator =
        Stream.of("|", ";", ",")
            .filter(mark -> cells.stream().anyMatch(c -> !Cells.isList(c) && c.contains(mark)))
            .findFirst()
            .orElse(" +");
    boolean isOwn = holdsLists && !beside && !clicksApart;
    clicked = isOwn ? options.clickedItem() : columns.item();
    hasClickedItems = isOwn ? table.find(clicked) : beside;
    // Often only the rows of clicks tell a position.
    readsPositions =
        table.has(columns.position())
            && (!isTyped
                || columns.position().given() != null
                || !table
                    .sample(
                        columns.position(),
                        options.kinds.column(),
                        word -> options.kinds.kind(word) == RowKinds.Kind.VIEW)
                    .isEmpty());
  }

  static boolean hasClickMarks(String cell) {
    return Arrays.stream(cell.split(" +", -1)).allMatch(MARKED.asMatchPredicate());
  }

  boolean holdsLists() {
    return holdsLists;
  }

  /** Whether the rows tell of clicks in another way than by a column of them. */
  boolean tellsClicks() {
    return hasMarks || hasClickedItems;
  }

  /** The column of the shown items. */
  Column column() {
    return shelf;
  }

  /** The items that a row of a click or a purchase names; one empty text if it names none. */
  List<String> actedOn(Row row) {
    String cell = row.text(clicked).isEmpty() ? row.text(shelf) : row.text(clicked);
    List<String> items = holdsLists && Cells.isList(cell) ? list(cell) : List.of();
    return items.isEmpty() ? List.of(Cells.isList(cell) && holdsLists ? "" : cell) : items;
  }

  /** Returns at least one entry, or throws {@link LeftOut}. */
  List<Entry> entries(Row row, boolean withClicks) {
    if (!holdsLists) {
      return List.of(
          new Entry(
              row.text(shelf),
              withClicks && row.has(columns.click()) ? row.text(columns.click()) : null,
              readsPositions ? row.text(columns.position()) : null,
              row.has(columns.propensity()) ? row.text(columns.propensity()) : null));
    }
    List<String> items = list(row.text(shelf));
    if (items.isEmpty()) {
      throw LeftOut.because("rows with no item");
    } else if (hasMarks) {
      return marked(row, items);
    }
    List<String> clicks = withClicks ? clicks(row, items) : null;
    List<String> places = list(row.text(columns.position()));
    List<String> chances = list(row.text(columns.propensity()));
    if (!chances.isEmpty() && chances.size() != items.size()) {
      throw row.unreadable(
          columns.propensity(),
          "is no list with a chance for each shown item",
          "the chance of a whole shelf is of no use, so give --propensity-column none");
    }
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      String place =
          Cells.isList(row.text(columns.position())) && places.size() == items.size()
              ? places.get(i)
              : String.valueOf(i + 1);
      entries.add(
          new Entry(
              items.get(i),
              clicks == null ? null : clicks.get(i),
              columns.position().isDeclined() ? null : place,
              !chances.isEmpty() ? chances.get(i) : row.has(columns.propensity()) ? "" : null));
    }
    return entries;
  }

  /** MIND shuffles each shelf, so these have no positions. */
  private List<Entry> marked(Row row, List<String> items) {
    if (!hasClickMarks(row.text(shelf))) {
      throw row.unreadable(shelf, "lacks a -0 or -1 after each item", "correct it");
    }
    return items.stream()
        .map(
            text ->
                new Entry(
                    text.substring(0, text.length() - 2),
                    text.substring(text.length() - 1),
                    null,
                    null))
        .toList();
  }

  /** Beside a shelf, a cell names the clicked items, or has a value for each shown one. */
  private List<String> clicks(Row row, List<String> items) {
    Column column = row.has(columns.click()) || !hasClickedItems ? columns.click() : clicked;
    List<String> told =
        list(row.text(column)).stream()
            .map(text -> text.replaceFirst("^(\\d+)\\.0$", "$1"))
            .toList();
    boolean isAligned = column.equals(columns.click()) && told.size() == items.size();
    if (isAligned && (FLAGS.containsAll(told) || !items.containsAll(told))) {
      return told;
    } else if (!items.containsAll(told)) {
      throw row.unreadable(
          column,
          "neither names shown items nor has a value for each",
          "correct it, or see " + column.option());
    }
    return items.stream().map(item -> told.contains(item) ? "1" : "0").toList();
  }

  private List<String> list(String cell) {
    if (Cells.isMissing(cell)) {
      return List.of();
    }
    return NUMPY.matcher(cell).matches()
        ? Separator.SPACE.split(cell.substring(1, cell.length() - 1))
        : Cells.entries(cell, separator);
  }
}
