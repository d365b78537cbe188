package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortlist.cli.testing.Program;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code examples/python/folder.py} on what {@code replay} prints, with a real folder. */
class FolderExampleTest {
  private static final String CONFIGURE =
      "{'tenant':'cdn','configure':{'budget':10,'emit':'changes'}}";

  @TempDir Path root;
  private Path cache;

  @BeforeEach
  void makeOrigin() throws IOException {
    assumeTrue(Program.isInstalled("python3"), "needs python3 on the PATH");
    cache = root.resolve("cache");
    Path origin = Files.createDirectory(root.resolve("origin"));
    for (String name : List.of("a", "b", "c")) {
      Files.writeString(origin.resolve(name), name.repeat(6));
    }
  }

  @Test
  void followsACacheWithRoomForOneFileAcrossACrash() throws Exception {
    List<String> decisions = replay(request("/a", 6, 1), request("/b", 6, 9), request("/c", 6, 99));
    assertThat(decisions).hasSize(4);
    assertThat(follow(decisions.subList(0, 3)).err()).isEmpty();
    assertThat(contents()).containsExactly("bbbbbb");

    Files.writeString(cache.resolve(".partial"), "cc");
    Files.writeString(fileOf("/gone"), "stale");
    Files.writeString(cache.resolve("notes"), "mine");
    // Were the history done again, this would be missed.
    Files.delete(root.resolve("origin/a"));
    assertThat(follow(decisions).err()).isEmpty();
    assertThat(contents()).containsExactlyInAnyOrder("cccccc", "mine");
    assertThat(fileOf("/c")).hasContent("cccccc");

    assertThat(follow(decisions.subList(1, 4)).err()).contains("decision 1 is missing");
  }

  @Test
  void neitherAnIdNorAWrongCostBreaksOut() throws Exception {
    Files.writeString(root.resolve("outside"), "x");
    Program.Result run =
        follow(
            replay(request("../outside", 1, 1), request("../origin/a", 1, 1), request("b", 1, 1)));
    assertThat(run.lines()).isEmpty();
    assertThat(run.err()).contains("'../outside': it leads out", "'b': it does not fit");
    assertThat(contents()).containsExactly("aaaaaa");
  }

  private static String request(String item, int cost, int worth) {
    return "{'tenant':'cdn','costs':{'%s':%s},'reward':{'linear':{'%s':%s}}}"
        .formatted(item, cost, item, worth);
  }

  private List<String> replay(String... requests) throws IOException {
    String events = (CONFIGURE + "\n" + String.join("\n", requests)).replace('\'', '"');
    Path file = Files.writeString(root.resolve("events"), events);
    var out = new StringWriter();
    Shortlist.run(new PrintWriter(out), new PrintWriter(out), "replay", file.toString());
    return out.toString().lines().toList();
  }

  private Program.Result follow(List<String> decisions) throws Exception {
    Files.write(root.resolve("decisions"), decisions);
    return Program.run(
        "sh",
        "-c",
        "cd \"$0\" && python3 \"$1\" cdn origin cache 10 < decisions",
        root,
        Program.ROOT.resolve("examples/python/folder.py"));
  }

  private Path fileOf(String item) throws Exception {
    return cache.resolve(
        HexFormat.of()
            .formatHex(MessageDigest.getInstance("SHA-256").digest(item.getBytes(UTF_8))));
  }

  private List<String> contents() throws IOException {
    List<String> contents = new ArrayList<>();
    try (Stream<Path> files = Files.list(cache)) {
      for (Path file : files.toList()) {
        contents.add(Files.readString(file));
      }
    }
    return contents;
  }
}
