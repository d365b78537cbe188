package dev.shortlist.cli.deploy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.shortlist.cli.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The queries in {@code deploy/monitoring}. */
final class Monitoring {
  static final Path FOLDER = Program.ROOT.resolve("deploy/monitoring");

  private Monitoring() {}

  /** With the variables filled in as Grafana would. */
  static List<String> dashboardQueries() throws IOException {
    return new ObjectMapper()
        .readTree(FOLDER.resolve("dashboard.json").toFile()).findValuesAsText("expr").stream()
            .map(query -> query.replace("$__rate_interval", "1m").replace("$job", "shortlist"))
            .toList();
  }

  /** Those of the job's alerts. */
  static List<String> alertQueries() throws IOException {
    return new YAMLMapper()
        .readTree(FOLDER.resolve("alerts.yaml").toFile())
        .at("/groups/0")
        .findValuesAsText("expr");
  }
}
