package dev.shortlist.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.shortlist.cli.Shortlist;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.schema.Decision;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ReplayCommandTest {
  private static final String CONFIGURE =
      "{\"tenant\":\"店\",\"configure\":{\"size\":1,\"items\":[\"a\"]}}";
  private static final String REWARD =
      "{\"tenant\":\"店\",\"id\":\"v1\",\"reward\":{\"linear\":{\"a\":0.5}}}";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void tenantsCarryOverFromFileToFile() throws IOException {
    assertThat(run("replay", file("one", CONFIGURE), file("two", REWARD))).isZero();
    assertThat(decisions())
        .extracting(
            Decision::getTenant, Decision::getSequence, Decision::getItems, Decision::getEarned)
        .containsExactly(tuple("店", 1L, List.of("a"), 0.0), tuple("店", 2L, List.of("a"), 0.5));
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void namesTheFirstRetriesAndCountsThemAll() throws IOException {
    String again = file("again", (REWARD.replace("0.5", "5") + "\n").repeat(7));
    assertThat(run("replay", file("first", REWARD), again)).isZero();
    assertThat(decisions()).hasSize(1);
    assertThat(err.toString().lines().toList())
        .hasSize(6)
        .startsWith(
            again
                + ":1: dropped as a retry, since its tenant has had the id \"v1\"; if it is a new event, give it a new id")
        .endsWith("shortlist: dropped 7 of 8 events as retries");
  }

  @Test
  void reportsEachRejectionAtItsLineAndGoesOn() throws IOException {
    String file =
        file(
            "events",
            CONFIGURE,
            "{\"tenant\":",
            REWARD.replace("linear", "linaer"),
            REWARD.replace("0.5", "-1"),
            "{\"reward\":{}}",
            REWARD);
    assertThat(run("replay", file)).isEqualTo(1);
    assertThat(decisions()).extracting(Decision::getSequence).containsExactly(1L, 2L);
    assertThat(err.toString().lines())
        .satisfiesExactly(
            line -> assertThat(line).startsWith(file + ":2: the event is cut short"),
            line ->
                assertThat(line)
                    .isEqualTo(file + ":3: reward.linaer is not a field; did you mean \"linear\"?"),
            line -> assertThat(line).startsWith(file + ":4: reward.linear"),
            line -> assertThat(line).startsWith(file + ":5: tenant"),
            line -> assertThat(line).isEqualTo("shortlist: rejected 4 of 6 events"));
  }

  @Test
  void takesTheDefaultConfiguration() throws IOException {
    String configure = file("default.json", "{\"size\":1,\"items\":[\"z\"]}");
    assertThat(run("replay", "--default-configure", configure, file("events", REWARD))).isZero();
    assertThat(decisions()).last().extracting(Decision::getItems).isEqualTo(List.of("z"));
  }

  @Test
  void aMissingFileIsOneMessageAndNoOutput() throws IOException {
    assertThat(run("replay", file("events", CONFIGURE), "gone.jsonl")).isEqualTo(1);
    assertThat(out.toString()).isEmpty();
    assertThat(err.toString()).hasLineCount(1).startsWith("shortlist: gone.jsonl: no such file");
  }

  private int run(String... args) {
    return Shortlist.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  private String file(String name, String... lines) throws IOException {
    return Files.write(folder.resolve(name), List.of(lines)).toString();
  }

  private List<Decision> decisions() {
    DecisionCodec codec = new DecisionCodec();
    return out.toString().lines().map(line -> codec.decode(line.getBytes(UTF_8))).toList();
  }
}
