package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** Holds THIRD-PARTY.md and licenses/ to the archive. ShadedJarITCase does so for the job's jar. */
class ThirdPartyITCase {
  private static final Path PAGE = Program.ROOT.resolve("THIRD-PARTY.md");
  private static final Path LICENSES = Program.ROOT.resolve("licenses");
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\| `[^:]+:(\\S+)` \\| (\\S+) \\| (?:lib|both) \\| [^|\\s]");
  private static final Pattern NOTICE = Pattern.compile("(META-INF/)?[\\w-]*NOTICE(\\.txt|\\.md)?");

  @Test
  void theTableHasARowForEachLibraryAndForNoOther() throws IOException {
    assertThat(ROW.matcher(Files.readString(PAGE)).results())
        .map(row -> row.group(1) + "-" + row.group(2) + ".jar")
        .as("the rows of THIRD-PARTY.md against cli/target/lib, which only mvn clean empties")
        .containsExactlyInAnyOrderElementsOf(names(libraries()));
  }

  @Test
  void theServerHasNoLibraryOfItsOwn() throws IOException {
    assertThat(names(files(Program.ROOT.resolve("server/target/lib"))))
        .filteredOn(jar -> !jar.startsWith("shortlist-"))
        .isNotEmpty()
        .isSubsetOf(names(libraries()));
  }

  @Test
  void thePageLinksEachTextAndNoOther() throws IOException {
    assertThat(Pattern.compile("\\(licenses/([^)]+)\\)").matcher(Files.readString(PAGE)).results())
        .map(link -> link.group(1))
        .hasSameElementsAs(names(files(LICENSES)));
  }

  @Test
  void theMergedNoticesAreThoseOfTheLibraries() throws IOException {
    Map<String, List<Path>> jarsByNotice = new LinkedHashMap<>();
    for (Path library : libraries()) {
      try (ZipFile jar = new ZipFile(library.toFile())) {
        for (ZipEntry entry : jar.stream().toList()) {
          if (NOTICE.matcher(entry.getName()).matches()) {
            String notice = new String(jar.getInputStream(entry).readAllBytes(), UTF_8);
            jarsByNotice.computeIfAbsent(notice.strip(), text -> new ArrayList<>()).add(library);
          }
        }
      }
    }
    List<String> merged = new ArrayList<>();
    jarsByNotice.forEach(
        (notice, jars) -> {
          merged.add("=".repeat(79));
          merged.addAll(names(jars));
          merged.add("");
          notice.lines().map(String::stripTrailing).forEach(merged::add);
          merged.add("");
        });
    Files.write(Path.of("target/NOTICE.txt"), merged);
    assertThat(Files.readAllLines(LICENSES.resolve("NOTICE.txt")))
        .withFailMessage("The notices have changed; copy cli/target/NOTICE.txt to licenses/")
        .isEqualTo(merged);
  }

  @Test
  void theArchiveCarriesThePageAndTheTexts() throws Exception {
    List<Path> archives =
        files(Path.of("target").toAbsolutePath()).stream()
            .filter(file -> file.toString().endsWith(".tar.gz"))
            .toList();
    assertThat(archives).isNotEmpty();
    for (Path archive : archives) {
      assertThat(Program.run("tar", "-tzf", archive).lines())
          .map(entry -> entry.substring(entry.indexOf('/') + 1))
          .as(archive.toString())
          .contains("THIRD-PARTY.md", "server/target/lib/shortlist-server-standalone.jar")
          .containsAll(names(files(LICENSES)).stream().map(name -> "licenses/" + name).toList());
    }
  }

  private static List<Path> libraries() throws IOException {
    return files(Path.of("target/lib")).stream()
        .filter(jar -> !jar.getFileName().toString().startsWith("shortlist-"))
        .toList();
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static List<String> names(List<Path> files) {
    return files.stream().map(file -> file.getFileName().toString()).toList();
  }
}
