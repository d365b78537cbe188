package dev.shortlist.importers.label;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Layout;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Readings;
import dev.shortlist.importers.table.Readings.Meanings;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.Decoder;
import dev.shortlist.importers.text.IdCells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Numbering;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The labels that one column gives each owner: a visit, a user or an item. */
final class LabelColumn {
  // So many whole numbers may still be codes, such as the hours of a day.
  private static final int FEW = 24;

  // As an id this would count as rounded, but a spreadsheet does that only to far longer numbers.
  private static final Pattern SCIENTIFIC =
      Pattern.compile("\\d([.,]\\d+)?E\\+0\\d|\\d\\.\\d{1,5}e\\+\\d\\d|\\d\\.\\d+[eE]\\d\\d");
  private static final Pattern UNIT = Pattern.compile("[\\p{Sc}%]");

  private final String name;
  private final Source source;
  private final Column column;
  private final Layout layout;
  private final Notation notation;
  private final @Nullable Bands given;
  private final FirstValues<Set<String>> byOwner;
  // Owners with the same labels share one set.
  private final Map<Set<String>, Set<String>> sets = new HashMap<>();
  private final Set<String> words = new HashSet<>();
  private final Numbering numbers = new Numbering();
  private final Readings readings = new Readings("give --decimal point or --decimal comma");
  private final Map<String, String> bandOf = new HashMap<>();
  private boolean hasFraction;

  LabelColumn(
      String name, int place, Row first, @Nullable Bands given, String owner, Notation notation) {
    this.name = name;
    this.given = given;
    this.notation = notation;
    source = first.lines().source();
    column = new Column("column " + Text.quote(name), false, null, List.of());
    Layout table = first.layout();
    layout = new Layout(table.separator(), table.header(), table.width(), Map.of(column, place));
    byOwner = new FirstValues<>(column.role(), owner);
  }

  String name() {
    return name;
  }

  void add(int owner, Row tableRow) {
    Row row = new Row(tableRow.lines(), layout, tableRow.line(), tableRow.cells(), false);
    if (row.text(column).indexOf(Decoder.BROKEN) >= 0) {
      throw row.failure(column, "is not UTF-8; " + IdCells.ENCODING_CURE);
    }
    Set<String> labels = new LinkedHashSet<>();
    for (String entry :
        Cells.entries(row.text(column), layout.name(column).endsWith(":token_seq") ? " " : "|")) {
      try {
        if (!entry.isEmpty()) {
          String label =
              IdCells.fitting(
                  SCIENTIFIC.matcher(entry).matches()
                      ? entry
                      : IdCells.read(entry, column.role(), source, row.line()));
          labels.add(label);
          classify(label, row);
        }
      } catch (LeftOut e) {
        row.remark(
            "values in "
                + column.role()
                + " that give no label, being "
                + (Cells.isMissingId(entry)
                    ? "a mark such as NA (see --keep-marks)"
                    : "over 1,024 bytes or no single line of text"));
      }
    }
    if (!labels.isEmpty()) {
      byOwner.add(owner, sets.computeIfAbsent(labels, same -> same), row);
    }
  }

  /** Bands the numbers, once all rows are in. */
  void settle(Sink sink) {
    Bands bands = given;
    if (bands == null && isQuantity()) {
      double[] values = readings.settle();
      bands =
          Bands.evenFor(
              byOwner
                  .all()
                  .flatMap(Set::stream)
                  .filter(numbers::contains)
                  // Adding zero makes one number of 0 and -0.
                  .mapToDouble(label -> values[numbers.number(label)] + 0.0)
                  .toArray());
      if (!bands.edges().isEmpty()) {
        note(
            sink,
            "holds numbers, so it is banded as %1$s=%2$s; give other edges, or %1$s=labels if they are codes"
                .formatted(name, bands.spelling()));
      }
    }
    if (bands != null && !bands.edges().isEmpty()) {
      band(bands);
    } else if (sets.isEmpty()) {
      note(sink, "gives no label at all; check it");
    } else if (sets.size() > FEW && 2L * sets.size() > byOwner.all().count()) {
      note(
          sink,
          String.format(
              Locale.ROOT,
              "has %,d values that seldom repeat, so little can be learned from it",
              sets.size()));
    }
  }

  List<String> of(int owner) {
    Set<String> labels = byOwner.of(owner);
    return labels == null
        ? List.of()
        : labels.stream().map(label -> bandOf.getOrDefault(label, label)).distinct().toList();
  }

  private void classify(String label, Row row) {
    if (words.contains(label) || numbers.contains(label)) {
      return;
    }
    Meanings number = notation.number(Cells.trim(UNIT.matcher(label).replaceFirst("")));
    if (Double.isInfinite(number.first())
        || Double.isInfinite(number.second())
        || number.isNone()) {
      words.add(label);
    } else {
      numbers.number(label);
      readings.add(number, row, column);
      hasFraction |= Math.abs(number.first() % 1) > 0 || Math.abs(number.second() % 1) > 0;
    }
  }

  /** Whole numbers in lists are ids, as those of a basket are. */
  private boolean isQuantity() {
    return numbers.size() > words.size()
        && (hasFraction
            || (numbers.size() > FEW && sets.keySet().stream().allMatch(set -> set.size() == 1)));
  }

  private void band(Bands bands) {
    if (numbers.size() == 0) {
      throw source.failure(column.role() + " holds no number to band; leave out its edges");
    }
    double[] values = readings.settle();
    for (int i = 0; i < numbers.size(); i++) {
      bandOf.put(numbers.name(i), bands.label(values[i]));
    }
  }

  private void note(Sink sink, String remark) {
    sink.note(Text.escape(source.name() + ": " + column.role() + " " + remark));
  }
}
