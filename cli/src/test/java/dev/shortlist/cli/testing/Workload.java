package dev.shortlist.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.scenario.KarateClub;
import dev.shortlist.cli.scenario.Scenario;
import dev.shortlist.cli.scenario.Shoppers;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The events of many tenants, interleaved at random from a fixed seed. */
public record Workload(List<Event> events) {
  private static final List<String> LEARNERS = List.of("auto", "oga", "oma");
  private static final Path PAPER_DATA = Program.ROOT.resolveSibling("shared/paper/data");

  /** Each scenario with each learner in turn. Every seventh tenant is never configured. */
  public static Workload generated(String prefix, int tenants, int rounds) {
    List<Scenario> scenarios = List.of(new KarateClub(), new Shoppers());
    var streams = new ArrayList<Deque<Event>>();
    for (int i = 0; i < tenants; i++) {
      Scenario scenario = scenarios.get(i % scenarios.size());
      Configure configure = scenario.configure();
      configure.setLearner(
          LearnerSettings.newBuilder().setType(LEARNERS.get(i % LEARNERS.size())).build());
      configure.setSeed(i);
      configure.setFractional(true);
      Deque<Event> stream =
          stream(prefix + "-" + i, configure, scenario.rewards(i).limit(rounds).toList());
      if (i % 7 == 6) {
        stream.removeFirst();
      }
      streams.add(stream);
    }
    return interleave(streams);
  }

  /**
   * Each learner, constraint and rounding that go together, with batches and all kinds of event.
   */
  public static Workload everySetting(String prefix, int eventsEach) {
    return interleave(EverySetting.streams(prefix, eventsEach));
  }

  /** Puts large tenants first, so that a checkpoint on the heap is a row of files. */
  public Workload afterLargeTenants(int count) {
    List<String> items = IntStream.range(0, 30_000).mapToObj(i -> "item-" + i).toList();
    var all = new ArrayList<Event>();
    for (int i = 0; i < count; i++) {
      all.addAll(stream("large-" + i, Configure.newBuilder().setItems(items).build(), List.of()));
    }
    all.addAll(events);
    return new Workload(all);
  }

  /** The paper's MovieLens and Epinions cases with each learner; skips the test without them. */
  public static Workload paper(String prefix) throws IOException {
    assumeTrue(Files.isDirectory(PAPER_DATA), "the paper's data is not at " + PAPER_DATA);
    var json = new ObjectMapper();
    var codec = new EventCodec();
    var streams = new ArrayList<Deque<Event>>();
    for (String line : Files.readAllLines(PAPER_DATA.resolve("cases.jsonl"))) {
      JsonNode paperCase = json.readTree(line);
      String name = paperCase.get("name").asText();
      if (!name.startsWith("movielens") && !name.startsWith("epinions")) {
        continue;
      }
      List<Reward> rewards =
          Files.readAllLines(PAPER_DATA.resolve(paperCase.get("rewards").asText())).stream()
              .map(event -> codec.decode(event.getBytes(UTF_8)).getReward())
              .toList();
      List<JsonNode> learners =
          new ArrayList<>(paperCase.get("fractionalAverage").findValues("learner"));
      learners.add(json.createObjectNode().put("type", "auto"));
      for (JsonNode learner : learners) {
        var event = json.createObjectNode();
        event.set("configure", paperCase.get("configure").deepCopy());
        event.withObjectProperty("configure").set("learner", learner);
        Configure configure = codec.decode(json.writeValueAsBytes(event)).getConfigure();
        streams.add(
            stream(prefix + "-" + name + "-" + learner.get("type").asText(), configure, rewards));
      }
    }
    return interleave(streams);
  }

  /** The events from one index up to, but without, another. */
  public Workload slice(int from, int to) {
    return new Workload(events.subList(from, to));
  }

  /** Writes the events as JSON Lines to a new file in the folder. */
  public Path writeIn(Path folder) throws IOException {
    var codec = new EventCodec();
    return Files.write(
        Files.createTempFile(folder, "events-", ".jsonl"),
        events.stream().map(event -> new String(codec.encode(event, Format.JSON), UTF_8)).toList());
  }

  private static Deque<Event> stream(String tenant, Configure configure, List<Reward> rewards) {
    var stream = new ArrayDeque<Event>();
    stream.add(new Event());
    stream.getLast().setConfigure(configure);
    for (Reward reward : rewards) {
      stream.add(new Event());
      stream.getLast().setReward(reward);
      stream.getLast().setId("event-" + stream.size());
    }
    stream.forEach(event -> event.setTenant(tenant));
    return stream;
  }

  private static Workload interleave(List<Deque<Event>> streams) {
    var random = new Random(1);
    var events = new ArrayList<Event>();
    while (!streams.isEmpty()) {
      int next = random.nextInt(streams.size());
      events.add(streams.get(next).removeFirst());
      if (streams.get(next).isEmpty()) {
        streams.remove(next);
      }
    }
    return new Workload(events);
  }
}
