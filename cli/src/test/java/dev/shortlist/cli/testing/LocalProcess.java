package dev.shortlist.cli.testing;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;

/** A running {@code bin/shortlist local} that has said it is ready. */
public record LocalProcess(Program program, int port, URI webUi) implements AutoCloseable {
  /** Starts on any free port. */
  public static LocalProcess start(Path folder, Object... options)
      throws IOException, InterruptedException {
    return awaitReady(launch("", folder, options));
  }

  /** Starts on any free port, with further options for the JVM, and does not wait. */
  public static Program launch(String javaOptions, Path folder, Object... options)
      throws IOException {
    var command =
        new ArrayList<Object>(
            List.of(Program.LAUNCHER, "local", "--data-dir", folder, "--port", 0));
    command.addAll(List.of(options));
    // These runs are too short for the optimising compiler to repay its share of two cores.
    return Program.start(Map.of("JAVA_OPTS", javaOptions), command.toArray());
  }

  /** Waits for a launched program's ready line. */
  public static LocalProcess awaitReady(Program program) throws IOException, InterruptedException {
    try {
      MatchResult ready = program.awaitOutput("ready: Kafka on 127.0.0.1:(\\d+), .* (http\\S+)\n");
      return new LocalProcess(
          program, Integer.parseInt(ready.group(1)), URI.create(ready.group(2)));
    } catch (IOException | InterruptedException | AssertionError e) {
      program.close();
      throw e;
    }
  }

  public String bootstrapServers() {
    return "127.0.0.1:" + port;
  }

  /** Runs a client command, such as {@code send} or {@code watch}, against this broker. */
  public Program.Result run(String name, Object... arguments)
      throws IOException, InterruptedException {
    var command = new ArrayList<Object>(List.of(name, "--port", port));
    command.addAll(List.of(arguments));
    return Program.shortlist(command.toArray());
  }

  @Override
  public void close() throws IOException {
    program.close();
  }
}
