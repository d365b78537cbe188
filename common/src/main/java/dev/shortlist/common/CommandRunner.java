package dev.shortlist.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Text;
import dev.shortlist.job.Secrets;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Runs a root command. A subcommand writes to its command line's {@code getOut()} and {@code
 * getErr()}, which are UTF-8, and whatever it throws is shown as one line with exit status 1.
 */
public final class CommandRunner {
  private CommandRunner() {}

  /** Runs one command on the standard streams, and ends the process with its exit status. */
  public static void runAndExit(Object root, String[] args) {
    var out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    var err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(run(root, out, err, args));
  }

  /** Runs one command and returns its exit status: 0, 1 for a failure, or 2 for wrong usage. */
  public static int run(Object root, PrintWriter out, PrintWriter err, String... args) {
    CommandLine command =
        new CommandLine(root)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setUsageHelpWidth(100)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((misuse, unused) -> reportMisuse(misuse, err))
            .setExecutionExceptionHandler((failure, unused, parsed) -> report(failure, err));
    try {
      if (args.length == 0) {
        command.usage(err);
        return ExitCode.USAGE;
      }
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      return report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int report(Throwable failure, PrintWriter err) {
    if (failure instanceof StopSignal.Stopped || failure instanceof LineOutput.ReaderGone) {
      return ExitCode.OK;
    }
    err.println("shortlist: " + ErrorLine.of(failure));
    if (Boolean.getBoolean("shortlist.debug")) {
      failure.printStackTrace(err);
    }
    return ExitCode.SOFTWARE;
  }

  private static int reportMisuse(ParameterException misuse, PrintWriter err) {
    List<String> near =
        misuse instanceof UnmatchedArgumentException unknown ? unknown.getSuggestions() : List.of();
    String cure =
        near.isEmpty()
            ? "see '" + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help'"
            : "did you mean " + near.get(0) + "?";
    String message = Secrets.messageOf(misuse);
    err.println(
        "shortlist: " + Text.escape(message.endsWith("?") ? message : message + "; " + cure));
    return ExitCode.USAGE;
  }

  /** Reads the version from the jar's manifest. */
  public static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Version.class.getPackage().getImplementationVersion();
      return new String[] {"shortlist " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
