package dev.shortlist.cli.trial;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.Shortlist;
import dev.shortlist.cli.scenario.Script;
import dev.shortlist.cli.scenario.Shoppers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrialCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--items=20 --size=3 --rates=2,10 --attention=1,0.5,0.2",
        "--items=20 --rates=2,10 --shifts=1 --feedback=outcome"
      })
  void autoNearsTheBestShelfAndKeepsUpWithThompson(String world) throws IOException {
    // One seed's luck is several hundredths.
    int seeds = 6;
    double[] mean = new double[3];
    for (int seed = 0; seed < seeds; seed++) {
      out.getBuffer().setLength(0);
      assertThat(run("trial --json --visits=10000 --seed=" + seed + " " + world)).isZero();
      List<JsonNode> shares = new ObjectMapper().readTree(out.toString()).findValues("share");
      Arrays.setAll(mean, i -> mean[i] + shares.get(i).asDouble() / seeds);
    }
    assertThat(mean[0]).isBetween(0.88, 1.0).isGreaterThan(mean[1] - 0.01);
    assertThat(mean[2]).as("random").isLessThan(0.7);
  }

  @Test
  void autoCountsOverlapWhereAVisitorClicksOnce(@TempDir Path folder) throws IOException {
    // Four tastes of five products each: a shelf that misses a taste gets at most 0.85.
    Path users = folder.resolve("users.jsonl");
    List<String> lines = new ArrayList<>();
    new Script(new Shoppers(), 1_000, 0, "shelf", 1).forEachLine(lines::add);
    Files.write(users, lines);
    assertThat(run("trial --json --visits=20000 --learner=auto --users=" + users)).isZero();
    assertThat(new ObjectMapper().readTree(out.toString()).findValue("share").asDouble())
        .isGreaterThan(0.9);
  }

  @Test
  void itsEventsReplayAndALostClickIsCounted(@TempDir Path folder) throws IOException {
    assertThat(run("trial --events --visits=100")).isZero();
    Path log =
        Files.writeString(
            folder.resolve("log"),
            out + "{\"tenant\":\"trial\",\"click\":{\"impression\":\"none\",\"item\":\"1\"}}\n");
    long events = out.toString().lines().count() + 1;
    out.getBuffer().setLength(0);
    assertThat(run("replay " + log)).isZero();
    assertThat(out.toString().lines().count()).isEqualTo(events).isGreaterThan(102);
    assertThat(err.toString())
        .isEqualToIgnoringNewLines("shortlist: 1 click found no impression in time");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--attention=1,0.5",
        "--attention=0.2,0.5,1,1",
        "--rates=2",
        "--rates=0,1",
        "--visits=0",
        "--batch=0",
        "--learner=best"
      })
  void aWrongOptionIsNamed(String option) {
    assertThat(run("trial " + option)).isEqualTo(2);
    assertThat(err.toString()).hasLineCount(1).contains(option.split("=", -1)[0]);
  }

  private int run(String line) {
    return Shortlist.run(new PrintWriter(out), new PrintWriter(err), line.split(" ", -1));
  }
}
