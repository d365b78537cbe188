package dev.shortlist.cli.paper;

import dev.shortlist.cli.report.ReportPage;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.LineOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the paper's experiments again. */
@Command(
    name = "paper",
    description =
        "Redraws the results of \"Online Submodular Maximization via Online Convex Optimization\".",
    synopsisSubcommandLabel = "COMMAND")
public final class PaperCommand {
  @Spec private CommandSpec spec;

  @Command(
      name = "table",
      description =
          "Prints Table 2, with each learner tuned over the paper's grid, beside the published figures.")
  void table(
      @Parameters(
              paramLabel = "FOLDER",
              description = "Holds cases.jsonl and the rewards that it names; see docs/paper.md.")
          Path folder) {
    LineOutput out = new LineOutput(spec.commandLine().getOut());
    RewardTable.print(
        folder,
        line -> {
          out.println(line);
          out.flush();
        });
  }

  @Command(
      name = "figures",
      description = "Draws Figures 1, 4 and 5 from generated data, as one self-contained page.")
  void figures(
      @Option(
              names = "--out",
              paramLabel = "DIR",
              required = true,
              description = "The folder to write figures.html into; made if it is missing.")
          Path folder,
      @Option(
              names = "--seed",
              paramLabel = "N",
              defaultValue = "0",
              description = "Draws the objectives and the noise. Default: 0.")
          long seed)
      throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new CommandException(folder + " is not a folder; give --out a folder");
    }
    Path file = Files.createDirectories(folder).resolve("figures.html");
    ReportPage page = new Figures(seed).page();
    try (Writer out = Files.newBufferedWriter(file)) {
      page.write(out);
    }
    spec.commandLine().getOut().println(Text.escape(file.toString()));
  }
}
