package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class LauncherITCase {
  @TempDir Path folder;

  @Test
  void runsThroughALinkToAnUnpackedArchive() throws Exception {
    Path bin = Files.createDirectories(folder.resolve("un packed/bin"));
    Files.copy(Program.LAUNCHER, bin.resolve("shortlist"), StandardCopyOption.COPY_ATTRIBUTES);
    Files.createSymbolicLink(bin.resolveSibling("lib"), Program.ROOT.resolve("cli/target/lib"));
    Path link =
        Files.createSymbolicLink(folder.resolve("link"), Path.of("un packed/bin/shortlist"));

    assertThat(Program.run(link, "--version").lines())
        .singleElement()
        .asString()
        .matches("shortlist \\d.*");
  }

  static Stream<String> questions() {
    return Stream.concat(Stream.of("--version"), helpOf(Shortlist.commandLine(), ""));
  }

  /**
   * Avro slows the answer. Picocli makes every command and reflects on its methods, so a command or
   * mixin must have no codec in a field, and no generated class as a parameter or result, even a
   * lambda's.
   */
  @ParameterizedTest
  @MethodSource("questions")
  void versionAndHelpLoadNoAvro(String arguments) throws Exception {
    Path log = folder.resolve("classes");
    Object[] command =
        Stream.concat(Stream.of(Program.LAUNCHER), Stream.of(arguments.split(" "))).toArray();
    try (var run =
        Program.start(Map.of("JAVA_OPTS", "-Xlog:class+load:file=" + log + ":none"), command)) {
      assertThat(run.finish().lines()).isNotEmpty();
    }
    assertThat(Files.readAllLines(log))
        .anyMatch(line -> line.startsWith(Shortlist.class.getName()))
        .noneMatch(line -> line.startsWith("org.apache.avro."));
  }

  private static Stream<String> helpOf(CommandLine command, String path) {
    return Stream.concat(
        Stream.of(path + "--help"),
        command.getSubcommands().values().stream()
            .flatMap(sub -> helpOf(sub, path + sub.getCommandName() + " ")));
  }

  @Test
  void readsAndWritesUtf8InTheCLocale() throws Exception {
    String event = "{\"tenant\":\"café\",\"reward\":{}}";
    Path script =
        Files.writeString(
            folder.resolve("run"),
            "cd \"$1\"; echo '" + event + "' >é.jsonl; \"$2\" replay é.jsonl; rm é.jsonl");

    try (var run = Program.start(Map.of("LC_ALL", "C"), "sh", script, folder, Program.LAUNCHER)) {
      assertThat(run.finish().out()).contains("\"tenant\":\"café\"");
    }
  }

  @Test
  void aWrongJavaHomeGivesOneMessage() throws Exception {
    try (var run = Program.start(Map.of("JAVA_HOME", folder.toString()), Program.LAUNCHER, "-V")) {
      assertThat(run.finish().onlyError()).contains("JAVA_HOME");
    }
  }

  @Test
  void aMisspeltCommandGivesOneMessage() throws Exception {
    assertThat(Program.shortlist("wacth").onlyError()).contains("wacth");
  }

  @Test
  void anUnreachableBrokerGivesOneMessage() throws Exception {
    try (var reserved = new ReservedPort()) {
      assertThat(Program.shortlist("watch", "--port", reserved.number()).onlyError())
          .contains("cannot reach a broker at 127.0.0.1:" + reserved.number());
    }
  }
}
