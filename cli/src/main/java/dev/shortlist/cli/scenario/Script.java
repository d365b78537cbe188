package dev.shortlist.cli.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The events of a scenario: each tenant's configuration, then the rounds, in which tenants take
 * turns. Each tenant lives in a world of its own, and the first one's is that of {@code seed}.
 *
 * @param tenant the name of a single tenant; several are {@code tenant-1}, {@code tenant-2}, ...
 */
public record Script(Scenario scenario, long rounds, long seed, String tenant, int tenants) {
  static final double MOST_ROUNDS = 1e12;

  /** Throws {@link IllegalArgumentException} for a count out of range or an unusable name. */
  public Script {
    Range.check("--rounds", (double) rounds, 1, MOST_ROUNDS);
    Range.check("--tenants", tenants, 1, 1_000_000);
    Range.check("the length of --tenant", tenant.length(), 1, 64);
  }

  /** Hands over the events one by one; memory does not grow with the rounds. */
  public void forEach(Consumer<Event> events) {
    List<Cast> casts = IntStream.range(0, tenants).mapToObj(this::cast).toList();
    for (Cast cast : casts) {
      Configure configure = scenario.configure();
      configure.setSeed(seed);
      events.accept(cast.event().setConfigure(configure).build());
    }
    for (long round = 0; round < rounds; round++) {
      for (Cast cast : casts) {
        if (cast.predictions().hasNext()) {
          events.accept(cast.event().setPrediction(cast.predictions().next()).build());
        }
        events.accept(cast.event().setReward(cast.rewards().next()).build());
      }
    }
  }

  /** The same, as lines of JSON. */
  public void forEachLine(Consumer<String> lines) {
    EventCodec codec = new EventCodec();
    forEach(event -> lines.accept(new String(codec.encode(event, Format.JSON), UTF_8)));
  }

  /** Returns all the events at once. */
  public List<Event> toList() {
    List<Event> events = new ArrayList<>();
    forEach(events::add);
    return events;
  }

  private Cast cast(int index) {
    long own = index == 0 ? seed : new Coins(seed).fork(index).nextLong();
    return new Cast(
        tenants == 1 ? tenant : tenant + "-" + (index + 1),
        scenario.predictions(own).iterator(),
        scenario.rewards(own).iterator());
  }

  private record Cast(String name, Iterator<Reward> predictions, Iterator<Reward> rewards) {
    Event.Builder event() {
      return Event.newBuilder().setTenant(name);
    }
  }
}
