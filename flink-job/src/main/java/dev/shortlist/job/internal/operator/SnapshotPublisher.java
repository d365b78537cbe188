package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.internal.kafka.CompactedTopic.SNAPSHOTS;

import dev.shortlist.common.kafka.SnapshotRecords;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.internal.state.ChainStore;
import dev.shortlist.job.internal.state.ChainStore.Chain;
import dev.shortlist.job.internal.state.TenantCache;
import dev.shortlist.state.StateReader;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.internal.ranking.SnapshotWriter;
import dev.shortlist.tenant.internal.ranking.StatusPatches;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Keeps the snapshot topic up to date: it adds a patch to the {@linkplain SnapshotRecords chain} of
 * each tenant that has changed, just before a checkpoint or when the tenant leaves memory.
 *
 * <p>A patch costs as much as dozens of events, however few it tells of. So where many tenants
 * change between two checkpoints, they take turns, and each patch tells of a few seconds.
 *
 * <p>A tenant that was just read from the store begins with a whole patch. So no chain is continued
 * after a restore, and it does not matter how much of it Kafka has.
 */
final class SnapshotPublisher {
  // A longer chain spares whole patches, but a server that starts must apply it all, and a removal
  // must delete it all. This is a quarter of an hour at the usual checkpoint interval.
  static final int MOST_PATCHES = 1000;
  // So many tenants never wait for a turn.
  static final int PROMPT_TENANTS = 32;
  // Longer turns would save more work, and the server would rank from older knowledge.
  private static final long TURN_MILLIS = 3_000;
  static final long LONGEST_WAIT_MILLIS = 4_000;

  /** A tenant's wait for its next patch: from when, and after which of the checkpoints. */
  private record Wait(long sinceMillis, long checkpoint) {}

  private final TenantCache tenants;
  private final ChainStore chains;
  private final int maxBytes;
  private final Consumer<OutputRecord> out;
  private final Filling filling;
  private final Map<String, Wait> due = new LinkedHashMap<>();
  // Tenants whose chain is kept only in case that their tombstones must be written again.
  private final Set<String> ended = new HashSet<>();
  private long checkpoints;
  private long lastMillis;

  SnapshotPublisher(
      String topic,
      TenantCache tenants,
      ChainStore chains,
      int maxBytes,
      Consumer<OutputRecord> out) {
    this.tenants = tenants;
    this.chains = chains;
    this.maxBytes = maxBytes;
    this.out = out;
    filling = new Filling(topic + " " + SnapshotRecords.VERSION + " " + SnapshotWriter.VERSION);
  }

  /** Takes on what the former subtasks saved, given the tenants that this one stores. */
  void restore(Iterable<byte[]> saves, List<String> stored) {
    Set<String> waiting = new HashSet<>();
    Consumer<StateReader> rest =
        in -> {
          while (in.hasMore()) {
            waiting.add(in.readString());
          }
        };
    if (!filling.restore(saves, rest)) {
      fill(stored);
    }
    // These went shortly before the checkpoint, or while the job ran without the topic.
    chains.names().forEach(this::hurry);
    stored.forEach(due::remove);
    filling.add(stored.stream().filter(waiting::contains).toList());
  }

  byte[] save() {
    return filling.save(rest -> due.keySet().forEach(rest::writeString));
  }

  /** Notes that a tenant may have changed. */
  void changed(String tenant, long nowMillis) {
    if (!due.containsKey(tenant)) {
      due.put(tenant, new Wait(nowMillis, checkpoints));
    }
  }

  /** Counts an event that changed nothing, if there is such a tenant. */
  void refused(String tenant, boolean isDuplicate, long nowMillis) throws Exception {
    if (due.containsKey(tenant) || chains.read(tenant).parts() > 0) {
      chains.count(tenant, isDuplicate);
      changed(tenant, nowMillis);
    }
  }

  /** Notes that a tenant is gone. Another of its name may come before anything is written. */
  void gone(String tenant) throws Exception {
    chains.forgetRefused(tenant);
    hurry(tenant);
  }

  private void hurry(String tenant) {
    due.put(tenant, new Wait(-LONGEST_WAIT_MILLIS, checkpoints));
  }

  /** Notes that the topic may lack these tenants, or some of their patches. */
  void fill(Collection<String> names) {
    filling.add(names);
  }

  /** Writes a tenant now, which spares reading it back at the checkpoint. */
  void evicted(String tenant, Journal journal) throws Exception {
    Wait wait = due.remove(tenant);
    if (wait != null) {
      write(tenant, journal, filling.remove(tenant), checkpoints + 1 - wait.checkpoint);
    }
  }

  /**
   * Writes the tenants whose turn it is.
   *
   * @param isLast whether no later checkpoint will take any
   * @param isRemovalInDoubt whose removal Kafka may yet drop
   */
  void writeDue(long nowMillis, boolean isLast, Predicate<String> isRemovalInDoubt)
      throws Exception {
    checkpoints++;
    long turns = Math.max(PROMPT_TENANTS, due.size() * (nowMillis - lastMillis) / TURN_MILLIS);
    lastMillis = nowMillis;
    for (var waiting = due.entrySet().iterator(); waiting.hasNext(); turns--) {
      Map.Entry<String, Wait> next = waiting.next();
      String tenant = next.getKey();
      Wait wait = next.getValue();
      if (turns > 0 || isLast || nowMillis - wait.sinceMillis >= LONGEST_WAIT_MILLIS) {
        write(
            tenant, tenants.journal(tenant), filling.remove(tenant), checkpoints - wait.checkpoint);
        waiting.remove();
      }
    }
    filling.writeShare(tenant -> write(tenant, tenants.journal(tenant), true, 1));
    for (String tenant : ended.stream().filter(isRemovalInDoubt.negate()).toList()) {
      ended.remove(tenant);
      chains.delete(tenant);
    }
  }

  private void write(String tenant, Journal journal, boolean isMissing, long checkpointsWaited)
      throws Exception {
    Chain chain = chains.read(tenant);
    if (journal.tenant().isEmpty()) {
      end(tenant, chain);
      return;
    }
    boolean wasEnded = ended.remove(tenant);
    ChainStore.Refused refused = chains.refused(tenant);
    Journal.Patch patch =
        journal.takePatch(
            isMissing || wasEnded || chain.patches() >= MOST_PATCHES,
            new StatusPatches.Outside(refused.duplicates(), refused.rejected(), checkpointsWaited));
    if (patch == null) {
      return;
    }
    Chain start =
        patch.isWhole() ? new Chain(ThreadLocalRandom.current().nextLong(), 0, 0, 0) : chain;
    int parts = start.parts();
    for (byte[] value :
        SnapshotRecords.values(tenant, start.generation(), parts + 1, patch.bytes(), maxBytes)) {
      out.accept(SNAPSHOTS.part(tenant, ++parts, value));
    }
    delete(tenant, parts + 1, chain.parts());
    chains.write(
        tenant,
        new Chain(
            start.generation(), start.patches() + 1, parts, Math.max(parts, chain.mostParts())));
  }

  /** Deletes every part that the tenant ever had, as earlier tombstones may have been lost. */
  private void end(String tenant, Chain chain) throws Exception {
    delete(tenant, 1, Math.max(1, chain.mostParts()));
    chains.write(tenant, new Chain(0, 0, 0, chain.mostParts()));
    chains.forgetRefused(tenant);
    ended.add(tenant);
  }

  private void delete(String tenant, int firstPart, int lastPart) {
    for (int part = firstPart; part <= lastPart; part++) {
      out.accept(SNAPSHOTS.tombstone(tenant, part));
    }
  }
}
