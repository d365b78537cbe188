package dev.shortlist.importers.table;

import dev.shortlist.importers.table.Readings.Meanings;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads a number of bytes, as in 5120, 512MB or 1.5 GiB. */
public final class ByteCount {
  /** Ends a message about a text that is none. */
  public static final String CURE = "write it as in 5120, 512MB or 1.5GiB, from 0 to 1000TB";

  private static final double MOST = 1e15;
  private static final Pattern UNIT = Pattern.compile("(?i)\\h?(?:([KMGT])(i)?)?B$");

  private ByteCount() {}

  /** Returns NaN if the text is no such number, or can be read as two. */
  public static double read(String text) {
    Matcher unit = UNIT.matcher(text);
    boolean hasUnit = unit.find();
    double factor =
        hasUnit && unit.group(1) != null
            ? Math.pow(
                unit.group(2) == null ? 1000 : 1024,
                "KMGT".indexOf(unit.group(1).toUpperCase(Locale.ROOT)) + 1)
            : 1;
    Meanings number = Numbers.read(hasUnit ? text.substring(0, unit.start()) : text);
    // Bytes are whole, so the mark in 5,000 parts thousands. In 5,000 MB it is in doubt.
    double[] bytes =
        DoubleStream.of(number.first(), number.second())
            .filter(value -> value >= 0 && (factor > 1 || value == Math.rint(value)))
            .map(value -> Math.rint(value * factor))
            .sorted()
            .toArray();
    double larger = bytes.length == 0 ? Double.NaN : bytes[bytes.length - 1];
    return larger <= MOST && (factor == 1 || bytes[0] == larger) ? larger : Double.NaN;
  }
}
