package dev.shortlist.cli.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Untimed, but the cases are so large that a quadratic cost would never end. */
final class LimitsITCase {
  // The cases nearest to the heap's end or to a quadratic cost. -Dlimits.cases=. runs all.
  private static final Pattern CASES =
      Pattern.compile(
          System.getProperty(
              "limits.cases",
              "8 MiB|twice|both limits|long ids|900,000|tiny maps|bestOf|a long path|cycle|DAG|over .* swap|prediction|meta|experts|outcome"));

  @Test
  void everyExtremeIsAcceptedOrRefusedWithinAHeapOf256Megabytes() throws Exception {
    Program.Result result =
        Program.run(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Xmx256m",
            // G1 never moves a large array, so near the end of the heap it fails by chance.
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            ExtremeRun.class.getName(),
            CASES);

    System.out.print(result.out());
    assertThat(result.lines())
        .as(result.err())
        .hasSameSizeAs(
            Extreme.all().stream().map(Extreme::name).filter(CASES.asPredicate()).toList())
        .allMatch(line -> line.startsWith("ok "));
  }
}
