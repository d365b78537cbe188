package dev.shortlist.benchmarks.job;

import dev.shortlist.cli.local.LocalDeployment;
import dev.shortlist.job.DurationConverter;
import java.time.Duration;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** How long and how often to measure. */
final class Plan {

  private static final Duration SHORTEST_WINDOW = Duration.ofSeconds(5);

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "Time between checkpoints. Default: as in local.")
  Duration checkpointInterval = Duration.ofMillis(LocalDeployment.CHECKPOINT_MILLIS);

  @Option(
      names = "--windows",
      paramLabel = "N",
      description =
          "Measurements of each job. Two jobs that are compared take turns. Default: ${DEFAULT-VALUE}.")
  int windows = 3;

  @Option(
      names = "--backlog",
      paramLabel = "N",
      description = "Events in the filled topic. Default: ${DEFAULT-VALUE}.")
  int backlog = 10_000_000;

  @Option(
      names = "--warm-up",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "How long both jobs run before the standard load is measured. Default: 80s.")
  Duration warmUp = Duration.ofSeconds(80);

  /** Returns a whole number of checkpoint intervals, so that each window pays for as many. */
  Duration window() {
    return checkpointInterval.multipliedBy(
        1 + SHORTEST_WINDOW.minusMillis(1).dividedBy(checkpointInterval));
  }

  /** Returns a job's options: these, and the checkpoint interval. */
  String[] options(String... own) {
    return Stream.concat(
            Stream.of(own),
            Stream.of("--checkpoint-interval=" + checkpointInterval.toMillis() + "ms"))
        .toArray(String[]::new);
  }
}
