package dev.shortlist.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.common.LineOutput;
import dev.shortlist.common.ProgressLine;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.schema.Decision;
import java.io.PrintWriter;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Runs files of events through the same tenants as the job does, with no Kafka or Flink. */
@Command(
    name = "replay",
    description = {
      "Prints the decisions that the job would make, without Kafka or Flink.",
      "Decisions go to standard output as JSON Lines. Rejections go to standard error with their file and line, and make the exit status 1. Retries, clicks and conversions that earn nothing, and forgotten items are counted there too."
    })
public final class ReplayCommand implements Callable<Integer> {
  @Mixin private InputOptions input;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    Replay replay = new Replay(input.settings(), Set.of());
    DecisionCodec codec = new DecisionCodec();
    LineOutput out = new LineOutput(spec.commandLine().getOut());
    PrintWriter err = spec.commandLine().getErr();
    try (ProgressLine progress = ProgressLine.onStandardError(err)) {
      Consumer<String> remarks =
          remark -> {
            // Keeps the two streams in order where they meet.
            out.flush();
            progress.println(remark);
          };
      EventFiles.read(
          input.files(),
          raw -> {
            Replay.Applied applied = replay.apply(raw, remarks);
            if (applied != null) {
              for (Decision decision : applied.decisions()) {
                out.println(new String(codec.encode(decision, Format.JSON), UTF_8));
              }
            }
            progress.update(replay::progress);
          },
          out::flush);
      out.flush();
    } catch (LineOutput.ReaderGone e) {
      // As in "replay | head": the reader has all that it wants.
      return replay.exitStatus();
    }
    replay.summarize(err);
    return replay.exitStatus();
  }
}
