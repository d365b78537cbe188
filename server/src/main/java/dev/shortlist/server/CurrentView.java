package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.schema.Decision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The current topic in memory. One thread adds records, and any may read. */
final class CurrentView implements TopicFollower.View {
  /** A tenant's newest whole decision, ready to send. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Entry(Summary summary, byte[] json, String etag) {}

  /** A tenant's line in the list. */
  record Summary(String tenant, long sequence, long round, int size, double totalEarned) {}

  private final DecisionCodec codec;
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final NavigableSet<String> names = new ConcurrentSkipListSet<>();
  // The parts so far of each set that takes several records.
  private final Map<String, List<Decision>> unfinished = new HashMap<>();

  CurrentView(DecisionCodec codec) {
    this.codec = codec;
  }

  @Nullable Entry find(String tenant) {
    return entries.get(tenant);
  }

  /** Returns the first tenants by name that start with a prefix and come after another name. */
  List<Summary> list(String prefix, String after, int count) {
    return (after.compareTo(prefix) < 0 ? names.tailSet(prefix, true) : names.tailSet(after, false))
        .stream()
            .takeWhile(name -> name.startsWith(prefix))
            .flatMap(name -> Stream.ofNullable(entries.get(name)))
            .map(Entry::summary)
            .limit(count)
            .toList();
  }

  @Override
  public void add(byte @Nullable [] key, byte @Nullable [] value) {
    if (value != null) {
      add(codec.decode(value));
    } else if (key != null && CurrentKeys.tenantBytes(key) == key.length) {
      String tenant = new String(key, UTF_8);
      names.remove(tenant);
      entries.remove(tenant);
      unfinished.remove(tenant);
    }
  }

  private void add(Decision decision) {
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
    entries.put(tenant, new Entry(summary, json, etag));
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
