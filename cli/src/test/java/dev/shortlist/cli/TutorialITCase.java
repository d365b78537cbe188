package dev.shortlist.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the README, the tutorial and the recipes in the unpacked archive, all against the {@code
 * local} that the README starts.
 *
 * <p>A page's {@code sh} blocks are its commands, and its {@code text} blocks are lines that they
 * must print, in that order. A {@code shell} block is a command that keeps running.
 */
class TutorialITCase {
  private static final String START = "bin/shortlist local --data-dir data --http-port 8080";

  @TempDir static Path unpacked;
  private static ReservedPort kafka;
  private static ReservedPort http;
  private static Program local;

  @BeforeAll
  static void unpackAndStart() throws Exception {
    Program.unpackArchive(unpacked);
    Path runner = Files.createDirectory(unpacked.resolve(".ci")).resolve("run-page");
    Files.copy(Program.ROOT.resolve(".ci/run-page"), runner, StandardCopyOption.COPY_ATTRIBUTES);
    kafka = new ReservedPort();
    http = new ReservedPort();
    startLocal();
  }

  @AfterAll
  static void stop() throws IOException {
    local.close();
    kafka.close();
    http.close();
  }

  @Test
  void theReadme() throws Exception {
    // DemoITCase runs the second.
    assertThat(lines("README.md", "shell")).containsExactly(START, "bin/shortlist demo --serve");
    follow("README.md");
  }

  @Test
  void twoKindsOfVisitorGetTheirOwnShelvesAndKeepThemAfterAKill() throws Exception {
    String out = follow("docs/tutorial.md");
    MatchResult lift =
        Pattern.compile("\"estimate\":(.*),\"interval\":\\[(.*),")
            .matcher(out)
            .results()
            .findFirst()
            .orElseThrow();
    // A visit earns almost 2 clicks. On the old shelf half of the visitors find 1, and they are
    // few.
    assertThat(Double.parseDouble(lift.group(1))).isBetween(1.0, 10.0);
    assertThat(Double.parseDouble(lift.group(2))).isPositive();

    local.close();
    startLocal();
    local.awaitOutput("resumed from the last checkpoint");
    // The server would show the old shelves by itself. A new exclusion shows that the job has them.
    String afterTheKill =
        """
        post '{"tenant":"deli","availability":{"exclude":["olives"]}}'
        until rank '{"only":["olives"],"peek":true}' | grep -q '"items":\\[\\]'; do sleep 0.2; done
        """;
    List<String> commands = lines("docs/tutorial.md", "sh");
    String functions =
        commands.stream()
            .filter(line -> line.matches("(post|rank)\\(\\).*"))
            .collect(joining("\n", "", "\n"));
    String peeks =
        blocks("docs/tutorial.md", "sh").stream()
            .filter(block -> block.contains("peek"))
            .collect(joining());
    Files.writeString(
        unpacked.resolve("again.md"), "```sh\n" + functions + afterTheKill + peeks + "```\n");
    assertThat(run("again.md").lines())
        .containsExactly("{\"accepted\":1}", "FR brie", "FR honey", "JP chai", "JP sencha");
  }

  @Test
  void theShelf() throws Exception {
    follow("docs/shelf.md");
  }

  @Test
  void theCache() throws Exception {
    assumeTrue(Program.isInstalled("python3"), "needs python3 on the PATH");
    follow("docs/cache.md");
  }

  @Test
  void theCampaign() throws Exception {
    follow("docs/campaign.md");
  }

  private static void startLocal() throws Exception {
    String command = START.replace("8080", http.number() + " --port " + kafka.number());
    local = Program.start(Map.of(), "bash", "-c", "cd \"$0\" && exec " + command, unpacked);
    local.awaitOutput("Shortlist is ready");
  }

  /** Runs a page, checks that it prints what it says, and returns all that it printed. */
  private static String follow(String page) throws Exception {
    assertThat(Files.readString(unpacked.resolve(page)).replaceAll("(?s)```.*?```", ""))
        .as("an indented command would not be run")
        .doesNotContain("\n    ");
    List<String> promised = lines(page, "text");
    assertThat(promised).isNotEmpty();

    String out = run(page);
    List<String> rest = out.lines().map(String::strip).toList();
    for (String line : promised) {
      String pattern =
          Arrays.stream(line.strip().split("…", -1)).map(Pattern::quote).collect(joining(".*"));
      rest = rest.stream().dropWhile(printed -> !printed.matches(pattern)).toList();
      assertThat(rest).as("%s promises%n%s%nand prints%n%s", page, line, out).isNotEmpty();
      rest = rest.subList(1, rest.size());
    }
    return out;
  }

  private static String run(String page) throws Exception {
    Path runner = unpacked.resolve(".ci/run-page");
    try (var script = Program.start(Map.of(), runner, page, kafka.number(), http.number())) {
      return String.join("\n", script.finish().lines());
    }
  }

  private static List<String> lines(String page, String language) throws IOException {
    return blocks(page, language).stream().flatMap(String::lines).toList();
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(unpacked.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
