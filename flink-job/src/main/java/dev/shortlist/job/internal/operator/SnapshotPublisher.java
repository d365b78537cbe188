package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.internal.kafka.CompactedTopic.SNAPSHOTS;

import dev.shortlist.common.kafka.SnapshotRecords;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.internal.state.ChainStore;
import dev.shortlist.job.internal.state.ChainStore.Chain;
import dev.shortlist.job.internal.state.TenantCache;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.internal.ranking.SnapshotWriter;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Keeps the snapshot topic up to date: it adds a patch to the {@linkplain SnapshotRecords chain} of
 * each tenant that has changed, just before a checkpoint or when the tenant leaves memory.
 *
 * <p>A tenant that was just read from the store begins with a whole patch. So no chain is continued
 * after a restore, and it does not matter how much of it Kafka has.
 */
final class SnapshotPublisher {
  // A longer chain spares whole patches, but a server that starts must apply it all, and a removal
  // must delete it all. This is a quarter of an hour at the usual checkpoint interval.
  static final int MOST_PATCHES = 1000;

  private final TenantCache tenants;
  private final ChainStore chains;
  private final int maxBytes;
  private final Consumer<OutputRecord> out;
  private final Filling filling;
  private final Set<String> due = new LinkedHashSet<>();
  // Tenants whose chain is kept only in case that their tombstones must be written again.
  private final Set<String> ended = new HashSet<>();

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
    if (!filling.restore(saves, rest -> {})) {
      fill(stored);
    }
    // These went shortly before the checkpoint, or while the job ran without the topic.
    due.addAll(chains.names());
    stored.forEach(due::remove);
  }

  byte[] save() {
    return filling.save(rest -> {});
  }

  /** Notes that a tenant may have changed. */
  void changed(String tenant) {
    due.add(tenant);
  }

  /** Counts an event that changed nothing, if there is such a tenant. */
  void refused(String tenant, boolean isDuplicate) throws IOException {
    if (due.contains(tenant) || chains.read(tenant).parts() > 0) {
      chains.count(tenant, isDuplicate);
      due.add(tenant);
    }
  }

  /** Notes that a tenant is gone. Another of its name may come before anything is written. */
  void gone(String tenant) {
    chains.forgetRefused(tenant);
    due.add(tenant);
  }

  /** Notes that the topic may lack these tenants, or some of their patches. */
  void fill(Collection<String> names) {
    filling.add(names);
  }

  /** Writes a tenant now, which spares reading it back at the checkpoint. */
  void evicted(String tenant, Journal journal) throws IOException {
    if (due.remove(tenant)) {
      write(tenant, journal, filling.remove(tenant));
    }
  }

  /** Writes all that is due, given whose removal Kafka may yet drop. */
  void writeDue(Predicate<String> isRemovalInDoubt) throws Exception {
    for (String tenant : due) {
      write(tenant, tenants.journal(tenant), filling.remove(tenant));
    }
    due.clear();
    filling.writeShare(tenant -> write(tenant, tenants.journal(tenant), true));
    for (String tenant : ended.stream().filter(isRemovalInDoubt.negate()).toList()) {
      ended.remove(tenant);
      chains.delete(tenant);
    }
  }

  private void write(String tenant, Journal journal, boolean isMissing) throws IOException {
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
            refused.duplicates(),
            refused.rejected());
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
  private void end(String tenant, Chain chain) throws IOException {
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
