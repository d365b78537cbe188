package dev.shortlist.cli.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.Shortlist;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class EvaluateCommandTest {
  private static final String CONFIGURE = "{'tenant':'shop','configure':{'size':1,'items':['a']}}";
  private static final String REWARD = "{'tenant':'shop','id':'v1','reward':{'linear':{'a':0.5}}}";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void printsALineOfJsonForEachTenant() throws IOException {
    String file = file(CONFIGURE, REWARD, REWARD, "{'tenant':'idle','configure':{}}");
    assertThat(run(file, "--json", "--seeds", "2", "--learner", "oma:eta=.5,gamma=0.1")).isZero();
    assertThat(out.toString().replace('"', '\'').lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .startsWith(
                        "{'tenant':'shop','rounds':1,'optimum':0.5,'optimumLower':0.5,'optimumUpper':0.5,'optimumExact':true,'stretches':1,'outcomesLeftOut':0,'learners':[{'learner':'oma:eta=.5,gamma=0.1','seeds':2,'mean':0.5,'deviation':0.0,'share':1.0,'regret':0.0,'changes':0.0,'hits':1.0,'loads':1.0,'netHits':0.0}],'skipped':[],'rivals':[{'learner':'topN',"),
            line ->
                assertThat(line)
                    .isEqualTo(
                        "{'tenant':'idle','rounds':0,'optimum':0.0,'optimumLower':0.0,'optimumUpper':0.0,'optimumExact':true,'stretches':0,'outcomesLeftOut':0,'learners':[],'skipped':[],'rivals':[],'uncounted':'dropped 1 of 4 events as a retry'}"));
    assertThat(err.toString().lines())
        .satisfiesExactly(
            line -> assertThat(line).startsWith(file + ":3: dropped as a retry"),
            line -> assertThat(line).isEqualTo("shortlist: dropped 1 of 4 events as a retry"));
  }

  @Test
  void aCacheThatEarnsBytesIsRankedByThem() throws IOException {
    // Each cache hits the second a: one of four requests, and 4 of 10 bytes.
    String request = "\n{'tenant':'cdn','costs':{%s},'reward':{'linear':{%1$s}}}";
    String file =
        file(
            "{'tenant':'cdn','configure':{'budget':9}}"
                + request.formatted("'a':4").repeat(2)
                + request.formatted("'b':1")
                + request.formatted("'c':1"));
    Path page = folder.resolve("page.html");
    assertThat(run(file, "--learner", "s3fifo", "--html", page.toString(), "--json")).isZero();
    assertThat(out.toString().replace('"', '\''))
        .contains(
            "'netHits':0.25,'byteHits':0.4,'byteLoads':0.6,'netByteHits':0.4",
            "'by':'netByteHits'");
    assertThat(run(file, "--learner", "s3fifo")).isZero();
    assertThat(List.of(out.toString(), Files.readString(page).replaceAll("<[^>]*>", " ")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("had a net byte hit ratio of 40.0%")
                    .containsIgnoringCase("net byte hits")
                    .containsPattern("0.250+ +0.400+ +0.400"));
  }

  @Test
  void theHeadlineHasTheBestRivalEvenIfAWeakerOneIsNamed() throws IOException {
    // The plain count never leaves a. With a decay of 0.9, b leads after 7 rounds: 0.9^7 < 1/2.
    String a = "\n{'tenant':'shop','reward':{'linear':{'a':1,'c':0.1}}}";
    String file =
        file(
            CONFIGURE.replace("'a'", "'a','b'")
                + a.repeat(100)
                + a.replace("'a'", "'b'").repeat(100));
    Path page = folder.resolve("page.html");
    String[] args = {file, "--learner", "topN", "--html", page.toString(), "--json"};
    assertThat(run(args)).isZero();
    JsonNode headline = new ObjectMapper().readTree(out.toString()).get("headline");
    assertThat(headline.get("rival").asText()).isEqualTo("topN:decay=0.9");
    assertThat(headline.get("gain").asDouble()).isCloseTo(100.0 / 193 - 1, within(1e-12));
    assertThat(run(Arrays.copyOf(args, 3))).isZero();
    assertThat(List.of(out.toString(), Files.readString(page).replaceAll("<[^>]*>", "")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("48.2% less than the best other rival, topN:decay=0.9.")
                    .doesNotContain("lru", "et hits"));
  }

  @Test
  void everyFormSaysWhatContextAddsToRewards() throws IOException {
    String reward = "\n{'tenant':'shop','context':{'wants':'a'},'reward':{'linear':{'a':1}}}";
    String file =
        file(
            CONFIGURE.replace("'a'", "'a','b'")
                + (reward + reward.replace("'a'", "'b'")).repeat(40));
    Path page = folder.resolve("page.html");

    assertThat(run(file, "--learner", "auto", "--json")).isZero();
    JsonNode json = new ObjectMapper().readTree(out.toString());
    double shared = json.at("/learners/0/mean").asDouble();
    double gain = json.at("/context/personal").asDouble() / shared - 1;
    assertThat(json.at("/context/shared").asDouble()).isEqualTo(shared);
    assertThat(json.at("/context/gain").asDouble()).isEqualTo(gain).isPositive();
    out.getBuffer().setLength(0);
    assertThat(run(file, "--learner", "auto", "--html", page.toString())).isZero();
    assertThat(
            List.of(json.at("/context/finding").asText(), out.toString(), Files.readString(page)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(String.format(Locale.ROOT, "Context adds %.1f%%: ", 100 * gain)));
  }

  @Test
  void requestsAreRankedByHitsLessUnrequestedLoads() throws IOException {
    // A full cache from the start hits 4 of 4, but has loaded 3 items unasked. LRU misses once.
    String request = "\n{'tenant':'shop','reward':{'linear':{'a':1}}}";
    String file =
        file("{'tenant':'shop','configure':{'size':3,'items':['a','b','c']}}" + request.repeat(4));
    Path page = folder.resolve("page.html");
    assertThat(
            run(
                file,
                "--learner",
                "oga",
                "--learner",
                "greedy:window=2",
                "--html",
                page.toString()))
        .isZero();
    assertThat(List.of(out.toString(), Files.readString(page).replaceAll("<[^>]*>", "")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "oga had a net hit ratio of 25.0%, against 75.0% for the best rival, lru.",
                        "greedy:window=2"));
    assertThat(out.toString()).containsPattern("oga .* 1.000 +0.750 +0.250");
  }

  @Test
  void saysWhatALagWouldCostAndWhenALocalLruIsBetter() throws IOException {
    // Ten items are requested ten times each. LRU misses each once. Ten rounds late it never hits.
    StringBuilder events = new StringBuilder("{'tenant':'shop','configure':{'size':1}}");
    for (int item = 0; item < 10; item++) {
      events.append(("\n{'tenant':'shop','reward':{'linear':{'" + item + "':1}}}").repeat(10));
    }
    String file = file(events.toString());
    Path page = folder.resolve("page.html");
    assertThat(run(file, "--learner", "topN:decay=0.1", "--html", page.toString())).isZero();
    assertThat(List.of(out.toString(), Files.readString(page)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "10 rounds late, topN:decay=0.1 would have a net hit ratio of 0.0% in place of 90.0%, and the best rival",
                        "no lag, and would have a net hit ratio of 90.0%: at this lag it is a better choice"));

    out.getBuffer().setLength(0);
    assertThat(run(file, "--learner", "topN:decay=0.1", "--lag", "4", "--json")).isZero();
    JsonNode report = new ObjectMapper().readTree(out.toString());
    assertThat(report.at("/learners/0/hits").asDouble()).isEqualTo(0.5);
    assertThat(report.at("/lag/rounds").asInt()).isEqualTo(4);
    assertThat(report.at("/lag/supposed").asText()).isEqualTo("false");
    assertThat(report.at("/lag/localLru/hits").asDouble()).isEqualTo(0.9);
    assertThat(report.at("/lag/localLru/better").asBoolean()).isTrue();
  }

  @Test
  void saysSoWhereALateLearnerBeatsALocalLru() throws IOException {
    // Each new item drives the favourite out of an LRU of one.
    StringBuilder events = new StringBuilder("{'tenant':'shop','configure':{'size':1,'lag':2}}");
    for (int i = 0; i < 20; i++) {
      events.append("\n{'tenant':'shop','reward':{'linear':{'" + (i % 2 * i) + "':1}}}");
    }
    assertThat(run(file(events.toString()), "--learner", "topN")).isZero();
    assertThat(out.toString())
        .contains("Every set arrives 2 rounds late", "0.0%: topN beats it even at this lag");
  }

  @Test
  void estimatesFromClicksAndSaysWhatTheLogCannotTell() throws IOException {
    String shown = "{'tenant':'<shop>','id':'1','impression':{'items':['a']}}";
    String file =
        file(
            "{'tenant':'<shop>','configure':{'size':1,'items':['a']}}",
            shown,
            shown.replace('1', '2'),
            "{'tenant':'<shop>','click':{'impression':'1','item':'a'}}");
    assertThat(run(file, "--json")).isZero();
    JsonNode report = new ObjectMapper().readTree(out.toString());
    assertThat(report.get("learners").findValuesAsText("learner"))
        .containsExactly("auto", "thompson", "topN", "random");
    assertThat(report.at("/learners/0/estimate").asDouble()).isEqualTo(0.5);
    assertThat(report.at("/learners/0/interval/1").asDouble()).isBetween(0.9, 1.0);
    assertThat(report.at("/learners/0/effectiveSampleSize").asDouble()).isEqualTo(2);
    assertThat(report.at("/log/tellsApart").asText()).isEqualTo("false");

    out.getBuffer().setLength(0);
    Path page = folder.resolve("page.html");
    assertThat(run(file, "--html", page.toString())).isZero();
    assertThat(Files.readString(page)).doesNotContain("<shop>");
    assertThat(List.of(out.toString(), Files.readString(page)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "cannot tell whether Shortlist (auto) would have earned more or less",
                        "cannot tell Shortlist from thompson, topN or random",
                        "Propensities are missing for 2 shown items",
                        "thompson",
                        "0.500")
                    .doesNotContain("no rewards"));
  }

  @Test
  void rewardsKeepTheirPlaceBesideEstimates() throws IOException {
    String outcome = "{'tenant':'shop','outcome':{'round':1,'items':['a'],'values':{'a':2}}}";
    assertThat(run(file(CONFIGURE, REWARD, outcome), "--json", "--learner", "auto")).isZero();
    JsonNode report = new ObjectMapper().readTree(out.toString());
    assertThat(report.at("/learners/0/mean").asDouble()).isEqualTo(0.5);
    assertThat(report.at("/log/learners/0/estimate").asDouble()).isEqualTo(2);
  }

  @Test
  void reportsBadEventsAndEvaluatesTheRest() throws IOException {
    String file = file(CONFIGURE, REWARD.replace("0.5", "-1"), "{'tenant':", REWARD, REWARD);
    assertThat(run(file)).isEqualTo(1);
    assertThat(err.toString())
        .contains(
            file + ":2: reward.linear",
            file + ":3: ",
            "rejected 2 of 5 events, and dropped 1 as a retry");
    assertThat(out.toString())
        .contains("shop: 1 round,", "certified", "topN", "100.0%")
        .doesNotContain("skipped");
  }

  @Test
  void everyFormShowsRejectedInputBesideTheHeadline() throws IOException {
    String bad = REWARD.replace("0.5", "-1");
    String other = REWARD.replace("shop", "other");
    String file =
        file(
            CONFIGURE,
            bad,
            bad,
            "<unreadable>",
            REWARD,
            REWARD,
            other,
            bad.replace("shop", "other").replace("v1", "v2"),
            bad.replace("shop", "shoop"));
    Path page = folder.resolve("page.html");

    // Of shop's five events two are bad. Lines 4 and 9 may be any tenant's.
    assertThat(run(file, "--json")).isEqualTo(1);
    JsonNode json = new ObjectMapper().readTree(out.toString());
    assertThat(json.at("/rejected/count").asInt()).isEqualTo(4);
    assertThat(json.at("/rejected/share").asDouble()).isEqualTo(4.0 / 7);
    assertThat(json.at("/rejected/causes").findValuesAsText("place"))
        .containsExactly(file + ":2", file + ":4");
    assertThat(json.at("/uncounted").asText()).isEqualTo("dropped 1 as a retry");
    out.getBuffer().setLength(0);
    assertThat(run(file, "--html", page.toString())).isEqualTo(1);
    String html = Files.readString(page);
    assertThat(html).contains("5 of 9 events (55.6%)").doesNotContain("<unreadable>");
    assertThat(List.of(out.toString(), html.replaceAll("<[^>]*>", "")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .containsPattern("Shortlist \\(auto\\) .*\\R.*Rejected.*4 of 7 events \\(57.1%")
                    .contains(file + ":2: reward.linear", "3 of 4 events", "dropped 1 as a retry"));

    // The events of tenants that were not asked for do not thin the share.
    assertThat(run(file, "--tenant", "other")).isEqualTo(1);
    assertThat(out.toString()).contains("2 of 3 events");
  }

  @Test
  void thePageSaysWhyItHasNoTenant() throws IOException {
    Path page = folder.resolve("page.html");
    assertThat(run(file("unreadable"), "--html", page.toString())).isEqualTo(1);
    assertThat(Files.readString(page)).contains("1 of 1 event (100.0%)");
  }

  @Test
  void theLiftIsOverWhatTheLogEarnedUnlessThatIsNothing() throws IOException {
    // The log shows a and b in turn, and only a is clicked. The learners can choose only a.
    StringBuilder shown = new StringBuilder(CONFIGURE);
    StringBuilder clicks = new StringBuilder();
    for (int visit = 0; visit < 200; visit++) {
      String item = visit % 2 == 0 ? "a" : "b";
      shown.append(
          "\n{'tenant':'shop','id':'%d','impression':{'items':['%s'],'probabilities':[0.5]}}"
              .formatted(visit, item));
      if (visit % 4 == 0) {
        clicks.append(
            "\n{'tenant':'shop','click':{'impression':'%d','item':'a'}}".formatted(visit));
      }
    }
    assertThat(run(file(shown.toString() + clicks), "--json", "--seeds=1")).isZero();
    JsonNode report = new ObjectMapper().readTree(out.toString());
    assertThat(report.at("/learners/0/lift").asDouble()).isEqualTo(1);
    assertThat(report.at("/learners/0/liftInterval/0").asDouble()).isBetween(0.5, 0.99);
    assertThat(report.at("/log/finding").asText())
        .startsWith("Shortlist (auto) would have earned about 100% more than your logged shelf");

    out.getBuffer().setLength(0);
    assertThat(run(file(shown.toString()), "--json", "--seeds=1")).isZero();
    assertThat(out.toString()).contains("Your logged shelf earned nothing").doesNotContain("lift");
  }

  @Test
  void picksATenantAndEscapesItsName() throws IOException {
    String file = file(REWARD, REWARD.replace("shop", "x\\u001b"), REWARD.replace("0.5", "'?'"));
    assertThat(run(file, "--tenant", "x\u001b")).isZero();
    assertThat(out.toString()).startsWith("x").doesNotContain("shop", "\u001b");
    assertThat(run(file, "--tenant", "shoop")).isEqualTo(1);
    assertThat(err.toString()).contains("shoop", "has no accepted event");
  }

  @Test
  void writesThePageButNotOverTheInput() throws IOException {
    String file = file(CONFIGURE, REWARD);
    Path page = folder.resolve("page.html");
    assertThat(
            run(
                file,
                "--html",
                page.toString(),
                "--learner",
                "meta:etas=0.1/1",
                "--learner",
                "{\"type\":\"oga\"}"))
        .isZero();
    assertThat(Files.readString(page)).contains("<svg", "meta:etas=0.1/1");
    assertThat(run(file, "--html", file)).isEqualTo(1);
    assertThat(run(file, "--html", folder.resolve("absent/page.html").toString())).isEqualTo(1);
    assertThat(err.toString()).contains("is one of the input files", "its folder exists");
  }

  @ParameterizedTest
  @CsvSource({
    "--learner,ogga,did you mean",
    "--learner,oga:gamma=1,not a parameter of oga",
    "--learner,oga:eta,write parameters as in",
    "--learner,greedy:window=0,a number of rounds",
    "--learner,lru:window=5,write lru",
    "--rounding,swop,did you mean",
    "--lag,-1,100",
    "--seeds,0,at least 1"
  })
  void refusesABadOptionBeforeReading(String option, String value, String message) {
    assertThat(run("absent.jsonl", option, value)).isEqualTo(2);
    assertThat(err.toString()).contains(option, message);
  }

  private String file(String... lines) throws IOException {
    return Files.writeString(
            folder.resolve("events.jsonl"), String.join("\n", lines).replace('\'', '"'))
        .toString();
  }

  private int run(String... args) {
    String[] all = Stream.concat(Stream.of("evaluate"), Stream.of(args)).toArray(String[]::new);
    return Shortlist.run(new PrintWriter(out), new PrintWriter(err), all);
  }
}
