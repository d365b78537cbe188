package dev.shortlist.job.internal.state;

import dev.shortlist.schema.Decision;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Knows from when on a subtask's decisions may still sit in an open transaction. Kafka aborts one
 * that passes its timeout, and the sets of the tenants seen since then must be stated again.
 * Removed tenants have no state to find them by, so they are listed here.
 */
public final class Unconfirmed {
  /** A tenant's last decision, which emptied its set. The sequence is 0 if it expired instead. */
  public record Removal(String tenant, long sequence, long round, long millis) {
    public Decision decision() {
      return new Decision(
          tenant, sequence, round, null, List.of(), List.of(), List.of(), List.of(), 0.0, 0.0, 0,
          null);
    }
  }

  private static final int VERSION = 1;

  private final long patienceMillis;
  private final NavigableMap<Long, Long> checkpointMillis = new TreeMap<>();
  private final Map<String, Removal> removals = new LinkedHashMap<>();
  private long sinceMillis;
  private long committingUpToMillis;

  public Unconfirmed(Duration transactionTimeout, long nowMillis) {
    // A tenth is left for the brokers' clocks, and for the commit to get there.
    patienceMillis = transactionTimeout.toMillis() - transactionTimeout.toMillis() / 10;
    sinceMillis = nowMillis;
    committingUpToMillis = nowMillis;
  }

  public void removed(Removal removal) {
    removals.put(removal.tenant(), removal);
  }

  public void recreated(String tenant) {
    if (!removals.isEmpty()) {
      removals.remove(tenant);
    }
  }

  public boolean hasRemoval(String tenant) {
    return removals.containsKey(tenant);
  }

  public void checkpointTaken(long id, long nowMillis) {
    checkpointMillis.put(id, nowMillis);
  }

  public void checkpointCompleted(long id) {
    committingUpToMillis = checkpointMillis.getOrDefault(id, committingUpToMillis);
    checkpointMillis.headMap(id, true).clear();
  }

  /** Returns whether a transaction may have timed out by now. */
  public boolean isOverdue(long nowMillis) {
    return nowMillis - sinceMillis >= patienceMillis;
  }

  public long sinceMillis() {
    return sinceMillis;
  }

  public List<Removal> removals() {
    return List.copyOf(removals.values());
  }

  /**
   * Notes that all since {@link #sinceMillis} has been stated again, in the transaction that is
   * open now.
   */
  public void restated(long nowMillis) {
    removals.replaceAll(
        (tenant, last) -> new Removal(tenant, last.sequence(), last.round(), nowMillis));
    checkpointMillis.clear();
    sinceMillis = nowMillis;
    committingUpToMillis = nowMillis;
  }

  /** Notes that the commits of the completed checkpoints have returned in time. */
  public void confirm() {
    sinceMillis = committingUpToMillis;
    removals.values().removeIf(removal -> removal.millis() < sinceMillis);
  }

  public byte[] save() {
    return StateWriter.bytesOf(
        64,
        out -> {
          out.writeInt(VERSION);
          out.writeLong(sinceMillis);
          for (Removal removal : removals.values()) {
            out.writeString(removal.tenant());
            out.writeLong(removal.sequence());
            out.writeLong(removal.round());
            out.writeLong(removal.millis());
          }
        });
  }

  /** Takes on what any former subtask saved, as far as its tenants are now this one's. */
  public void merge(byte[] saved, Predicate<String> isOwn) {
    StateReader in = new StateReader(saved);
    if (in.readInt() != VERSION) {
      throw new IllegalStateException("The job's state is from a later release; run that one");
    }
    sinceMillis = Math.min(sinceMillis, in.readLong());
    committingUpToMillis = sinceMillis;
    while (in.hasMore()) {
      Removal removal = new Removal(in.readString(), in.readLong(), in.readLong(), in.readLong());
      if (isOwn.test(removal.tenant())) {
        removed(removal);
      }
    }
  }
}
