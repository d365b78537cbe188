package dev.shortlist.importers.label;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.text.Decoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the columns that an option asks for, each in the first table that has it. */
final class ColumnFinder {
  private static final int LONGEST_NAME = 256;
  private static final int NAMES_SHOWN = 16;

  private final String option;
  private final String fileOption;
  private final Notation notation;
  private final List<WantedColumn> missing = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();
  private final List<String> searched = new ArrayList<>();

  ColumnFinder(String option, String fileOption, List<String> entries, Notation notation) {
    this.option = option;
    this.fileOption = fileOption;
    this.notation = notation;
    entries.forEach(entry -> missing.add(WantedColumn.parse(option, entry)));
    // A column that is named keeps its own bands, though a pattern covers it.
    missing.sort(Comparator.comparing(WantedColumn::isPattern));
  }

  /** Returns those that this row's table has, and refuses any that is part of the outcome. */
  List<LabelColumn> findIn(Row row, List<String> names, String owner, List<Column> outcome) {
    searched.add(row.lines().source().name() + " has " + listed(names, row));
    List<LabelColumn> found = new ArrayList<>();
    Set<Integer> places = new HashSet<>();
    for (WantedColumn wanted : List.copyOf(missing)) {
      for (int place : wanted.placesIn(names, row.layout())) {
        missing.remove(wanted);
        if (places.add(place)) {
          String name = name(wanted, names, place);
          check(name, place, row, outcome);
          found.add(new LabelColumn(name, place, row, wanted.bands(), owner, notation));
        }
      }
    }
    return found;
  }

  void takeAllByDefault() {
    if (missing.isEmpty() && taken.isEmpty()) {
      missing.add(WantedColumn.parse(option, "*"));
    }
  }

  CommandException noneInFile() {
    return new CommandException(
        "%s names no column of %s: %s; name some, or leave the file out"
            .formatted(option, fileOption, searched.get(0)));
  }

  void checkAllFound() {
    if (!missing.isEmpty()) {
      throw new CommandException(
          "found no column %s for %s: %s; give a name or a number from 1, or a table that has it with %s"
              .formatted(
                  Text.quote(missing.get(0).name()),
                  option,
                  searched.isEmpty() ? "baskets have no columns" : String.join(", and ", searched),
                  fileOption));
    }
  }

  private void check(String name, int place, Row row, List<Column> outcome) {
    for (Column column : outcome) {
      if (row.layout().place(column) == place) {
        throw row.lines()
            .source()
            .failure(
                "column %s holds the %s, so %s would give away what is to be learned; leave it out, or see %s"
                    .formatted(Text.quote(name), column.role(), option, column.option()));
      }
    }
    if (!taken.add(name)) {
      throw row.lines()
          .source()
          .failure(
              "two columns for "
                  + option
                  + " are called "
                  + Text.quote(name)
                  + "; rename one, or give the number of one");
    } else if (taken.size() > Descriptions.MOST_LABELS) {
      throw new CommandException(
          option + " names over 64 columns, and there is room for 64 labels; name fewer");
    }
  }

  /** A name stays as it was given, so that files with differently spelt headers agree. */
  private static String name(WantedColumn wanted, List<String> names, int place) {
    String header = place < names.size() ? names.get(place) : "";
    String name =
        Column.withoutType(
            wanted.isPattern() || wanted.name().matches("\\d+") ? header : wanted.name());
    return name.isEmpty() || name.length() > LONGEST_NAME || name.indexOf(Decoder.BROKEN) >= 0
        ? "column" + (place + 1)
        : name;
  }

  private static String listed(List<String> names, Row row) {
    return names.isEmpty()
        ? row.layout().width() + " columns with no names"
        : names.stream()
                .limit(NAMES_SHOWN)
                .map(name -> Text.quote(name.replace(Decoder.BROKEN, '?')))
                .collect(Collectors.joining(", "))
            + (names.size() > NAMES_SHOWN ? " and more" : "");
  }
}
