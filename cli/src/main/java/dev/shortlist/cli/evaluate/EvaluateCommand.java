package dev.shortlist.cli.evaluate;

import dev.shortlist.cli.replay.InputOptions;
import dev.shortlist.cli.replay.Replay;
import dev.shortlist.cli.report.HtmlReport;
import dev.shortlist.cli.report.LeftOut;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.LineOutput;
import dev.shortlist.common.ProgressLine;
import dev.shortlist.evaluation.Evaluation;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.schema.Event;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures learners and baselines on files of events. */
@Command(
    name = "evaluate",
    description = {
      "Compares learners and baselines on your events with the best fixed choice in hindsight. From impressions and clicks it estimates how much more than your logged shelf each would have earned. The learner auto is Shortlist.",
      "Rejected events go to standard error with their file and line, are left out, are counted beside the headline, and make the exit status 1. Events dropped for a repeated id are counted there too."
    })
public final class EvaluateCommand implements Callable<Integer> {
  @Mixin private InputOptions input;

  @Option(
      names = "--tenant",
      paramLabel = "NAME",
      description = "Evaluate only this tenant. Repeatable.")
  private Set<String> tenants = new LinkedHashSet<>();

  @Option(names = "--json", description = "Print a line of JSON per tenant in place of a table.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "F",
      description = "Also write a self-contained page with charts.")
  private @Nullable Path html;

  @Mixin private ContenderOptions contenders;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    EvaluationPlan plan = contenders.plan(input.settings());
    if (html != null) {
      checkWritable(html);
    }
    PrintWriter err = spec.commandLine().getErr();
    Replay replay = new Replay(plan.settings(), tenants);
    TenantEvents events = new TenantEvents();
    InputTally tally;
    try (ProgressLine progress = ProgressLine.untilOutput(err)) {
      tally = events.read(input.files(), replay, progress);
    }
    events.require(tenants);
    Function<String, LeftOut> leftOut = tally.byTenant(events.tenants());
    LineOutput out = new LineOutput(spec.commandLine().getOut());
    List<TenantReport> reports = new ArrayList<>();
    for (String tenant : events.tenants()) {
      TenantReport report = evaluate(tenant, events.take(tenant), plan, err);
      LeftOut lacks = leftOut.apply(tenant);
      (json ? List.of(EvaluationJson.line(report, lacks)) : EvaluationTable.lines(report, lacks))
          .forEach(out::println);
      out.flush();
      if (html != null) {
        reports.add(report);
      }
    }
    if (html != null) {
      try (Writer writer = Files.newBufferedWriter(html)) {
        HtmlReport.write(reports, tally.ofAll(), leftOut, writer);
      } catch (IOException e) {
        throw unwritable(html, "cannot be written: " + e.getMessage());
      }
    }
    replay.summarize(err);
    return replay.exitStatus();
  }

  /** Finds the usual faults before the long run, not after it. */
  private void checkWritable(Path page) {
    Path path = page.toAbsolutePath().normalize();
    if (Files.isDirectory(path)) {
      throw unwritable(page, "is a folder; name a file in it");
    } else if (!Files.isWritable(Files.exists(path) ? path : path.resolveSibling("."))) {
      throw unwritable(
          page, "cannot be written; check that its folder exists, and its permissions");
    } else if (input.files().stream()
        .anyMatch(f -> Path.of(f).toAbsolutePath().normalize().equals(path))) {
      throw unwritable(page, "is one of the input files; give the page another name");
    }
  }

  private static CommandException unwritable(Path page, String reason) {
    return new CommandException("--html " + Text.quote(page.toString()) + " " + reason);
  }

  private static TenantReport evaluate(
      String tenant, List<Event> events, EvaluationPlan plan, PrintWriter err) {
    try (ProgressLine progress = ProgressLine.untilOutput(err)) {
      return Evaluation.run(
          tenant,
          events,
          plan,
          (stage, done) ->
              progress.update(
                  () ->
                      String.format(
                          Locale.ROOT,
                          "%.30s: %.30s %.0f%%",
                          Text.escape(tenant),
                          Text.escape(stage),
                          100 * done)));
    }
  }
}
