package dev.shortlist.job;

import dev.shortlist.codec.Format;
import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.registry.RegistryClient;
import java.io.Serializable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Where the schema registry is, as a picocli mixin shared by the job, {@code send} and {@code
 * watch}. It travels in the job graph, so it holds the place of the credentials and never them.
 */
public final class RegistryOptions implements Serializable {
  private static final long serialVersionUID = 1;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "Schema registry for records in Confluent's framing. Default: none.")
  private @Nullable String url;

  @Option(
      names = "--schema-registry-credentials-file",
      paramLabel = "FILE",
      description =
          "File with 'basic USER:PASSWORD' or 'bearer TOKEN'. On a cluster, the task managers read"
              + " it. Default: that line in "
              + RegistryClient.CREDENTIALS_VARIABLE
              + ", if it is set.")
  private @Nullable String credentialsFile;

  /**
   * Returns a client that fails at once in an outage, or null if no registry was given.
   *
   * @throws IllegalArgumentException naming the option and the cure
   */
  public @Nullable SchemaRegistry client() {
    if (url == null) {
      if (credentialsFile != null) {
        throw new IllegalArgumentException(
            "--schema-registry-credentials-file needs a registry; give --schema-registry URL");
      }
      return null;
    }
    Path file = credentialsFile == null ? null : Path.of(credentialsFile);
    try {
      return new RegistryClient(url, file);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--schema-registry: " + e.getMessage(), e);
    }
  }

  /**
   * Checks these options, and that they allow the format that an option asks for.
   *
   * @throws IllegalArgumentException naming the option and the cure
   */
  public void validate(String formatOption, Format format) {
    if (client() == null && format == Format.CONFLUENT) {
      throw new IllegalArgumentException(
          formatOption + " confluent needs a registry; give --schema-registry URL");
    }
  }
}
