package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.internal.kafka.CompactedTopic.CURRENT;

import dev.shortlist.job.OutputRecord;
import dev.shortlist.schema.Decision;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the current topic up to date: just before each checkpoint it writes the newest whole
 * decision of each tenant that has had one, or a tombstone.
 */
final class CurrentSets {
  /** Finds a tenant's whole set in parts, or nothing if it has no set. */
  interface Sets {
    List<Decision> of(String tenant) throws Exception;
  }

  private final Filling filling;
  private final Function<Decision, byte[]> encoder;
  private final int maxBytes;
  // Null where only the tenant's state can tell.
  private final Map<String, @Nullable Decision> due = new LinkedHashMap<>();
  // The tenants whose set takes several records, so that those can be deleted when it shrinks.
  private final Map<String, Integer> parts = new HashMap<>();

  CurrentSets(String topic, Function<Decision, byte[]> encoder, int maxBytes) {
    filling = new Filling(topic);
    this.encoder = encoder;
    this.maxBytes = maxBytes;
  }

  /** Takes on what the former subtasks saved, and returns whether the topic has every tenant. */
  boolean restore(Iterable<byte[]> saves, Predicate<String> isOwn) {
    boolean isComplete =
        filling.restore(
            saves,
            in -> {
              while (in.hasMore()) {
                parts.put(in.readString(), in.readInt());
              }
            });
    parts.keySet().removeIf(isOwn.negate());
    return isComplete;
  }

  byte[] save() {
    return filling.save(
        out ->
            parts.forEach(
                (tenant, count) -> {
                  out.writeString(tenant);
                  out.writeInt(count);
                }));
  }

  /** Takes over a decision that has been sent. A ranking is for one visitor, and is left out. */
  void decided(Decision decision) {
    decision.setRanking(null);
    due.put(decision.getTenant(), decision);
  }

  void gone(String tenant) {
    due.put(tenant, null);
  }

  /** Notes that the topic may lack these tenants' sets. */
  void fill(Collection<String> tenants) {
    filling.add(tenants);
  }

  void write(Sets sets, Consumer<OutputRecord> out) throws Exception {
    for (Map.Entry<String, @Nullable Decision> entry : due.entrySet()) {
      filling.remove(entry.getKey());
      write(entry.getKey(), whole(entry.getKey(), entry.getValue(), sets), out);
    }
    due.clear();
    filling.writeShare(tenant -> write(tenant, sets.of(tenant), out));
  }

  private List<Decision> whole(String tenant, @Nullable Decision newest, Sets sets)
      throws Exception {
    if (newest != null && !newest.getChangesOnly()) {
      return List.of(newest);
    }
    List<Decision> whole = sets.of(tenant);
    if (newest != null) {
      Decision first = whole.get(0);
      first.setRound(newest.getRound());
      first.setCause(newest.getCause());
      first.setEarned(newest.getEarned());
      first.setTotalEarned(newest.getTotalEarned());
      first.setUnknownItems(newest.getUnknownItems());
      first.setAdded(newest.getAdded());
      first.setRemoved(newest.getRemoved());
      if (whole.size() > 1 || encoder.apply(first).length > maxBytes) {
        first.setAdded(List.of());
        first.setRemoved(List.of());
      }
    }
    return whole;
  }

  private void write(String tenant, List<Decision> whole, Consumer<OutputRecord> out) {
    Integer before = whole.size() > 1 ? parts.put(tenant, whole.size()) : parts.remove(tenant);
    for (int part = 1; part <= Math.max(whole.size(), before == null ? 1 : before); part++) {
      out.accept(
          part <= whole.size()
              ? CURRENT.part(tenant, part, encoder.apply(whole.get(part - 1)))
              : CURRENT.tombstone(tenant, part));
    }
  }
}
