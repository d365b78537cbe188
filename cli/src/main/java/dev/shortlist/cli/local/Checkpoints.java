package dev.shortlist.cli.local;

import dev.shortlist.common.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/**
 * The retained checkpoints of a data folder, at {@code JOB/chk-N/_metadata}.
 *
 * <p>Each start is a new job with its own folder, and N goes on counting across them. Flink moves
 * {@code _metadata} into place last, so a {@code chk-N} without it is incomplete. A job restores
 * without claiming, so from its first checkpoint on it needs no file of an earlier job.
 *
 * @param witness a file whose presence tells lost checkpoints from a first start
 */
public record Checkpoints(Path folder, Path witness) {
  /** Returns the checkpoints of a data folder. */
  public static Checkpoints in(Path dataFolder) {
    return new Checkpoints(dataFolder.resolve("checkpoints"), dataFolder.resolve("checkpointed"));
  }

  private static final String PREFIX = "chk-";

  /** Returns the newest complete checkpoint, or nothing if there has never been one. */
  public Optional<Path> latest() throws IOException {
    Optional<Path> latest;
    try (Stream<Path> paths = Files.isDirectory(folder) ? Files.walk(folder, 2) : Stream.empty()) {
      latest =
          paths
              .filter(path -> path.getFileName().toString().matches(PREFIX + "\\d{1,18}"))
              .filter(path -> Files.exists(path.resolve("_metadata")))
              .max(Comparator.comparingLong(Checkpoints::number));
    }
    if (latest.isEmpty() && Files.exists(witness)) {
      throw new CommandException(
          folder
              + " has lost its checkpoint, and starting afresh would repeat decisions;"
              + " restore it from a backup, or choose another --data-dir");
    }
    return latest;
  }

  /** Deletes the folders of all jobs but this one, which must have completed a checkpoint. */
  void keepOnly(String job) throws IOException {
    Files.write(witness, new byte[0]);
    try (Stream<Path> jobs = Files.list(folder)) {
      for (Path other : jobs.filter(path -> !path.endsWith(job)).toList()) {
        FileUtils.deleteFileOrDirectory(other.toFile());
      }
    }
  }

  private static long number(Path checkpoint) {
    return Long.parseLong(checkpoint.getFileName().toString().substring(PREFIX.length()));
  }
}
