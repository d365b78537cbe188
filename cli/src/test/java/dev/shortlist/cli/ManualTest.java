package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import dev.shortlist.job.JobOptions;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Fails where the manual and the product differ. */
class ManualTest {
  private static final Path DOCS = Program.ROOT.resolve("docs");
  private static final String FLAG = "(?<![\\w-])(--[a-z][a-z-]*[a-z])(?![\\w-])";

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(DOCS)) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md").map(Program.ROOT::resolve),
              files.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @Test
  void theOptionsPageHasARowForEachOptionOfTheJobAndForNoOther() throws IOException {
    Set<String> rows =
        new TreeSet<>(matches("(?m)^\\| `" + FLAG, Files.readString(DOCS.resolve("options.md"))));
    // The jar adds this one to those that it shares with local.
    assertThat(rows.remove("--skip-broker-check")).isTrue();
    rows.remove("--help");
    assertThat(rows)
        .containsExactlyInAnyOrderElementsOf(flags(new CommandLine(new JobOptions())).toList());
  }

  @Test
  void everyOptionOfEveryCommandIsInTheManual() throws IOException {
    Set<String> documented = new TreeSet<>(Set.of("--version"));
    for (Path page : pages()) {
      documented.addAll(matches(FLAG, Files.readString(page)));
    }
    assertThat(flags(Shortlist.commandLine()).filter(flag -> !documented.contains(flag)).distinct())
        .isEmpty();
  }

  @Test
  void theCommandsPageNamesOnlyRealOptions() throws IOException {
    assertThat(matches(FLAG, Files.readString(DOCS.resolve("commands.md"))))
        .isSubsetOf(flags(Shortlist.commandLine()).toList());
  }

  @Test
  void everyFieldOfTheSchemasIsInTheManual() throws IOException {
    Set<String> words =
        Set.copyOf(
            matches(
                "(\\w+)",
                Files.readString(DOCS.resolve("events.md"))
                    + Files.readString(DOCS.resolve("learners.md"))));
    for (Schema schema : List.of(Event.getClassSchema(), Decision.getClassSchema())) {
      assertThat(matches("\"name\":\"([a-z]\\w*)\"", schema.toString())).isSubsetOf(words);
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void itsLinksLeadSomewhereAndItsCommandsTakeTheirOptions(Path page) throws IOException {
    String text = Files.readString(page).replace("\\\n", " ");
    assertThat(matches("\\]\\((?!https?:|#)([^)#]+)", text))
        .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
    for (String link : matches("\\]\\((?!https?:)([^)#]*#[^)]+)", text)) {
      String file = link.substring(0, link.indexOf('#'));
      String target = file.isEmpty() ? text : Files.readString(page.resolveSibling(file));
      assertThat(matches("(?m)^#+ (.*)", target))
          .as(link)
          .map(
              title ->
                  file
                      + "#"
                      + title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
          .contains(link);
    }
    for (String call : matches("bin/shortlist ([a-z][^\n`|#&>;]*)", text)) {
      CommandLine command = Shortlist.commandLine().getSubcommands().get(call.split(" ", -1)[0]);
      assertThat(command).as(call).isNotNull();
      assertThat(matches(FLAG, call)).as(call).isSubsetOf(flags(command).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.md", "shelf.md", "cache.md", "campaign.md"})
  void itsEventsAreAccepted(String page, @TempDir Path folder) throws IOException {
    List<String> blocks = matches("(?s)```jsonl\n(.*?)```", Files.readString(DOCS.resolve(page)));
    Path events = Files.writeString(folder.resolve("events.jsonl"), String.join("", blocks));
    var out = new StringWriter();
    var err = new StringWriter();
    Shortlist.run(new PrintWriter(out), new PrintWriter(err), "replay", events.toString());
    assertThat(err.toString()).isEmpty();
    assertThat(out.toString()).hasLineCount(Files.readAllLines(events).size());
  }

  @Test
  void theDecisionOnTheEventsPageIsTheRealOne(@TempDir Path folder) throws IOException {
    String page = Files.readString(DOCS.resolve("events.md"));
    Path events =
        Files.writeString(
            folder.resolve("events.jsonl"), matches("(?s)```jsonl\n(.*?)```", page).get(0));
    var out = new StringWriter();
    Shortlist.run(
        new PrintWriter(out), new PrintWriter(new StringWriter()), "replay", events.toString());
    assertThat(out.toString().lines())
        .last()
        .isEqualTo(matches("(?s)```json\n(.*?)```", page).get(0).replaceAll("\\s", ""));
  }

  private static Stream<String> flags(CommandLine command) {
    return Stream.concat(
        command.getCommandSpec().options().stream()
            .filter(option -> !option.hidden())
            .map(option -> option.longestName()),
        command.getSubcommands().values().stream().flatMap(ManualTest::flags));
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
