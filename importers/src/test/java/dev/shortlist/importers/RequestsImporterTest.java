package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class RequestsImporterTest {
  private static final String ENTRY = "127.0.0.1 - - [10/Oct/2000:13:55:36 -0700] ";

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/a\n/b?x=1,2\n/a\n",
        "URL\r\n /a\r\n\r\n\"/b?x=1,2\"\r\n/a",
        "Requests of May\nid,url,bytes\n1,/a,5\n2,\"/b?x=1,2\",6\n3,/a,5\n",
        ENTRY
            + "\"GET /a HTTP/1.0\" 200 5\n"
            + ENTRY
            + "\"POST /c HTTP/1.1\" 200 5\n"
            + ENTRY
            + "\"GET /d HTTP/1.1\" 404 -\n"
            + ENTRY
            + "\"-\" 408 -\n"
            + ENTRY
            + "\"GET /b?x=1,2 HTTP/2\" 304 0 \"-\" \"curl, 8\"\n"
            + ENTRY
            + "\"GET /a\" 200 5\n"
      })
  void everyFormGivesTheSameRequests(String text) throws IOException {
    ImportResult run = ImportResult.of("requests", folder, text, "");
    assertThat(run.rewards(Reward::getLinear))
        .containsExactly(Map.of("/a", 1.0), Map.of("/b?x=1,2", 1.0), Map.of("/a", 1.0));
    assertThat(run.out().lines().findFirst().orElseThrow())
        .contains("onChange")
        .doesNotContain("rounding");
  }

  @ParameterizedTest
  @CsvSource({
    "--size 1000, onChange",
    "--size 1001, changes",
    "--size 1001 --emit onChange, onChange"
  })
  void aLargeCacheTellsOnlyItsChanges(String options, String emit) throws IOException {
    assertThat(
            ImportResult.of("requests", folder, "a\n", options)
                .events()
                .get(0)
                .getConfigure()
                .getEmit())
        .isEqualTo(emit);
  }

  @Test
  void aConsumerFollowsACacheOfAHundredThousand() throws IOException {
    String ids =
        IntStream.range(0, 130_000)
            .mapToObj(i -> "/page/" + i % 110_000)
            .collect(Collectors.joining("\n"));
    Tenant tenant = new Tenant("requests", TenantSettings.standard());
    Set<String> cache = new HashSet<>();
    int hits = 0;
    double earned = 0;
    for (Event event : ImportResult.of("requests", folder, ids, "--size 100000").events()) {
      if (event.getReward() != null && cache.containsAll(event.getReward().getLinear().keySet())) {
        hits++;
      }
      Result.Accepted accepted = (Result.Accepted) tenant.apply(event);
      earned += accepted.earned();
      for (Decision decision : accepted.decisions()) {
        decision.getRemoved().forEach(cache::remove);
        cache.addAll(decision.getAdded());
      }
    }
    assertThat(cache.size()).isEqualTo(100_000);
    assertThat(earned).isPositive().isEqualTo(hits);
  }

  @Test
  void anIdFurtherDownIsNoHeader() throws IOException {
    assertThat(ImportResult.of("requests", folder, "home\npage\nhome\n", "").events()).hasSize(4);
  }

  @Test
  void asksWhichOfSeveralColumns() throws IOException {
    assertThat(ImportResult.of("requests", folder, "1 a 5\n2 b 6\n", "").failure())
        .contains("--item-column");
    assertThat(
            ImportResult.of("requests", folder, "1 a 5\n2 b 6\n", "--item-column 2")
                .rewards(Reward::getLinear))
        .containsExactly(Map.of("a", 1.0), Map.of("b", 1.0));
  }

  @Test
  void printsNothingThatTheJobWouldRefuse() throws IOException {
    ImportResult run = ImportResult.of("requests", folder, "a\n" + "é".repeat(513), "");
    assertThat(run.events()).hasSize(2);
    assertThat(run.err()).contains("1,024 bytes: 1");
    String ids =
        IntStream.range(0, 400)
            .mapToObj(i -> i + "x".repeat(1000))
            .collect(Collectors.joining("\n"));
    assertThat(ImportResult.of("requests", folder, ids, "--size 400").failure())
        .contains("would refuse");
    assertThat(ImportResult.of("requests", folder, ids, "--size 400 --emit changes").events())
        .hasSize(401);
  }
}
