package dev.shortlist.server;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.shortlist.codec.InvalidRecordException;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The newest records of the rejected topic in memory. Each tenant has a share of its own, so that
 * one producer's flood does not hide another's mistake. Any thread may use it.
 */
final class RejectedView implements TopicFollower.View {
  private static final int MOST_PER_TENANT = 100;
  private static final int MOST_BYTES = 16 << 20;
  private static final int OVERHEAD_BYTES = 250;
  // A multiple of four, so that base64 stays whole.
  private static final int MOST_PAYLOAD_CHARS = 4_096;
  private static final ObjectMapper JSON = new ObjectMapper();
  // The same on every server, in whatever order the partitions were read.
  private static final Comparator<Entry> NEWEST_FIRST =
      Comparator.comparingLong(Entry::millis)
          .thenComparingInt(Entry::partition)
          .thenComparingLong(Entry::offset)
          .reversed();

  private record Entry(long millis, int partition, long offset, String tenant, String json) {
    int bytes() {
      return OVERHEAD_BYTES + 2 * (tenant.length() + json.length());
    }
  }

  private final NavigableSet<Entry> all = new TreeSet<>(NEWEST_FIRST);
  private final Map<String, NavigableSet<Entry>> byTenant = new HashMap<>();
  private final Map<Integer, Long> starts = new HashMap<>();
  private long bytes;

  /** Returns the newest as JSON, of one tenant or, for an empty name, of all. */
  synchronized List<String> newest(String tenant, int count) {
    return (tenant.isEmpty() ? all : byTenant.getOrDefault(tenant, Collections.emptyNavigableSet()))
        .stream().limit(count).map(Entry::json).toList();
  }

  @Override
  public void add(ConsumerRecord<byte[], byte[]> record) {
    ObjectNode rejection = read(record.value());
    String payload = rejection.path("payload").asText();
    if (payload.length() > MOST_PAYLOAD_CHARS) {
      boolean splitsPair = Character.isLowSurrogate(payload.charAt(MOST_PAYLOAD_CHARS));
      rejection.put("payload", payload.substring(0, MOST_PAYLOAD_CHARS - (splitsPair ? 1 : 0)));
      rejection.put("payloadCut", true);
    }
    rejection.put("time", Instant.ofEpochMilli(record.timestamp()).toString());
    String tenant = rejection.path("tenant").asText("");
    add(
        new Entry(
            record.timestamp(), record.partition(), record.offset(), tenant, rejection.toString()));
  }

  @Override
  public synchronized void trim(int partition, long start) {
    if (!Objects.equals(starts.put(partition, start), start)) {
      all.stream()
          .filter(entry -> entry.partition == partition && entry.offset < start)
          .toList()
          .forEach(this::remove);
    }
  }

  @Override
  public synchronized void clear() {
    List.copyOf(all).forEach(this::remove);
  }

  private synchronized void add(Entry entry) {
    NavigableSet<Entry> own =
        byTenant.computeIfAbsent(entry.tenant, unused -> new TreeSet<>(NEWEST_FIRST));
    own.add(entry);
    bytes += all.add(entry) ? entry.bytes() : 0;
    if (own.size() > MOST_PER_TENANT) {
      remove(own.last());
    }
    while (bytes > MOST_BYTES) {
      remove(all.last());
    }
  }

  private void remove(Entry entry) {
    all.remove(entry);
    bytes -= entry.bytes();
    byTenant.computeIfPresent(
        entry.tenant, (name, own) -> own.remove(entry) && own.isEmpty() ? null : own);
  }

  private static ObjectNode read(byte @Nullable [] value) {
    try {
      if (value != null && JSON.readTree(value) instanceof ObjectNode read && read.has("reason")) {
        return read;
      }
    } catch (IOException e) {
      // It gets the same message as any other stranger.
    }
    throw new InvalidRecordException("", "this is not a rejection; check --rejected-topic");
  }
}
