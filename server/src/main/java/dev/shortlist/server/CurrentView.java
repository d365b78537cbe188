package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.schema.Decision;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The current topic in memory. One thread adds records, and any may read. */
final class CurrentView implements TopicFollower.View {
  /** A tenant's newest whole decision, ready to send. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Entry(Summary summary, byte[] json, String etag, int partition) {}

  /** A tenant's line in the list. */
  record Summary(String tenant, long sequence, long round, int size, double totalEarned) {}

  private static final int MOST_REMOVED = 10_000;

  private final DecisionCodec codec;
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final NavigableSet<String> names = new ConcurrentSkipListSet<>();
  // Oldest first.
  private final Set<String> removed = Collections.synchronizedSet(new LinkedHashSet<>());
  // The parts so far of each set that takes several records.
  private final Map<String, List<Decision>> unfinished = new HashMap<>();

  CurrentView(DecisionCodec codec) {
    this.codec = codec;
  }

  @Nullable Entry find(String tenant) {
    return entries.get(tenant);
  }

  /** Returns the answer to a request for a tenant that is not there, and lacks this. */
  Refusal missing(String tenant, String lack) {
    return removed.contains(tenant)
        ? new Refusal(404, "the tenant " + Text.quote(tenant) + " was removed, or has expired")
            .with("removed", true)
        : new Refusal(404, "the tenant " + Text.quote(tenant) + " has no " + lack);
  }

  /** Returns the first wanted tenants by name that start with a prefix and come after another. */
  List<Summary> list(String prefix, Predicate<String> isWanted, String after, int count) {
    return (after.compareTo(prefix) < 0 ? names.tailSet(prefix, true) : names.tailSet(after, false))
        .stream()
            .takeWhile(name -> name.startsWith(prefix))
            .filter(isWanted)
            .flatMap(name -> Stream.ofNullable(entries.get(name)))
            .map(Entry::summary)
            .limit(count)
            .toList();
  }

  @Override
  public void add(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    if (record.value() != null) {
      add(codec.decode(record.value()), record.partition());
    } else if (key != null && CurrentKeys.tenantBytes(key) == key.length) {
      String tenant = new String(key, UTF_8);
      names.remove(tenant);
      entries.remove(tenant);
      unfinished.remove(tenant);
      if (removed.add(tenant) && removed.size() > MOST_REMOVED) {
        removed.remove(removed.iterator().next());
      }
    }
  }

  @Override
  public void clear() {
    names.clear();
    entries.clear();
    unfinished.clear();
    removed.clear();
  }

  private void add(Decision decision, int partition) {
    String tenant = decision.getTenant();
    if (decision.getPart() == 1 && decision.getChangesOnly()) {
      throw new InvalidRecordException(
          "changesOnly", "is true, which it never is on a current topic; check --current-topic");
    }
    List<Decision> earlier = unfinished.remove(tenant);
    List<Decision> parts = earlier == null || decision.getPart() == 1 ? new ArrayList<>() : earlier;
    parts.add(decision);
    // Compaction can leave later parts of an old set. All parts of its successor follow.
    if (decision.getPart() != parts.size()
        || decision.getSequence() != parts.get(0).getSequence()) {
      return;
    }
    if (parts.size() < decision.getParts()) {
      unfinished.put(tenant, parts);
      return;
    }
    Decision whole = join(parts);
    byte[] json = codec.encode(whole, Format.JSON);
    // A tenant that is created anew counts from 1 again, so the sequence alone would not do.
    String etag = "\"" + UUID.nameUUIDFromBytes(json) + "\"";
    var summary =
        new Summary(
            tenant,
            whole.getSequence(),
            whole.getRound(),
            whole.getItems().size(),
            whole.getTotalEarned());
    entries.put(tenant, new Entry(summary, json, etag, partition));
    removed.remove(tenant);
    names.add(tenant);
  }

  private static Decision join(List<Decision> parts) {
    Decision whole = parts.get(0);
    if (parts.size() > 1) {
      List<String> items = new ArrayList<>(whole.getItems());
      parts.subList(1, parts.size()).forEach(part -> items.addAll(part.getAdded()));
      whole.setItems(items);
      whole.setProbabilities(List.of());
      whole.setParts(1);
    }
    return whole;
  }
}
