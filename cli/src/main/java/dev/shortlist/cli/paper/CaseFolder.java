package dev.shortlist.cli.paper;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.input.RawEvent;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads {@code cases.jsonl} and the rewards that it names, and checks all before any is run.
 *
 * <p>The file has one case a line, with these fields:
 *
 * <ul>
 *   <li>{@code name}: the heading.
 *   <li>{@code rewards}: a file of reward events, one a round. Their tenant and id are ignored.
 *   <li>{@code configure}: the constraint, as in an event. Its learner and seed are replaced.
 *   <li>{@code optimum}: F* a round, from {@code evaluate --json}.
 *   <li>{@code published}, optional: a figure for each type of learner.
 *   <li>{@code lineOrder}, optional: each round's line of the rewards, from 0.
 * </ul>
 */
public final class CaseFolder {
  private final ObjectMapper mapper = new ObjectMapper();
  private final EventCodec codec = new EventCodec();
  private final Path folder;

  private CaseFolder(Path folder) {
    this.folder = folder;
  }

  /** Returns the cases, or throws {@link CommandException} with the place of the first fault. */
  public static List<Case> read(Path folder) {
    Path index = folder.resolve("cases.jsonl");
    if (!Files.isRegularFile(index)) {
      throw new CommandException(
          index + ": no such file; give a folder of cases, as docs/paper.md describes");
    }
    CaseFolder reader = new CaseFolder(folder);
    List<Case> cases = new ArrayList<>();
    EventFiles.read(List.of(index.toString()), raw -> cases.add(reader.parse(raw)));
    if (cases.isEmpty()) {
      throw new CommandException(index + " holds no case; give one on each line");
    }
    return cases;
  }

  private Case parse(RawEvent raw) {
    JsonNode json = tree(raw);
    require(json.path("name").isTextual(), raw, "name must be a string");
    require(json.path("rewards").isTextual(), raw, "rewards must name a file of reward events");
    require(json.path("configure").isObject(), raw, "configure must be an object, as in an event");
    double optimum = json.path("optimum").doubleValue();
    require(
        optimum > 0 && Double.isFinite(optimum),
        raw,
        "optimum must be a number above 0; evaluate --json prints it");
    Event configure =
        decode(raw, ("{\"configure\":" + json.get("configure") + "}").getBytes(UTF_8));
    Tenant tenant = new Tenant("paper", TenantSettings.standard());
    check(raw, tenant, configure);
    List<Event> lines = rewards(folder.resolve(json.get("rewards").asText()), tenant);
    return new Case(
        json.get("name").asText(),
        configure.getConfigure(),
        inOrder(raw, json.path("lineOrder"), lines),
        optimum,
        published(raw, json.path("published")));
  }

  private JsonNode tree(RawEvent raw) {
    try {
      return mapper.readTree(new String(raw.json(), UTF_8));
    } catch (JsonProcessingException e) {
      throw new CommandException(
          raw.place() + ": the case is not valid JSON; give one object on each line", e);
    }
  }

  private List<Event> rewards(Path file, Tenant tenant) {
    require(Files.isRegularFile(file), file + ": no such file; check the case's rewards");
    List<Event> rewards = new ArrayList<>();
    EventFiles.read(
        List.of(file.toString()),
        raw -> {
          Event event = decode(raw, raw.json());
          require(
              event.getReward() != null,
              raw,
              "the event is not a reward; give one reward for each round, and nothing else");
          // A line that lineOrder repeats is a new round, and not a retry.
          event.setId(null);
          event.setTenant(null);
          check(raw, tenant, event);
          rewards.add(event);
        });
    require(!rewards.isEmpty(), file + " holds no reward; give one for each round");
    return rewards;
  }

  private static List<Event> inOrder(RawEvent raw, JsonNode order, List<Event> lines) {
    if (order.isMissingNode() || order.isNull()) {
      return lines;
    }
    String rule =
        "lineOrder must list numbers from 0 to " + (lines.size() - 1) + ", one for each round";
    require(order.isArray() && !order.isEmpty(), raw, rule);
    List<Event> rewards = new ArrayList<>();
    for (JsonNode line : order) {
      require(line.isInt() && line.intValue() >= 0 && line.intValue() < lines.size(), raw, rule);
      rewards.add(lines.get(line.intValue()));
    }
    return rewards;
  }

  private static Map<String, Double> published(RawEvent raw, JsonNode json) {
    List<String> types = Arrays.stream(Grid.values()).map(grid -> grid.type).toList();
    String rule = "published must map some of " + String.join(", ", types) + " to numbers";
    require(json.isMissingNode() || json.isNull() || json.isObject(), raw, rule);
    Map<String, Double> published = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : json.properties()) {
      require(types.contains(entry.getKey()) && entry.getValue().isNumber(), raw, rule);
      published.put(entry.getKey(), entry.getValue().doubleValue());
    }
    return published;
  }

  private Event decode(RawEvent raw, byte[] json) {
    try {
      return codec.decode(json);
    } catch (InvalidRecordException e) {
      throw new CommandException(raw.place() + ": " + e.getMessage(), e);
    }
  }

  private static void check(RawEvent raw, Tenant tenant, Event event) {
    if (tenant.apply(event) instanceof Result.Rejected rejected) {
      throw new CommandException(raw.place() + ": " + rejected.message());
    }
  }

  private static void require(boolean holds, RawEvent raw, String rule) {
    require(holds, raw.place() + ": " + rule);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new CommandException(message);
    }
  }
}
