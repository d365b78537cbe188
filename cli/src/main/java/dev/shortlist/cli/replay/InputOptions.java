package dev.shortlist.cli.replay;

import dev.shortlist.job.TenantOptions;
import dev.shortlist.tenant.TenantSettings;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The files that {@code replay} and {@code evaluate} read, and the settings of their tenants. */
public final class InputOptions {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Events as JSON Lines, pretty-printed JSON or one JSON array, plain or gzipped. - is standard input.")
  private List<String> files;

  @Mixin private TenantOptions options;

  public List<String> files() {
    return files;
  }

  public TenantSettings settings() {
    return options.settings();
  }
}
