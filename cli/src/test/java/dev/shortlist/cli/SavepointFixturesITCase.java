package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Savepoints of each state version, with every learner and rounding, many within a batch; and of
 * each release, with trained tenants. They must open whole in every later build, though its
 * learners may go on differently.
 */
class SavepointFixturesITCase {
  private static final Path FIXTURES = Path.of("src/test/resources/fixtures").toAbsolutePath();
  private static final String EVENTS = "shortlist.events";
  private static final String DECISIONS = "shortlist.decisions";
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  static List<Path> versions() throws IOException {
    try (Stream<Path> versions = Files.list(FIXTURES)) {
      return Stream.concat(versions.sorted(), ReleasedSurfaceTest.releases().stream()).toList();
    }
  }

  @Test
  @EnabledIfSystemProperty(
      named = "fixture",
      matches = "v[0-9]+",
      disabledReason = "writes a new fixture")
  void write() throws Exception {
    Path version = FIXTURES.resolve(System.getProperty("fixture"));
    assertThat(version).as("a released fixture is never rewritten").doesNotExist();
    Files.createDirectories(version);
    Workload all = Workload.everySetting("saved", 14);
    Path events = Files.move(all.writeIn(folder), version.resolve("events.jsonl"));
    try (var broker = broker(all.events());
        var cluster = new Cluster(folder, broker.bootstrapServers())) {
      JobID job = cluster.submit(null, "--parallelism=2");
      Decisions.replayed(events).assertCommittedAt(broker.bootstrapServers());
      FileUtils.copy(
          new org.apache.flink.core.fs.Path(cluster.stop(job)),
          new org.apache.flink.core.fs.Path(version.resolve("savepoint").toString()),
          false);
    }
    List<String> tenants = inspect(version.resolve("savepoint")).lines();
    assertThat(tenants).hasSize(Decisions.replayed(events).byTenant().size());
    Files.write(version.resolve("tenants.jsonl"), tenants);
  }

  @ParameterizedTest
  @MethodSource("versions")
  void inspectShowsWhatWasSaved(Path version) throws Exception {
    Map<String, JsonNode> shown = byTenant(inspect(version.resolve("savepoint")).lines());
    Map<String, JsonNode> saved = byTenant(Files.readAllLines(version.resolve("tenants.jsonl")));
    assertThat(shown.keySet()).isEqualTo(saved.keySet());
    saved.forEach(
        (tenant, was) ->
            was.properties().stream()
                // A later auto holds another y, made from what the earlier one had learned.
                .filter(
                    field ->
                        !field.getKey().equals("fractional")
                            || !was.at("/configure/learner/type").asText("auto").equals("auto"))
                .forEach(
                    field ->
                        assertThat(shown.get(tenant).get(field.getKey()))
                            .isEqualTo(field.getValue())));
    // An edit of a listed catalogue changes the configuration's lists.
    List<String> edited =
        events(version).stream()
            .filter(e -> e.getCatalogue() != null)
            .map(Event::getTenant)
            .toList();
    for (Event event : events(version)) {
      if (event.getConfigure() != null && !edited.contains(event.getTenant())) {
        assertThat(shown.get(event.getTenant()).get("configure"))
            .isEqualTo(JSON.readTree(new EventCodec().encode(event, Format.JSON)).get("configure"));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("versions")
  void theJobGoesOnWithoutAGap(Path version) throws Exception {
    Map<String, JsonNode> saved = byTenant(Files.readAllLines(version.resolve("tenants.jsonl")));
    List<Event> before = events(version);
    // The topic as it was, then every id once more, then what is left of each tenant's batch.
    List<Event> topic = new ArrayList<>(before);
    before.stream().filter(event -> event.getId() != null).forEach(topic::add);
    saved.forEach(
        (tenant, was) -> {
          for (int i = was.get("batched").asInt();
              i < was.get("configure").path("batch").asInt(1);
              i++) {
            topic.add(
                new EventCodec()
                    .decode(("{\"tenant\":\"" + tenant + "\",\"reward\":{}}").getBytes(UTF_8)));
          }
        });
    Decisions next;
    try (var broker = broker(topic);
        var cluster = new Cluster(folder, broker.bootstrapServers())) {
      cluster.submit(
          "file://" + version.resolve("savepoint"), "--parallelism=3", "--state-backend=rocksdb");
      next =
          Decisions.replayed(version.resolve("events.jsonl"))
              .read(broker.bootstrapServers(), DECISIONS, saved.size(), 2);
    }
    saved.forEach(
        (tenant, was) -> {
          assertThat(next.byTenant().get(tenant)).hasSize(1);
          Decision decision =
              new DecisionCodec().decode(next.byTenant().get(tenant).get(0).getBytes(UTF_8));
          assertThat(decision.getSequence()).isEqualTo(was.get("sequence").asLong() + 1);
          assertThat(decision.getRound()).isEqualTo(was.get("round").asLong() + 1);
          assertThat(decision.getTotalEarned()).isEqualTo(was.get("totalEarned").asDouble());
          Set<String> set = new HashSet<>(decision.getAdded());
          was.get("items").forEach(item -> set.add(item.asText()));
          decision.getRemoved().forEach(set::remove);
          assertThat(set).containsExactlyInAnyOrderElementsOf(decision.getItems());
        });
  }

  @Test
  void aWrongPathOrDamagedStateGivesOneMessage() throws Exception {
    assertThat(inspect(folder).onlyError()).contains("holds no state");
    Files.writeString(folder.resolve("_metadata"), "damaged");
    assertThat(inspect(folder).onlyError()).contains("cannot be read as Shortlist's state");
  }

  private EmbeddedBroker broker(List<Event> events) throws Exception {
    EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
    broker.createTopics(1, EVENTS, DECISIONS, "shortlist.rejected");
    try (EventProducer feed = new EventProducer(broker.bootstrapServers(), EVENTS, Map.of())) {
      feed.send(events);
    }
    return broker;
  }

  private static List<Event> events(Path version) throws IOException {
    EventCodec codec = new EventCodec();
    return Files.readAllLines(version.resolve("events.jsonl")).stream()
        .map(line -> codec.decode(line.getBytes(UTF_8)))
        .toList();
  }

  private static Program.Result inspect(Path path) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Shortlist.run(new PrintWriter(out), new PrintWriter(err), "inspect", path.toString());
    return new Program.Result(status, out.toString(), err.toString());
  }

  private static Map<String, JsonNode> byTenant(List<String> lines) throws IOException {
    Map<String, JsonNode> tenants = new TreeMap<>();
    for (String line : lines) {
      JsonNode tenant = JSON.readTree(line);
      tenants.put(tenant.get("tenant").asText(), tenant);
    }
    return tenants;
  }
}
