package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.inspect.SavedState;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.LocalProcess;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.SnapshotTopic;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.job.internal.state.TenantRecord;
import dev.shortlist.schema.Decision;
import dev.shortlist.server.kafka.Brokers;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An upgrade of {@code local}: this build on the data folder that a release left when it was
 * killed. Only what consumers were told is compared, since a later {@code auto} may choose
 * otherwise.
 */
class ReleasedDataFolderITCase {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.shortlist.cli.ReleasedSurfaceTest#releases")
  void goesOnWithoutAGapAndWithTheSameRoutesAndMetrics(Path release) throws Exception {
    Program.run("tar", "-xzf", release.resolve("local.tar.gz"), "-C", folder).lines();
    if (!isFirst(release)) {
      assertNeedsItsJournal(folder.resolve("data"));
    }
    // Every id once more, which changes nothing, and then what is left of each tenant's batch.
    List<String> events = new ArrayList<>(Files.readAllLines(release.resolve("events.jsonl")));
    events.removeIf(event -> !event.contains("\"id\":"));
    List<JsonNode> saved = new ArrayList<>();
    int expected = 0;
    for (String line : Files.readAllLines(release.resolve("tenants.jsonl"))) {
      JsonNode tenant = JSON.readTree(line);
      saved.add(tenant);
      expected += tenant.get("sequence").asInt() + 1;
      int left = tenant.at("/configure/batch").asInt(1) - tenant.get("batched").asInt();
      events.addAll(
          Collections.nCopies(left, "{\"tenant\":" + tenant.get("tenant") + ",\"reward\":{}}"));
    }
    Path next = Files.write(folder.resolve("next.jsonl"), events);
    Path read = Files.writeString(folder.resolve("read"), "the-token-that-reads");
    Path write = Files.writeString(folder.resolve("write"), "the-token-that-writes");

    try (LocalProcess local =
        LocalProcess.start(
            folder.resolve("data"),
            "--http-port=0",
            "--read-token-file=" + read,
            "--write-token-file=" + write)) {
      URI server = URI.create(local.program().awaitOutput("HTTP: +(\\S+)").group(1));
      HttpSurface http = new HttpSurface(server, read, write);
      for (JsonNode was : saved) {
        JsonNode current = awaitCurrent(http, was, "sequence", was.get("sequence").asDouble());
        assertThat(current.get("items")).containsExactlyInAnyOrderElementsOf(was.get("items"));
      }
      List<String> names = saved.stream().map(was -> was.get("tenant").asText()).toList();
      var brokers = new Brokers(local.bootstrapServers());
      assertThat(SnapshotTopic.readUntil(brokers, names, found -> found.size() == names.size()))
          .containsOnlyKeys(names);
      if (!isFirst(release)) {
        assertThat(http.facts())
            .as("answers over HTTP, on which clients of %s rest", release)
            .containsAll(Files.readAllLines(release.resolve("routes.txt")));
      }
      local.run("send", next).lines();
      Decisions topic =
          Decisions.replayed(next)
              .read(local.bootstrapServers(), "shortlist.decisions", expected, 2);
      assertThat(saved).isNotEmpty();
      saved.forEach(was -> assertGoesOn(was, topic.byTenant().get(was.get("tenant").asText())));
      if (!isFirst(release)) {
        assertJoins(local, http, saved, Files.readAllLines(release.resolve("awaited.jsonl")));
      }
      assertHasMetrics(local, Files.readAllLines(release.resolve("metrics.txt")));
    }
  }

  /** Release 1 had no journal, no clicks and no server. */
  private static boolean isFirst(Path release) {
    return release.endsWith("1");
  }

  /** Checks that the pin is what it is meant to be: a checkpoint that needs its journal. */
  private static void assertNeedsItsJournal(Path data) throws IOException {
    Map<String, TenantRecord> stored = new ConcurrentHashMap<>();
    SavedState.read(data, stored::put);
    assertThat(stored)
        .allSatisfy((name, tenant) -> assertThat(tenant.pages()).as(name).isNotEmpty())
        .anySatisfy((name, tenant) -> assertThat(tenant.ids()).isNotEmpty());
  }

