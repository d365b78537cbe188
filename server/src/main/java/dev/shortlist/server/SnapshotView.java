package dev.shortlist.server;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.common.kafka.SnapshotChains;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The snapshot topic in memory. One thread adds records, and any may read. */
final class SnapshotView implements TopicFollower.View {
  /** One tenant, until its next update. */
  static final class Entry {
    /** Tells the tenant from every other, and from an earlier one of its name. */
    final long serial;

    final Snapshot snapshot;
    final int partition;
    private volatile @Nullable Long expectedSinceNanos;

    private Entry(long serial, Snapshot snapshot, int partition) {
      this.partition = partition;
      this.serial = serial;
      this.snapshot = snapshot;
    }

    /** Notes that the job is being sent an event, to which it owes an update. */
    void expectUpdate() {
      if (expectedSinceNanos == null) {
        expectedSinceNanos = System.nanoTime();
      }
    }

    /** Returns how long the job has owed an update. It writes none for a tenant that is idle. */
    long overdueSeconds() {
      Long since = expectedSinceNanos;
      return since == null ? 0 : NANOSECONDS.toSeconds(System.nanoTime() - since);
    }
  }

  private SnapshotChains chains = new SnapshotChains();
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  // These have missed a patch, so only a whole one can bring them up to date.
  private final Set<String> broken = new HashSet<>();
  private long serials;

  @Nullable Entry find(String tenant) {
    return entries.get(tenant);
  }

  @Override
  public void clear() {
    chains = new SnapshotChains();
    entries.clear();
    broken.clear();
  }

  @Override
  public void add(ConsumerRecord<byte[], byte[]> record) {
    SnapshotChains.Update update = chains.add(record.key(), record.value());
    if (update == null) {
      return;
    }
    try {
      apply(update, record.partition());
    } catch (IllegalStateException | OutOfMemoryError e) {
      broken.add(update.tenant());
      throw new InvalidRecordException(
          "",
          "cannot read the snapshot of %s (%s); it stays as it was until the job next writes it whole"
              .formatted(Text.quote(update.tenant()), ErrorLine.of(e)));
    }
  }

  private void apply(SnapshotChains.Update update, int partition) {
    String tenant = update.tenant();
    Entry known = entries.get(tenant);
    if (update instanceof SnapshotChains.Whole whole) {
      long serial = known == null ? serials++ : known.serial;
      entries.put(tenant, new Entry(serial, Snapshot.of(whole.patch()), partition));
      broken.remove(tenant);
    } else if (update instanceof SnapshotChains.FollowUp next) {
      if (known != null && !broken.contains(tenant)) {
        known.snapshot.apply(next.patch());
        entries.put(tenant, new Entry(known.serial, known.snapshot, partition));
      }
    } else {
      entries.remove(tenant);
      broken.remove(tenant);
    }
  }
}
