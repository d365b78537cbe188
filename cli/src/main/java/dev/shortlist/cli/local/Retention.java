package dev.shortlist.cli.local;

import dev.shortlist.job.DurationConverter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * How long a data folder keeps events.
 *
 * @param text as the user wrote it
 * @param span null for no limit
 */
public record Retention(String text, @Nullable Duration span) {
  static final Retention FOREVER = new Retention("forever", null);

  /** Reads a duration, or {@code forever}. */
  static final class Converter implements ITypeConverter<Retention> {
    @Override
    public Retention convert(String given) {
      String text = given.strip();
      if (text.equalsIgnoreCase(FOREVER.text)) {
        return FOREVER;
      }
      Duration span = new DurationConverter().convert(text);
      if (span.toSeconds() == 0) {
        throw new TypeConversionException(
            "'" + text + "' is too short; give 1s or more, or forever");
      }
      return new Retention(text, span);
    }
  }
}
