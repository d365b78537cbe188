package dev.shortlist.importers.table;

import dev.shortlist.common.CommandException;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.BitSet;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * The values of a column that one of two conventions governs, such as day or month first. A value
 * that makes sense in both is settled by the option, or else by the column's other values.
 */
public final class Readings {
  /** What a text means by the first and by the second convention; NaN where it means nothing. */
  public record Meanings(double first, double second) {
    public static final Meanings NONE = of(Double.NaN);

    public static Meanings of(double value) {
      return new Meanings(value, value);
    }

    public boolean isNone() {
      return Double.isNaN(first) && Double.isNaN(second);
    }

    /** Whether the two mean the same by one of the conventions. */
    public boolean agreesWith(Meanings other) {
      return first == other.first || second == other.second;
    }

    /** Keeps the meanings that pass a test. */
    public Meanings where(DoublePredicate valid) {
      return new Meanings(
          valid.test(first) ? first : Double.NaN, valid.test(second) ? second : Double.NaN);
    }

    /** Takes the smaller meaning: as a place or a chance, 1.000 is one and not a thousand. */
    public double least() {
      return Double.isNaN(first) || second < first ? second : first;
    }

    /** Leaves only the first convention's meaning, or only the second's. */
    Meanings only(boolean theFirst) {
      return of(theFirst ? first : second);
    }
  }

  private final String cure;
  private final DoubleArrayList values = new DoubleArrayList();
  private final BitSet doubtful = new BitSet();
  private final DoubleArrayList alternatives = new DoubleArrayList();
  private @Nullable CommandException doubt;
  private boolean firstSeen;
  private boolean secondSeen;

  public Readings(String cure) {
    this.cure = cure;
  }

  /** Takes a value that means something in at least one convention. */
  public void add(Meanings meanings, Row row, Column column) {
    if (Double.isNaN(meanings.first())) {
      secondSeen = true;
      values.add(meanings.second());
      return;
    }
    if (Double.isNaN(meanings.second())) {
      firstSeen = true;
    } else if (meanings.first() != meanings.second()) {
      doubtful.set(values.size());
      alternatives.add(meanings.second());
      if (doubt == null) {
        doubt =
            row.failure(
                column, "can be read in two ways, and the other rows do not settle which; " + cure);
      }
    }
    values.add(meanings.first());
  }

  /** Returns the values in the order they were added, in an array that may be longer. */
  public double[] settle() {
    if (doubt != null && firstSeen == secondSeen) {
      throw doubt;
    }
    if (secondSeen) {
      int next = 0;
      for (int i = doubtful.nextSetBit(0); i >= 0; i = doubtful.nextSetBit(i + 1)) {
        values.set(i, alternatives.getDouble(next++));
      }
    }
    alternatives.clear();
    alternatives.trim();
    return values.elements();
  }
}
