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
import java.util.Arrays;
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
  void countsWhatEarnedNothingByItsCauseWithWhatStillWaits() throws IOException {
    String[] lines = {
      "{'configure':{'size':1,'awaitClicks':2,'awaitConversions':1}}",
      "{'id':'1','impression':{'items':['a','b']}}",
      "{'click':{'impression':'1','item':'a'}}",
      "{'click':{'impression':'1','item':'a','value':80}}",
      "{'id':'2','impression':{'items':['a']}}",
      "{'click':{'impression':'2','item':'a'}}",
      "{'id':'3','impression':{'items':['a']}}",
      "{'click':{'impression':'1','item':'b'}}",
      "{'id':'late','conversion':{'impression':'1','item':'a','value':5}}",
      "{'id':'late','conversion':{'impression':'1','item':'a','value':5}}",
      "{'click':{'impression':'never','item':'a'}}",
      "{'id':'lost','conversion':{'impression':'never','item':'a','value':5}}"
    };
    Arrays.setAll(lines, i -> ("{'tenant':'t'," + lines[i].substring(1)).replace('\'', '"'));
    assertThat(run("replay", file("events", lines))).isZero();
    assertThat(err.toString().lines())
        .last()
        .isEqualTo(
            "shortlist: dropped 1 of 12 events as a retry (1 repeated conversion)"
                + ", and 1 repeated click earned nothing (send what a click leads to as a conversion)"
                + ", and 1 click came too late (raise awaitClicks)"
                + ", and 1 click found no impression in time"
                + ", and 1 conversion came too late (raise awaitConversions)"
                + ", and 1 conversion found no click in time");
  }

  @Test
  void countsForgottenItems() throws IOException {
    String configure = "{\"tenant\":\"店\",\"configure\":{\"size\":1,\"maxItems\":2}}";
    assertThat(run("replay", file("events", configure, REWARD.replace("0.5", "1,\"b\":1,\"c\":1"))))
        .isZero();
    assertThat(err.toString()).containsPattern("a full catalogue forgot [12] item");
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
