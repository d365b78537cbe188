package dev.shortlist.importers;

import dev.shortlist.common.LineOutput;
import dev.shortlist.common.ProgressLine;
import dev.shortlist.importers.text.Sink;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A subcommand of {@code import}: the options of one kind of file, and how it becomes events. */
public abstract class Importer implements Runnable {
  @Spec private CommandSpec spec;

  /**
   * Hands over a configure and then the rewards. Throws a {@code CommandException} on bad input.
   */
  public abstract void run(Sink sink);

  @Override
  public final void run() {
    LineOutput out = new LineOutput(spec.commandLine().getOut());
    try (ProgressLine progress = ProgressLine.onStandardError(spec.commandLine().getErr())) {
      run(new Console(out, progress));
      out.flush();
    }
  }

  private record Console(LineOutput out, ProgressLine line) implements Sink {
    @Override
    public void event(String json) {
      out.println(json);
    }

    @Override
    public void note(String remark) {
      out.flush();
      line.println("shortlist: " + remark);
    }

    @Override
    public void progress(Supplier<String> status) {
      line.update(status);
    }
  }
}
