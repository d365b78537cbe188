package dev.shortlist.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortlist.cli.Shortlist;
import dev.shortlist.cli.testing.Program;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportITCase {
  private static final String LONG = "<b>" + "WideUnbrokenName".repeat(8);

  @Test
  void theReportCanBeReadOnAPhoneAndByKeyboard(@TempDir Path folder) throws Exception {
    Path node = Program.ROOT.resolve("cli/src/test/node");
    assumeTrue(
        Program.isInstalled("chromium")
            && Files.isDirectory(node.resolve("node_modules/playwright-core")),
        "needs chromium on the PATH, and 'npm ci' in " + node);
    String events =
        """
        {"tenant":"LONG","reward":{"linear":{"LONG item":1,"tea":0.5}}}
        {"tenant":"LONG","reward":{"linear":{"LONG item":1}}}
        {"tenant":"clicks","id":"1","impression":{"items":["tea"]}}
        {"tenant":"clicks","click":{"impression":"1","item":"tea"}}
        unreadable
        """;
    Path input = Files.writeString(folder.resolve("events.jsonl"), events.replace("LONG", LONG));
    Path page = folder.resolve("report.html");
    PrintWriter unread = new PrintWriter(Writer.nullWriter());
    Shortlist.run(
        unread,
        unread,
        "evaluate",
        input.toString(),
        "--html=" + page,
        "--seeds=1",
        "--learner=auto",
        "--learner=oma:eta=0.123456789012345,gamma=0.123456789012345");
    assertThat(Program.run("node", node.resolve("report.js"), page.toUri(), LONG).lines())
        .containsExactly("ok");
  }
}
