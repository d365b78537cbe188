package dev.shortlist.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code local} on a small file system in memory, which only its own process sees. */
class FullDiskITCase {
  @TempDir Path disk;

  @BeforeEach
  void canMount() throws Exception {
    assumeTrue(Program.isInstalled("unshare"), "unshare is not installed");
    try (Program trial = onDisk("1m", "true")) {
      assumeTrue(trial.finish().status() == 0, "this user may not mount a tmpfs");
    }
  }

  @Test
  void aDiskThatFillsEndsItWithTheCause() throws Exception {
    try (var local = LocalProcess.awaitReady(localOn("64m"));
        var feed = new EventProducer(local.bootstrapServers(), "unused", Map.of())) {
      Path seenByLocal = Path.of("/proc/" + local.program().pid() + "/root" + disk);
      assertThatIOException()
          .isThrownBy(() -> Files.write(seenByLocal.resolve("ballast"), new byte[64 << 20]));
      var unused =
          feed.producer().send(new ProducerRecord<>("shortlist.events", new byte[1 << 19]));

      Program.Result ended = local.program().finish();
      assertThat(ended.status()).isOne();
      assertThat(ended.err()).contains(fault());
    }
  }

  @Test
  void aFullDiskIsRefusedAtTheStart() throws Exception {
    try (Program local = localOn("64k")) {
      assertThat(local.finish().onlyError()).startsWith(fault());
    }
  }

  private String fault() {
    return "shortlist: cannot write to " + disk + ": No space left on device";
  }

  private Program localOn(String size) throws Exception {
    return onDisk(size, "exec \"$1\" local --port 0 --data-dir \"$0\"");
  }

  private Program onDisk(String size, String command) throws Exception {
    return Program.start(
        Map.of("LC_ALL", "C"),
        "unshare",
        "--map-root-user",
        "--mount",
        "sh",
        "-c",
        "mount -t tmpfs -o size=" + size + " tmpfs \"$0\" && " + command,
        disk,
        Program.LAUNCHER);
  }
}
