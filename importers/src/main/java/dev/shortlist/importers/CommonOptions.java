package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.text.Source;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The file, how to read it, and whose events it becomes. */
final class CommonOptions {
  @Parameters(paramLabel = "FILE", description = "Text, plain or gzipped. - is standard input.")
  String file;

  @Option(
      names = "--tenant",
      paramLabel = "NAME",
      description = "The tenant. Default: the command's name.")
  @Nullable String tenant;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same events and decisions. Default: 0.")
  long seed;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Encoding.class,
      description =
          "Of a file without a byte-order mark, such as Shift_JIS. Default: UTF-8, or else windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--separator",
      paramLabel = "TEXT",
      description =
          "What parts the columns: any text, or tab, space or none. Default: found from the first lines.")
  @Nullable String separator;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "Lines to pass over at the top of FILE.")
  int skip;

  @Option(
      names = "--header",
      negatable = true,
      description =
          "Whether the table's first row names its columns. Default: found from the first lines.")
  private @Nullable Boolean header;

  @Option(
      names = "--quotes",
      paramLabel = "csv|none",
      description = "Whether quotes enclose cells. Default: csv, unless that would swallow rows.")
  private Source.@Nullable Quotes quotes;

  @Option(
      names = "--keep-marks",
      description = "Read NA, NULL and the like as ids, not as missing.")
  private boolean keepMarks;

  @Option(
      names = "--max-unreadable",
      paramLabel = "PERCENT",
      description =
          "Stop if more of the rows cannot be read. Default: 10, or five rows of a small file.")
  private @Nullable Double maxUnreadable;

  Source source() {
    if (maxUnreadable != null && !(maxUnreadable >= 0 && maxUnreadable <= 100)) {
      throw new CommandException(
          "--max-unreadable is " + maxUnreadable + "; give a number from 0 to 100");
    } else if (separator != null && separator.matches("(?s).*[\"\r\n].*")) {
      throw new CommandException("--separator holds a quote or a line break; give other text");
    }
    return new Source(file, encoding, separator, skip, header, quotes, keepMarks, maxUnreadable);
  }

  static final class Encoding implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "no encoding is called "
                + Text.quote(name)
                + "; give one such as windows-1252 or Shift_JIS");
      }
    }
  }
}
