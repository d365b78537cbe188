package dev.shortlist.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A child process whose output is kept. Closing it kills it, so that no test leaves one behind. */
public final class Program implements AutoCloseable {
  /** The repository's root; Maven runs tests in their module's folder. */
  public static final Path ROOT = Path.of("").toAbsolutePath().getParent();

  public static final Path LAUNCHER = ROOT.resolve("bin/shortlist");

  // Only a hung process should meet this, however busy the machine.
  private static final int PATIENCE_SECONDS = 180;

  /** How a process ended. */
  public record Result(int status, String out, String err) {
    /** Asserts success, and returns the lines of standard output. */
    public List<String> lines() {
      assertThat(status).as(err).isZero();
      return out.lines().toList();
    }

    /** Asserts a failure with one line on standard error and no other output, and returns it. */
    public String onlyError() {
      assertThat(status).as(err).isNotZero();
      assertThat(out).isEmpty();
      assertThat(err).startsWith("shortlist: ").hasLineCount(1);
      return err.strip();
    }
  }

  private final Path out = Files.createTempFile("shortlist-test-", ".out");
  private final Path err = Files.createTempFile("shortlist-test-", ".err");
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private final Process process;

  private Program(Map<String, String> environment, List<String> command) throws IOException {
    var builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.directory(out.getParent().toFile()).environment().putAll(environment);
    // A test ends before the optimising compiler would pay for itself.
    builder.environment().merge("JAVA_OPTS", QUICK_START, (own, quick) -> quick + " " + own);
    process = builder.start();
    process.getOutputStream().close();
  }

  /** Starts any program, outside the repository, with empty standard input. */
  public static Program start(Map<String, String> environment, Object... command)
      throws IOException {
    return new Program(environment, Arrays.stream(command).map(String::valueOf).toList());
  }

  /** Runs any program to its end. */
  public static Result run(Object... command) throws IOException, InterruptedException {
    try (Program program = start(Map.of(), command)) {
      return program.finish();
    }
  }

  /** Runs {@code bin/shortlist} to its end. */
  public static Result shortlist(Object... arguments) throws IOException, InterruptedException {
    return run(Stream.concat(Stream.of(LAUNCHER), Arrays.stream(arguments)).toArray());
  }

  /** Unpacks the archive that the build has just made. */
  public static void unpackArchive(Path folder) throws IOException, InterruptedException {
    String version = shortlist("--version").lines().get(0).substring("shortlist ".length());
    Path archive = ROOT.resolve("cli/target/shortlist-" + version + ".tar.gz");
    run("tar", "-xzf", archive, "--strip-components=1", "-C", folder).lines();
  }

  public static boolean isInstalled(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
  }

  public long pid() {
    return process.pid();
  }

  /** Waits for a match on standard output. */
  public MatchResult awaitOutput(String regex) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + SECONDS.toNanos(PATIENCE_SECONDS);
    while (true) {
      boolean hopeful = process.isAlive() && System.nanoTime() - deadline < 0;
      Matcher match = Pattern.compile(regex).matcher(read(out));
      if (match.find()) {
        return match;
      }
      assertThat(hopeful).as("waiting for %s in:%n%s%s", regex, read(out), read(err)).isTrue();
      Thread.sleep(50);
    }
  }

  /** Standard error so far. */
  public String err() throws IOException {
    return read(err);
  }

  /** Waits for the end. */
  public Result finish() throws IOException, InterruptedException {
    boolean ended = process.waitFor(PATIENCE_SECONDS, SECONDS);
    assertThat(ended).as("waiting for the end of:%n%s", read(err)).isTrue();
    return new Result(process.exitValue(), read(out), read(err));
  }

  /** Sends SIGTERM, which Java treats as it does Ctrl-C, and waits for the end. */
  public Result stop() throws IOException, InterruptedException {
    process.destroy();
    return finish();
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() throws IOException {
    kill();
    Files.deleteIfExists(out);
    Files.deleteIfExists(err);
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
