package dev.shortlist.server;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who may reach the HTTP server, as a picocli mixin. */
public final class AccessOptions {
  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      description =
          "Address to serve HTTP on. Any but loopback needs a token. Default: ${DEFAULT-VALUE}.")
  private String host = "127.0.0.1";

  @Option(
      names = "--read-token-file",
      paramLabel = "FILE",
      description = "File with the token that HTTP readers must send.")
  private @Nullable Path readToken;

  @Option(
      names = "--write-token-file",
      paramLabel = "FILE",
      description =
          "File with the token that posts must send. With either file, a right that has no token is closed.")
  private @Nullable Path writeToken;

  public Access access() throws IOException {
    return new Access(host, readToken, writeToken);
  }
}