  /** Sends the other halves of the impressions and clicks that were waiting at the kill. */
  private void assertJoins(
      LocalProcess local, HttpSurface http, List<JsonNode> saved, List<String> awaited)
      throws Exception {
    List<String> events = new ArrayList<>();
    Map<JsonNode, Double> earned = new HashMap<>();
    for (String line : awaited) {
      JsonNode join = JSON.readTree(line);
      String event = join.get("event").asText();
      events.add(event);
      earned.merge(JSON.readTree(event).get("tenant"), join.get("earned").asDouble(), Double::sum);
    }
    assertThat(earned).isNotEmpty();
    local.run("send", Files.write(folder.resolve("awaited.jsonl"), events)).lines();
    for (JsonNode was : saved) {
      double total =
          was.get("totalEarned").asDouble() + earned.getOrDefault(was.get("tenant"), 0.0);
      awaitCurrent(http, was, "totalEarned", total);
    }
  }

  /** Returns a tenant's decision on the current topic, once one of its fields has this value. */
  private static JsonNode awaitCurrent(
      HttpSurface http, JsonNode tenant, String field, double expected) throws Exception {
    String name = tenant.get("tenant").asText();
    long start = System.nanoTime();
    JsonNode current = http.current(name);
    while (current.path(field).asDouble(-1) != expected
        && System.nanoTime() - start < SECONDS.toNanos(60)) {
      Thread.sleep(100);
      current = http.current(name);
    }
    assertThat(current.path(field).asDouble(-1)).as("%s in %s", field, current).isEqualTo(expected);
    return current;
  }

  /** Follows a tenant's decisions, from the release's first to this build's only one. */
  private static void assertGoesOn(JsonNode saved, List<String> lines) {
    DecisionCodec codec = new DecisionCodec();
    List<Decision> decisions =
        lines.stream().map(line -> codec.decode(line.getBytes(UTF_8))).toList();
    assertThat(decisions.size())
        .as("decisions of %s", saved.get("tenant"))
        .isEqualTo(saved.get("sequence").asInt() + 1);
    Set<String> set = new HashSet<>();
    long sequence = 0;
    for (Decision decision : decisions) {
      assertThat(decision.getSequence()).isEqualTo(++sequence);
      decision.getRemoved().forEach(set::remove);
      set.addAll(decision.getAdded());
      assertThat(set).containsExactlyInAnyOrderElementsOf(decision.getItems());
    }
    Decision last = decisions.get(decisions.size() - 1);
    assertThat(last.getRound()).isEqualTo(saved.get("round").asLong() + 1);
    assertThat(last.getTotalEarned()).isEqualTo(saved.get("totalEarned").asDouble());
    saved.get("excluded").forEach(item -> assertThat(set).doesNotContain(item.asText()));
  }

  private static void assertHasMetrics(LocalProcess local, List<String> released) throws Exception {
    assertThat(released).isNotEmpty();
    String job = "/jobs/" + get(local, "/jobs").at("/jobs/0/id").asText();
    Set<String> missing = new TreeSet<>(released);
    // Flink's REST API fetches metrics in the background, and at most every ten seconds.
    long start = System.nanoTime();
    while (!missing.isEmpty() && System.nanoTime() - start < SECONDS.toNanos(30)) {
      for (JsonNode vertex : get(local, job).get("vertices")) {
        get(local, job + "/vertices/" + vertex.get("id").asText() + "/subtasks/0/metrics")
            .findValuesAsText("id")
            .forEach(missing::remove);
      }
      Thread.sleep(100);
    }
    assertThat(missing).as("released metrics that are gone; dashboards rest on them").isEmpty();
  }

  private static JsonNode get(LocalProcess local, String path) throws IOException {
    try (var body = local.webUi().resolve(path).toURL().openStream()) {
      return JSON.readTree(body);
    }
  }
}
