package dev.shortlist.cli.trial;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.Shortlist;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.cli.scenario.Script;
import dev.shortlist.cli.scenario.Shoppers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  @ParameterizedTest
  @ValueSource(strings = {"impression", "outcome"})
  void usersWithContextGetTheirOwnShelves(String feedback, @TempDir Path folder)
      throws IOException {
    // One shelf serves half of them, whatever it holds.
    Path users =
        Files.writeString(
            folder.resolve("users.jsonl"),
            """
            {"context":{"likes":"tea"},"reward":{"linear":{"tea":1}}}
            {"context":{"likes":"jam"},"reward":{"linear":{"jam":1}}}
            """);

    assertThat(
            run("trial --json --visits=2000 --size=1 --feedback=" + feedback + " --users=" + users))
        .isZero();
    JsonNode rows = new ObjectMapper().readTree(out.toString());
    assertThat(rows.findValuesAsText("learner"))
        .containsExactly("auto with context", "auto", "thompson", "random");
    List<JsonNode> shares = rows.findValues("share");
    assertThat(shares.get(0).asDouble())
        .isEqualTo(rows.findValue("clicks").asDouble() / 1000)
        .isGreaterThan(1.8);
    assertThat(shares.get(1).asDouble()).isOne();
  }

  @Test
  void theBestShelfForAllKindsIsTheBestOfAllShelves() {
    List<String> ids = new Dimensions(6, 2, false).ids();
    Kinds kinds =
        new Kinds(
            3,
            seed -> new IndependentClicks(ids, 2, 1, 3, List.of(1.0, 0.5), Phases.STEADY, seed),
            0);

    assertThat(
            ids.stream()
                .flatMap(a -> ids.stream().filter(b -> !b.equals(a)).map(b -> List.of(a, b)))
                .max(Comparator.comparingDouble(shelf -> kinds.expected(0, shelf))))
        .contains(kinds.best(0));
  }

  @ParameterizedTest
  @CsvSource({
    "2500, true, Context adds about",
    "60, false, This log cannot tell what context adds"
  })
  void evaluateFindsTheKindsInARandomLogThatIsLongEnough(
      int visits, boolean tellsApart, String finding, @TempDir Path folder) throws IOException {
    assertThat(
            run(
                "trial --events --learner=random --kinds=4 --items=6 --size=2 --rates=0.3,1 --visits="
                    + visits))
        .isZero();
    Path log = Files.writeString(folder.resolve("log"), out.toString());
    Path page = folder.resolve("page.html");
    String evaluate = "evaluate --seeds=1 --learner=auto " + log;
    out.getBuffer().setLength(0);

    assertThat(run(evaluate + " --json")).isZero();
    JsonNode context = new ObjectMapper().readTree(out.toString()).at("/log/context");
    assertThat(context.get("tellsApart").asBoolean()).isEqualTo(tellsApart);
    assertThat(context.get("gain").asDouble())
        .isEqualTo(
            context.at("/personal/estimate").asDouble() / context.at("/shared/estimate").asDouble()
                - 1);
    out.getBuffer().setLength(0);
    assertThat(run(evaluate + " --html=" + page)).isZero();
    assertThat(List.of(context.get("finding").asText(), out.toString(), Files.readString(page)))
        .allSatisfy(text -> assertThat(text).contains(finding));
  }

  @Test
  void aLogOfEachVisitorsOwnShelfCannotJudgeARandomOne(@TempDir Path folder) throws IOException {
    assertThat(run("trial --events --kinds=4 --items=8 --size=3 --rates=1,5 --visits=1500"))
        .isZero();
    Path log = Files.writeString(folder.resolve("log"), out.toString());
    out.getBuffer().setLength(0);

    assertThat(run("evaluate --seeds=1 --learner=random " + log)).isZero();
    assertThat(out.toString()).contains("random cannot be judged");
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
        "--kinds=0",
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
