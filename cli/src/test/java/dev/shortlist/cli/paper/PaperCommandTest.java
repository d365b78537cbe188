package dev.shortlist.cli.paper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.Shortlist;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class PaperCommandTest {
  private static final String CASE =
      "{'name':'one','rewards':'r.jsonl','optimum':4,'configure':{'size':2,'items':['a','b']}}";
  private static final String REWARDS =
      "{'reward':{'linear':{'a':1}}}\n{'id':'x','reward':{'linear':{'b':4}}}";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void theTableAveragesTheRoundsInTheirOrderBesideThePublishedFigure() throws IOException {
    // Both items are always chosen, so the rounds earn 4, 4, 1, 1, 1, 1.
    assertThat(
            table(
                CASE.replace(
                    "'optimum'", "'lineOrder':[1,1,0,0,0,0],'published':{'oga':0.6},'optimum'"),
                REWARDS))
        .isZero();
    assertThat(rows())
        .contains(
            "one: T = 6, F* = 4.00000",
            "oga 0.750 0.550 0.500 0.000 0.600 -0.100 eta=0.001",
            "random 0.750 0.550 0.500 0.000 - -");
  }

  @Test
  void tuningFindsTheFirstRateThatLearnsInOneStepAndGroupsLeaveOutFsf() throws IOException {
    // From (1/2, 1/2), a step of eta along (1, 0) projects onto (1, 0) once eta is 1.
    String groups =
        "{'name':'g','rewards':'r.jsonl','optimum':1,'configure':{'groups':[{'name':'g','size':1,'items':['a','b']}]}}";
    assertThat(table(groups, "{'reward':{'linear':{'a':1}}}\n".repeat(30))).isZero();
    assertThat(rows())
        .anyMatch(row -> row.matches("oga \\S+ \\S+ (0\\.9[6-9].|1\\.000) .* eta=(0\\.5|1)"))
        .noneMatch(row -> row.startsWith("fsf"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'optimum':4 | 'optimum':0 | cases.jsonl:1: optimum must be a number above 0",
        "'size':2 | 'sise':2 | cases.jsonl:1: configure.sise",
        "'name' | name | cases.jsonl:1: the case is not valid JSON",
        "'name' | 'lineOrder':[2],'name' | lineOrder must list numbers from 0 to 1",
        "'name' | 'published':{'ogd':1},'name' | published must map",
        "r.jsonl | gone.jsonl | gone.jsonl: no such file",
        "'b':4 | 'b':-4 | r.jsonl:2: reward.linear",
        "'x','reward' | 'x','prediction' | r.jsonl:2: the event is not a reward"
      })
  void aBadCaseIsOneLineAndNoTable(String good, String bad, String message) throws IOException {
    assertThat(table(CASE.replace(good, bad), REWARDS.replace(good, bad))).isEqualTo(1);
    assertThat(out.toString()).isEmpty();
    assertThat(err.toString()).hasLineCount(1).contains(message);
  }

  @Test
  void theFiguresAreFiveChartsOnAPageThatLoadsNothing() throws IOException {
    Path page = folder.resolve("new/figures.html");
    assertThat(run("paper", "figures", "--out", folder.resolve("new").toString())).isZero();
    assertThat(out.toString().strip()).isEqualTo(page.toString());
    String html = Files.readString(page);
    assertThat(html.split("<svg ", -1)).hasSize(6);
    assertThat(html)
        .contains("Figure 1", "Figure 4", "Figure 5", "best per round")
        .doesNotContain("NaN", "<script", "src=", "href=");

    assertThat(run("paper", "figures", "--out", page.toString())).isEqualTo(1);
    assertThat(err.toString()).contains("is not a folder");
  }

  private int table(String cases, String rewards) throws IOException {
    Files.writeString(folder.resolve("cases.jsonl"), cases.replace('\'', '"'));
    Files.writeString(folder.resolve("r.jsonl"), rewards.replace('\'', '"'));
    return run("paper", "table", folder.toString());
  }

  private int run(String... args) {
    return Shortlist.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  private List<String> rows() {
    return out.toString().lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }
}
