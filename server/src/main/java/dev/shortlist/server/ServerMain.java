package dev.shortlist.server;

import dev.shortlist.common.CommandRunner;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The root command of the server's own jar, which has {@code serve} alone. */
@Command(
    name = "shortlist",
    mixinStandardHelpOptions = true,
    versionProvider = CommandRunner.Version.class,
    scope = ScopeType.INHERIT,
    subcommands = ServeCommand.class)
public final class ServerMain {
  private ServerMain() {}

  public static void main(String[] args) {
    CommandRunner.runAndExit(new ServerMain(), args);
  }
}
