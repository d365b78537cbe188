package dev.shortlist.cli;

import dev.shortlist.cli.demo.DemoCommand;
import dev.shortlist.cli.evaluate.EvaluateCommand;
import dev.shortlist.cli.inspect.InspectCommand;
import dev.shortlist.cli.local.LocalCommand;
import dev.shortlist.cli.paper.PaperCommand;
import dev.shortlist.cli.replay.ReplayCommand;
import dev.shortlist.cli.scenario.GenerateCommand;
import dev.shortlist.cli.topics.SendCommand;
import dev.shortlist.cli.topics.WatchCommand;
import dev.shortlist.cli.trial.TrialCommand;
import dev.shortlist.common.CommandRunner;
import dev.shortlist.importers.ImportCommand;
import dev.shortlist.server.ServeCommand;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The root command. */
@Command(
    name = "shortlist",
    description = "Keeps the best set of items for every tenant, and revises it with every event.",
    mixinStandardHelpOptions = true,
    versionProvider = CommandRunner.Version.class,
    scope = ScopeType.INHERIT,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      LocalCommand.class,
      ServeCommand.class,
      SendCommand.class,
      WatchCommand.class,
      ReplayCommand.class,
      EvaluateCommand.class,
      ImportCommand.class,
      GenerateCommand.class,
      TrialCommand.class,
      InspectCommand.class,
      PaperCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Shortlist {
  private Shortlist() {}

  public static void main(String[] args) {
    CommandRunner.runAndExit(new Shortlist(), args);
  }

  /** Runs one command and returns its exit status: 0, 1 for a failure, or 2 for wrong usage. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return CommandRunner.run(new Shortlist(), out, err, args);
  }

  static CommandLine commandLine() {
    return new CommandLine(new Shortlist());
  }
}
