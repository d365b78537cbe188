package dev.shortlist.cli.local;

import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.kafka.common.utils.Exit;

/**
 * Finds out whether the disk is to blame, by writing to it. Kafka and Flink tell the cause only to
 * the log, which lies on the same disk.
 */
final class DiskFault {
  // Enough to fail where a deleted checkpoint has just freed a few blocks of a full disk.
  private static final int PROBE_BYTES = 1 << 20;

  private DiskFault() {}

  /** Throws a {@link CommandException} if the folder takes no more data. */
  static void check(DataFolder folder) {
    Optional<String> fault = find(folder);
    if (fault.isPresent()) {
      throw new CommandException(fault.get());
    }
  }

  /** Has the broker say why before it ends the process, as it does when it cannot write. */
  static void explainHalts(DataFolder folder) {
    Exit.setHaltProcedure((status, message) -> halt(folder));
    Exit.setExitProcedure((status, message) -> halt(folder));
  }

  static String describe(Path folder, IOException failure) {
    return "cannot write to %s: %s; make room or mend the disk, and start again"
        .formatted(folder, ErrorLine.of(failure));
  }

  /** Synchronized, so that there is one line however many of the broker's threads give up. */
  private static synchronized void halt(DataFolder folder) {
    try {
      String fault = find(folder).orElse("the broker met a fatal error; see " + folder.log());
      System.err.println("shortlist: " + ErrorLine.of(new CommandException(fault)));
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  /** Says what is wrong, if the folder takes no more data. */
  static Optional<String> find(DataFolder folder) {
    try {
      Path probe = Files.createTempFile(folder.scratch(), "probe", null);
      try {
        Files.write(probe, new byte[PROBE_BYTES]);
      } finally {
        Files.delete(probe);
      }
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(describe(folder.root(), e));
    }
  }
}
