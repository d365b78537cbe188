package dev.shortlist.common.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.InvalidRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Joins the {@link SnapshotRecords} of all tenants into patches. It hands on a tenant's patches in
 * order, once each and with none missing, starting from a whole one. One thread may use it.
 *
 * <p>A record that does not continue its tenant's chain is passed over. It is a repeat, or
 * compaction or a lost transaction took the one before it. In both of those cases a whole patch
 * follows, and until then the reader keeps what it has.
 */
public final class SnapshotChains {
  /** What a record means for a tenant. */
  public sealed interface Update {
    String tenant();
  }

  /** Replaces all that is known of the tenant. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record Whole(String tenant, byte[] patch) implements Update {}

  /** Applies on top of the tenant's last update. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record FollowUp(String tenant, byte[] patch) implements Update {}

  /** The tenant was removed, or it expired. The reader may never have heard of it. */
  public record Gone(String tenant) implements Update {}

  private final Map<String, Position> positions = new HashMap<>();

  /**
   * Takes the topic's next record, and returns the update that it completes, if any.
   *
   * @throws InvalidRecordException if the job of this release did not write it; nothing changes
   */
  public @Nullable Update add(byte @Nullable [] key, byte @Nullable [] value) {
    if (key == null) {
      throw new InvalidRecordException("", "the record has no key; check --snapshot-topic");
    }
    int tenantBytes = CurrentKeys.tenantBytes(key);
    String tenant = new String(key, 0, tenantBytes, UTF_8);
    if (value != null) {
      return add(tenant, ByteBuffer.wrap(value));
    }
    if (tenantBytes < key.length) {
      return null;
    }
    positions.remove(tenant);
    return new Gone(tenant);
  }

  private @Nullable Update add(String tenant, ByteBuffer value) {
    SnapshotRecords.Header header = SnapshotRecords.readHeader(value);
    Position at = positions.get(tenant);
    if (at == null || at.generation != header.generation()) {
      if (header.part() != 1) {
        return null;
      }
      at = new Position(header.generation());
      positions.put(tenant, at);
    }
    if (header.part() != at.parts + 1) {
      return null;
    }
    at.parts++;
    at.unfinished.add(value);
    if (!header.endsPatch()) {
      return null;
    }
    boolean isWhole = at.unfinished.size() == at.parts;
    ByteBuffer patch =
        ByteBuffer.allocate(at.unfinished.stream().mapToInt(ByteBuffer::remaining).sum());
    at.unfinished.forEach(patch::put);
    at.unfinished.clear();
    return isWhole ? new Whole(tenant, patch.array()) : new FollowUp(tenant, patch.array());
  }

  /** How far a tenant's chain has been read. */
  private static final class Position {
    final long generation;
    final List<ByteBuffer> unfinished = new ArrayList<>();
    int parts;

    Position(long generation) {
      this.generation = generation;
    }
  }
}
