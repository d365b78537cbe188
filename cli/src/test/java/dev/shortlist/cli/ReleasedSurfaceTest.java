package dev.shortlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Code and scripts written for a release work with this build: see docs/upgrading.md. */
class ReleasedSurfaceTest {
  static List<Path> releases() throws IOException {
    try (Stream<Path> folders =
        Files.list(Path.of("src/test/resources/release").toAbsolutePath())) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyPublicOrProtectedTypeAndMemberIsStillThere(Path release) throws IOException {
    List<String> released = Files.readAllLines(release.resolve("api.txt"));
    Set<String> present = presentApi(released.stream());
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(f -> !present.contains(f) && !f.contains(Surface.DEMANDS)))
        .as("gone since %s; put it back, and deprecate it if need be", release)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void noTypeThatUsersImplementDemandsANewMethod(Path release) throws IOException {
    List<String> released = Files.readAllLines(release.resolve("api.txt"));
    Set<String> present = presentApi(released.stream().filter(f -> f.endsWith(Surface.OPEN)));
    assertThat(present.stream().filter(f -> f.contains(Surface.DEMANDS) && !released.contains(f)))
        .as("abstract since %s; give it a default, or an interface of its own", release)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyCommandFlagAndArgumentIsStillThere(Path release) throws Exception {
    List<String> released = Files.readAllLines(release.resolve("commands.txt"));
    Set<String> present = Surface.commands();
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(fact -> !present.contains(fact)))
        .as("gone since %s; keep the old form beside the new one", release)
        .isEmpty();
  }

  /** Returns what this build offers of the types that these facts are about. */
  private static Set<String> presentApi(Stream<String> facts) {
    Set<String> present = new TreeSet<>();
    facts
        .map(fact -> fact.substring(0, fact.indexOf(' ')))
        .distinct()
        .forEach(type -> present.addAll(Surface.api(type, member -> true)));
    return present;
  }
}
