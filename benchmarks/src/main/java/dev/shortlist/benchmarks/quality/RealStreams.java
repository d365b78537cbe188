package dev.shortlist.benchmarks.quality;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.schema.Reward;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The files of {@code --real FOLDER} and {@code --data FOLDER}. */
final class RealStreams {
  /** Few seeds are enough: the streams are long, and the same under every seed. */
  static final int SEEDS = 3;

  // The streams that auto was designed on. Any other is a test that it has not seen.
  private static final Set<String> DESIGNED_ON =
      Set.of("movielens-100k", "movielens-days", "web07", "orm-busy", "gli");

  /** A file that is whole, but holds neither events nor a trace. */
  private static final class OtherFormException extends RuntimeException {
    private static final long serialVersionUID = 1;

    OtherFormException(String reason) {
      super(reason);
    }
  }

  private RealStreams() {}

  /**
   * Measures the files with this ending, those that are held back apart.
   *
   * @param measurement prints a named file's rows, and returns auto's ratio to its rival in each
   */
  static void measure(
      @Nullable Path folder, String ending, BiFunction<String, Path, double[]> measurement) {
    for (boolean designedOn : new boolean[] {true, false}) {
      List<double[]> ratios = new ArrayList<>();
      forEach(
          folder, ending, designedOn, (name, file) -> ratios.add(measurement.apply(name, file)));
      if (!ratios.isEmpty()) {
        var all = ratios.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
        Sheet.row(
            summary(designedOn),
            "over the better: mean %.3f  least %.3f",
            all.getAverage(),
            all.getMin());
      }
    }
  }

  /**
   * Hands over the name and the path of each file of one part. One of another form gets a row that
   * says so.
   */
  static void forEach(
      @Nullable Path folder,
      String ending,
      boolean designedOn,
      BiConsumer<String, Path> measurement) {
    List<Path> files = folder == null ? List.of() : list(folder, ending);
    if (files.isEmpty() && designedOn) {
      Sheet.row("skipped", "give --real FOLDER, with files named *%s", ending);
    }
    for (Path file : files) {
      String name = Text.escape(file.getFileName().toString().replace(ending, ""));
      try {
        if (DESIGNED_ON.contains(name) == designedOn) {
          measurement.accept(name, file);
        }
      } catch (OtherFormException e) {
        Sheet.row(name, "passed over: %s", String.valueOf(String.valueOf(e.getMessage())));
      }
    }
  }

  /** Returns the label of the row that sums up one part. */
  static String summary(boolean designedOn) {
    return designedOn ? "= designed on" : "= held back";
  }

  /** Returns the rewards among a file's events. */
  static List<Reward> rewards(Path file) {
    EventCodec codec = new EventCodec();
    List<Reward> rewards = new ArrayList<>();
    try {
      EventFiles.read(
          List.of(file.toString()),
          raw -> Stream.ofNullable(codec.decode(raw.json()).getReward()).forEach(rewards::add));
    } catch (InvalidRecordException e) {
      throw new OtherFormException(
          Text.escape("a line is no event: " + e.field() + " " + e.reason()));
    } catch (UncheckedIOException e) {
      throw unreadable(file, e);
    }
    return notEmpty(file, rewards);
  }

  /** Returns a trace's ids, of which it has one a line. */
  static List<String> ids(Path file) {
    List<String> ids = lines(file);
    if (ids.stream().anyMatch(id -> id.strip().chars().anyMatch(Character::isWhitespace))) {
      throw new OtherFormException("a line holds more than one id");
    }
    return ids;
  }

  /** Returns the id and the number of each line. */
  static List<Map.Entry<String, Double>> pairs(Path file) {
    List<String> lines = lines(file);
    if (!lines.stream().allMatch(line -> line.matches("\\S+ \\d+(\\.\\d+)?"))) {
      throw new CommandException(Text.escape(file + " must have an id and a number on each line"));
    }
    return lines.stream()
        .map(line -> line.split(" ", 2))
        .map(parts -> Map.entry(parts[0], Double.valueOf(parts[1])))
        .toList();
  }

  /** Returns the lines that are not blank. */
  static List<String> lines(Path file) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return notEmpty(
          file, new String(in.readAllBytes(), UTF_8).lines().filter(id -> !id.isBlank()).toList());
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private static List<Path> list(Path folder, String ending) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
  }

  private static <T> List<T> notEmpty(Path file, List<T> rounds) {
    if (rounds.isEmpty()) {
      throw new CommandException(Text.escape(file + " has no rounds; take it out of the folder"));
    }
    return rounds;
  }

  private static CommandException unreadable(Path path, Exception cause) {
    return new CommandException(Text.escape("cannot read " + path + ": " + cause), cause);
  }
}
