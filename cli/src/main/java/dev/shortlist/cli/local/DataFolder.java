package dev.shortlist.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.shortlist.common.CommandException;
import dev.shortlist.job.JobOptions.StateBackend;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/**
 * The folder of one local deployment, held for this process alone.
 *
 * <pre>
 * shortlist-format   the version of this layout; also the lock, which ends with the process
 * kafka/             the broker's topics
 * checkpoints/       see {@link Checkpoints}
 * checkpointed       exists once a checkpoint has completed
 * state-backend      the backend that wrote the checkpoints
 * retention          the last --retention that was given
 * logs/              Kafka's and Flink's logs
 * tmp/               emptied at every start
 * </pre>
 */
public final class DataFolder implements AutoCloseable {
  private static final String MARKER = "shortlist-format";
  private static final String BACKEND = "state-backend";
  private static final String RETENTION = "retention";
  private static final String VERSION = "1";

  private final Path root;
  private final FileChannel marker;

  private DataFolder(Path root, FileChannel marker) {
    this.root = root;
    this.marker = marker;
  }

  /** Opens a data folder, or makes one. */
  static DataFolder open(Path path) throws IOException {
    Path root = path.toAbsolutePath().normalize();
    if (root.toString().contains(",")) {
      throw new CommandException(
          root + " has a comma, which Kafka and Flink read as a list; choose another --data-dir");
    }
    if (!Files.isDirectory(root)) {
      if (Files.exists(root)) {
        throw new CommandException(root + " is a file; give a folder as --data-dir");
      }
      Files.createDirectories(root);
    }
    if (!Files.exists(root.resolve(MARKER))) {
      refuseClashes(root);
    }
    var folder = new DataFolder(root, FileChannel.open(root.resolve(MARKER), CREATE, READ, WRITE));
    try {
      folder.lock();
      folder.checkVersion();
      FileUtils.deleteDirectory(folder.scratch().toFile());
      Files.createDirectories(folder.scratch());
      return folder;
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  /** Whether this is the data folder of a {@code local} that runs in another process. */
  public static boolean isInUse(Path path) throws IOException {
    if (!Files.isRegularFile(path.resolve(MARKER))) {
      return false;
    }
    try (FileChannel marker = FileChannel.open(path.resolve(MARKER), READ)) {
      return marker.tryLock(0, Long.MAX_VALUE, /* shared= */ true) == null;
    }
  }

  Path root() {
    return root;
  }

  Path kafka() {
    return root.resolve("kafka");
  }

  Checkpoints checkpoints() {
    return Checkpoints.in(root);
  }

  /**
   * Returns Flink's name for the backend to run on. It is settled by the first checkpoint, which
   * the other backend cannot read.
   */
  String stateBackend(Optional<StateBackend> asked) throws IOException {
    Path file = root.resolve(BACKEND);
    String name = asked.orElse(StateBackend.HASHMAP).name().toLowerCase(Locale.ROOT);
    if (checkpoints().latest().isEmpty() || !Files.exists(file)) {
      Files.writeString(file, name + "\n");
      return name;
    }
    String settled = Files.readString(file).strip();
    if (asked.isPresent() && !settled.equals(name)) {
      throw new CommandException(
          "%s has checkpoints of the %s backend, which %s cannot read; leave out --state-backend, or choose another --data-dir"
              .formatted(root, settled, name));
    }
    return settled;
  }

  /**
   * Returns the retention to run with. The folder remembers it, so that a start without the option
   * does not keep what must go.
   */
  Retention retention(@Nullable Retention asked) throws IOException {
    Path file = root.resolve(RETENTION);
    if (asked != null) {
      Files.move(
          Files.writeString(scratch().resolve(RETENTION), asked.text() + "\n"), file, ATOMIC_MOVE);
      return asked;
    }
    try {
      return Files.exists(file)
          ? new Retention.Converter().convert(Files.readString(file))
          : Retention.FOREVER;
    } catch (TypeConversionException e) {
      throw new CommandException(file + " holds no duration; give --retention again", e);
    }
  }

  Path log() {
    return root.resolve("logs").resolve("shortlist.log");
  }

  Path scratch() {
    return root.resolve("tmp");
  }

  @Override
  public void close() throws IOException {
    marker.close();
  }

  /** Parts of a data folder get deleted, so nothing of the user's may be taken for one. */
  private static void refuseClashes(Path root) {
    for (String name :
        List.of("kafka", "checkpoints", "checkpointed", BACKEND, RETENTION, "logs", "tmp")) {
      if (Files.exists(root.resolve(name))) {
        throw new CommandException(
            "%s is not a Shortlist data folder, and already holds '%s'; give a new or empty folder as --data-dir"
                .formatted(root, name));
      }
    }
  }

  private void lock() throws IOException {
    String inUse =
        root + " is in use by another 'shortlist local'; stop it, or choose another --data-dir";
    try {
      if (marker.tryLock() == null) {
        throw new CommandException(inUse);
      }
    } catch (OverlappingFileLockException e) {
      throw new CommandException(inUse, e);
    }
  }

  /** Uses the locked channel, since closing any other on the same file would drop the lock. */
  private void checkVersion() throws IOException {
    String found = new String(Channels.newInputStream(marker).readNBytes(32), UTF_8);
    if (found.isEmpty()) {
      try {
        marker.write(ByteBuffer.wrap((VERSION + "\n").getBytes(UTF_8)));
        marker.force(true);
      } catch (IOException e) {
        throw new CommandException(DiskFault.describe(root, e), e);
      }
    } else if (!found.strip().equals(VERSION)) {
      throw new CommandException(
          "%s has format %s, but this Shortlist reads format %s; run the release that wrote it"
              .formatted(root, found.strip(), VERSION));
    }
  }
}
