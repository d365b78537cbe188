package dev.shortlist.cli.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs Jazzer: for a fixed number of inputs from a fixed seed or, with {@code -Dfuzz.seconds=N},
 * for so long from a fresh one. The log and any finding go to {@code target/fuzz}.
 */
final class FuzzITCase {
  private static final int LONG_RUN_SECONDS = Integer.getInteger("fuzz.seconds", 0);
  private static final String TARGET = System.getProperty("fuzz.target", "AnyFuzzer");
  private static final int BRIEF_RUNS = 2_000;
  private static final int PATIENCE_SECONDS = 180;
  // Jazzer scans its whole class path, and has no need of Flink or Kafka.
  private static final Pattern NEEDED =
      Pattern.compile(
          "classes$|(shortlist|jazzer|avro|jackson|fastutil|picocli|commons-(csv|io|codec)|slf4j-api)[\\w.-]*\\.jar$");

  @TempDir Path corpus;

  @Test
  void noInputBreaksAPromise() throws IOException, InterruptedException {
    writeSeeds();
    Path folder = Files.createDirectories(Path.of("target", "fuzz"));
    Path log = folder.resolve("log");
    Process jazzer =
        new ProcessBuilder(command())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jazzer.waitFor(LONG_RUN_SECONDS + PATIENCE_SECONDS, SECONDS))
          .as("the end of %s", log)
          .isTrue();
    } finally {
      jazzer.destroyForcibly();
    }

    String output = Files.readString(log, ISO_8859_1);
    assertThat(jazzer.exitValue())
        .as("%s ends:%n%s", log, output.substring(Math.max(0, output.length() - 20_000)))
        .isZero();
    Matcher done = Pattern.compile("Done (\\d+) runs").matcher(output);
    assertThat(done.find()).as(output).isTrue();
    System.out.printf(Locale.ROOT, "Jazzer tried %,d inputs%n", Long.parseLong(done.group(1)));
  }

  private void writeSeeds() throws IOException {
    for (int target = 0; target < AnyFuzzer.TARGETS.size(); target++) {
      List<byte[]> seeds = Seeds.of(AnyFuzzer.TARGETS.get(target));
      for (int i = 0; i < seeds.size(); i++) {
        try (OutputStream out = Files.newOutputStream(corpus.resolve(target + "-" + i))) {
          if (TARGET.equals("AnyFuzzer")) {
            out.write(target);
          }
          out.write(seeds.get(i));
        }
      }
    }
  }

  private List<String> command() {
    boolean brief = LONG_RUN_SECONDS == 0;
    String classPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .filter(NEEDED.asPredicate())
            .collect(joining(File.pathSeparator));
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-Xmx256m",
        "-Dfuzz.importer=" + System.getProperty("fuzz.importer", ""),
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=" + (brief ? 1 : 4),
        "-cp",
        classPath,
        "com.code_intelligence.jazzer.Jazzer",
        "--target_class=" + AnyFuzzer.class.getPackageName() + "." + TARGET,
        "--instrumentation_includes=dev.shortlist.**",
        "--instrumentation_excludes=dev.shortlist.schema.*",
        "--custom_hook_includes=dev.shortlist.codec.*",
        "--mutator_framework=false",
        // Tracing comparisons guides a long run, but takes longer to set up than a brief one lasts.
        brief ? "--trace=cov" : "--trace=cov:cmp",
        "-max_len=4096",
        "-timeout=60",
        brief ? "-seed=1" : "-seed=0",
        brief ? "-runs=" + BRIEF_RUNS : "-max_total_time=" + LONG_RUN_SECONDS,
        corpus.toString());
  }
}
