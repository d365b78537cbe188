package dev.shortlist.importers.clicks;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Times;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * When the visits were, and the clicks and purchases that have rows of their own. A row gets a
 * <em>stamp</em>, which becomes a time once the whole column has settled how dates are written.
 * Where no row has a time, the file's order stands in.
 */
final class Clock {
  private final Times times;
  private final IntArrayList stampOfVisit = new IntArrayList();
  // Pairs of a visit and a further stamp of it. A visit's time is its earliest.
  private final IntArrayList further = new IntArrayList();
  private String lastText = "";
  private int stamps;
  private double @Nullable [] settled;

  Clock(Notation notation) {
    times = new Times(notation);
  }

  /** Reads a row's time, or throws {@link LeftOut}. The rows of a visit mostly share one stamp. */
  int stamp(Row row, Column column) {
    String text = row.text(column);
    if (row.has(column) && (Cells.isMissing(text) || !text.equals(lastText))) {
      times.add(row, column);
      lastText = text;
      stamps++;
    }
    return stamps - 1;
  }

  /** Takes the stamp of a row of a visit. Visits begin in the order of their numbers. */
  void add(int visit, int stamp) {
    if (visit == stampOfVisit.size()) {
      stampOfVisit.add(stamp);
    } else if (stampOfVisit.getInt(visit) != stamp) {
      further.add(visit);
      further.add(stamp);
    }
  }

  /** Follows the last row. Returns the visits in the order of their times, and then the file's. */
  int[] settle() {
    double[] values = times.settle();
    settled = values;
    int[] order = IntStream.range(0, stampOfVisit.size()).toArray();
    if (values != null) {
      for (int i = 0; i < further.size(); i += 2) {
        if (values[further.getInt(i + 1)] < ofVisit(further.getInt(i))) {
          stampOfVisit.set(further.getInt(i), further.getInt(i + 1));
        }
      }
      IntArrays.quickSort(
          order,
          (a, b) -> ofVisit(a) == ofVisit(b) ? a - b : Double.compare(ofVisit(a), ofVisit(b)));
    }
    return order;
  }

  boolean isTimed() {
    return !times.isEmpty();
  }

  double ofVisit(int visit) {
    return of(stampOfVisit.getInt(visit), visit);
  }

  /** Returns the time of a row, given also the newest visit when it was read. */
  double of(int stamp, int newestVisit) {
    return settled == null ? newestVisit : settled[stamp];
  }
}
