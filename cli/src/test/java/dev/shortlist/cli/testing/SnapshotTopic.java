package dev.shortlist.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.kafka.SnapshotChains;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Ranking;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import dev.shortlist.tenant.Description;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads the snapshot topic as a server does, and asks each tenant there for one ranking. */
public final class SnapshotTopic {
  private static final String PEEK =
      "{\"id\":\"look\",\"context\":{\"taste\":1},\"rank\":{\"peek\":true,\"exclude\":[\"even/0\"]}}";

  private SnapshotTopic() {}

  /** Waits until it ranks as the tenants of these events do, and lacks those that were removed. */
  public static void awaitSameAs(Brokers brokers, List<Event> events) throws InterruptedException {
    Map<String, Tenant> tenants = after(events);
    Set<String> names = Set.copyOf(tenants.keySet());
    tenants.values().removeIf(Tenant::isEmpty);
    Map<String, Ranking> expected = new TreeMap<>();
    tenants.forEach(
        (name, tenant) ->
            expected.put(name, ((Result.Accepted) tenant.apply(peek())).decision().getRanking()));
    assertThat(readUntil(brokers, names, expected::equals)).isEqualTo(expected);
  }

  /**
   * Waits until each tenant of these events is there in its last round, with all that it earned.
   */
  public static void awaitLastRounds(Brokers brokers, List<Event> events)
      throws InterruptedException {
    Map<String, String> expected = new TreeMap<>();
    after(events)
        .forEach(
            (name, tenant) -> {
              Description last = Tenant.describe(tenant.save(), TenantSettings.standard());
              expected.put(name, last.round() + " " + last.totalEarned());
            });
    Function<Snapshot, String> progress =
        snapshot -> snapshot.status().round() + " " + snapshot.status().totalEarned();
    assertThat(readUntil(brokers, expected.keySet(), progress, expected::equals))
        .isEqualTo(expected);
  }

  private static Map<String, Tenant> after(List<Event> events) {
    Map<String, Tenant> tenants = new HashMap<>();
    for (Event event : events) {
      tenants
          .computeIfAbsent(event.getTenant(), name -> new Tenant(name, TenantSettings.standard()))
          .apply(event);
    }
    return tenants;
  }

  /** Returns some tenants' rankings once they are as wanted, or after a minute. */
  public static Map<String, Ranking> readUntil(
      Brokers brokers, Collection<String> names, Predicate<Map<String, Ranking>> isWanted)
      throws InterruptedException {
    var request = (Step.Rank) EventReader.read(peek());
    return readUntil(brokers, names, snapshot -> snapshot.rank(request), isWanted);
  }

  private static <T> Map<String, T> readUntil(
      Brokers brokers,
      Collection<String> names,
      Function<Snapshot, T> ask,
      Predicate<Map<String, T>> isWanted)
      throws InterruptedException {
    var chains = new SnapshotChains();
    Map<String, Snapshot> snapshots = new HashMap<>();
    Map<String, T> found = new TreeMap<>();
    try (var reader = TopicReader.open(brokers, TopicNames.SNAPSHOTS)) {
      // An earlier state of the topic may have been as wanted too.
      var ends = reader.ends();
      for (long start = System.nanoTime();
          !(reader.hasReached(ends) && isWanted.test(found))
              && System.nanoTime() - start < SECONDS.toNanos(60); ) {
        for (var record : reader.poll()) {
          SnapshotChains.Update update = chains.add(record.key(), record.value());
          if (update == null || !names.contains(update.tenant())) {
            continue;
          }
          if (update instanceof SnapshotChains.Whole whole) {
            snapshots.put(whole.tenant(), Snapshot.of(whole.patch()));
          } else if (update instanceof SnapshotChains.FollowUp next) {
            snapshots.get(next.tenant()).apply(next.patch());
          } else {
            snapshots.remove(update.tenant());
          }
        }
        found.clear();
        snapshots.forEach((name, snapshot) -> found.put(name, ask.apply(snapshot)));
      }
    }
    return found;
  }

  private static Event peek() {
    return new EventCodec().decode(PEEK.getBytes(UTF_8));
  }
}
