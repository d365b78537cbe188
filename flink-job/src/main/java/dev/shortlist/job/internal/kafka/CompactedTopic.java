package dev.shortlist.job.internal.kafka;

import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.job.OutputRecord;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * The topics that hold the newest of each tenant. Their records pass through the decisions' sink,
 * so that one transaction commits all, and are told apart there by a first byte that no tenant's
 * name has.
 */
public enum CompactedTopic {
  CURRENT(0xFF),
  SNAPSHOTS(0xFE);

  private final byte mark;

  CompactedTopic(int mark) {
    this.mark = (byte) mark;
  }

  /** Returns the record of one of a tenant's parts, which count from 1. */
  public OutputRecord part(String tenant, int part, byte[] value) {
    byte[] key = CurrentKeys.of(tenant, part);
    return new OutputRecord(ByteBuffer.allocate(1 + key.length).put(mark).put(key).array(), value);
  }

  /** Returns the record that deletes a part. */
  public OutputRecord tombstone(String tenant, int part) {
    return part(tenant, part, new byte[0]);
  }

  public boolean holds(OutputRecord output) {
    return output.key().length > 0 && output.key()[0] == mark;
  }

  /** Addresses all parts to the partition that Kafka's own partitioner gives the tenant. */
  public static ProducerRecord<byte[], byte[]> addressed(
      OutputRecord output, String topic, int partitions) {
    byte[] key = Arrays.copyOfRange(output.key(), 1, output.key().length);
    int hash = Utils.toPositive(Utils.murmur2(Arrays.copyOf(key, CurrentKeys.tenantBytes(key))));
    return new ProducerRecord<>(
        topic, hash % partitions, key, output.value().length == 0 ? null : output.value());
  }
}
