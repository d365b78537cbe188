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

/**
 * The files of {@code --real FOLDER} and {@code --data FOLDER}.
 *
 * <p>All are gzipped. Add your own in the first two forms, and they are measured too.
 *
 * <p>A shelf's stream is {@code NAME.jsonl.gz}, with one {@code bestOf} reward a round, as {@code
 * import ratings} writes:
 *
 * <ul>
 *   <li>{@code movielens-100k}: ml-100k from <a
 *       href="https://grouplens.org/datasets/movielens/">GroupLens</a> (Harper and Konstan, 2015).
 *       A round is a user's ratings, in the order of the users' first.
 *   <li>{@code movielens-days}: ml-latest-small, from the same place. A round is a user's day, and
 *       a rating of 4 or more is worth 1.
 *   <li>{@code groceries}: Groceries in R's <a
 *       href="https://cran.r-project.org/package=arules">arules</a> (Hahsler, Hornik and Reutterer,
 *       2006). A round is a basket, and each item is worth 1.
 *   <li>{@code lastfm}: Last.fm in <a href="https://grouplens.org/datasets/hetrec-2011/">HetRec
 *       2011</a> (Cantador, Brusilovsky and Kuflik). A round is a listener, and an artist is worth
 *       log10(1 + plays).
 * </ul>
 *
 * <p>A trace is {@code NAME.txt.gz}, with one id a line. These are among the resources of <a
 * href="https://github.com/ben-manes/caffeine/tree/master/simulator">Caffeine's simulator</a>:
 *
 * <ul>
 *   <li>{@code web07} and {@code orm-busy}: cache2k's traces (Jens Wilke), under {@code
 *       parser/cache2k}; at most the first 200,000 requests.
 *   <li>{@code gli}, {@code multi2} and {@code sprite}: the LIRS traces (Jiang and Zhang, 2002),
 *       under {@code parser/lirs}.
 * </ul>
 *
 * <p>People are {@code people-NAME.jsonl.gz}, with lines such as {@code
 * {"context":{"job":"cook"},"likes":["rye"]}}:
 *
 * <ul>
 *   <li>{@code tools}: a sample of Stack Overflow's Developer Survey 2016. A developer has six
 *       attributes, and likes the technologies used.
 *   <li>{@code letters}: Letter Recognition (Frey and Slate, 1991). A picture has 16 attributes,
 *       and one right letter.
 *   <li>{@code noise}: the baskets of {@code groceries}, with six attributes drawn at random.
 *   <li>{@code films}, held back: the users of ml-100k, with age band, gender, job and region. They
 *       like the films that they rated 5.
 *   <li>{@code gifts}, held back: the invoices of Online Retail (Chen, Sain and Guo, 2012), January
 *       to April 2011. Each has its country, one product as {@code viewing}, and the others as
 *       likes.
 * </ul>
 *
 * <p>{@code priced-baskets.txt.gz} has the ids of one such invoice a line, and {@code
 * priced-costs.txt.gz} an id and its median price. {@code sized-NAME.txt.gz} has an id and its
 * bytes a line:
 *
 * <ul>
 *   <li>{@code epa}: the successful GETs of EPA-HTTP (Laura Bottomley), in the Internet Traffic
 *       Archive.
 *   <li>{@code disk}: CloudPhysics, as in libCacheSim.
 *   <li>{@code adaptsize}, held back: the AdaptSize trace in Caffeine's simulator.
 * </ul>
 */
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
