package dev.shortlist.common.kafka;

import dev.shortlist.codec.InvalidRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The values of the snapshot topic, which {@link SnapshotChains} reads.
 *
 * <p>A tenant has a <em>chain</em> of records there, numbered from 1 and keyed by {@link
 * CurrentKeys}: a whole patch, and then the patches that followed it. A large patch takes several
 * records. Each whole patch starts again at part 1, so that compaction deletes the chain before it,
 * and under a new <em>generation</em>, so that what is left of that chain is not taken for its own.
 * A tombstone for part 1 removes the tenant.
 */
public final class SnapshotRecords {
  /** Raise it when this layout changes. The job then writes every tenant anew. */
  public static final short VERSION = 1;

  // No encoding of an event or a decision starts so.
  private static final short MAGIC = ('S' << 8) | 'N';
  private static final int HEADER_BYTES = 2 * Short.BYTES + Long.BYTES + Integer.BYTES + 1;

  /** What precedes a record's share of a patch. */
  record Header(long generation, int part, boolean endsPatch) {}

  private SnapshotRecords() {}

  /**
   * Cuts a patch into the values of consecutive parts.
   *
   * @param firstPart 1 for a whole patch, and else the part after the chain's last
   * @param maxBytes the most that a value and its key may take
   */
  public static List<byte[]> values(
      String tenant, long generation, int firstPart, byte[] patch, int maxBytes) {
    int room = maxBytes - HEADER_BYTES - CurrentKeys.of(tenant, Integer.MAX_VALUE).length;
    List<byte[]> values = new ArrayList<>();
    int done = 0;
    do {
      int length = Math.min(room, patch.length - done);
      values.add(
          ByteBuffer.allocate(HEADER_BYTES + length)
              .putShort(MAGIC)
              .putShort(VERSION)
              .putLong(generation)
              .putInt(firstPart + values.size())
              .put((byte) (done + length == patch.length ? 1 : 0))
              .put(patch, done, length)
              .array());
      done += length;
    } while (done < patch.length);
    return values;
  }

  /** Reads a value up to its share of the patch. */
  static Header readHeader(ByteBuffer value) {
    if (value.remaining() < HEADER_BYTES || value.getShort() != MAGIC) {
      throw new InvalidRecordException("", "the record is no snapshot; check --snapshot-topic");
    }
    short version = value.getShort();
    if (version != VERSION) {
      throw new InvalidRecordException(
          "",
          "the snapshot has version %d, and this release reads %d; run the job and the server from the same release"
              .formatted(version, VERSION));
    }
    return new Header(value.getLong(), value.getInt(), value.get() != 0);
  }
}
