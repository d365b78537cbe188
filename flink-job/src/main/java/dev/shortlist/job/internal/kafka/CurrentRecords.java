package dev.shortlist.job.internal.kafka;

import static dev.shortlist.common.kafka.CurrentKeys.MARK;
import static dev.shortlist.common.kafka.CurrentKeys.tenantBytes;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.job.OutputRecord;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * The records of the current topic. They pass through the decisions' sink, so that one transaction
 * commits both, and are told apart there by a first byte that no tenant's name has.
 */
public final class CurrentRecords {
  private CurrentRecords() {}

  /** Returns the record of a part of a tenant's set, from 1. An empty value is a tombstone. */
  public static OutputRecord of(String tenant, int part, byte[] value) {
    ByteArrayOutputStream key = new ByteArrayOutputStream();
    key.write(MARK);
    key.writeBytes(tenant.getBytes(UTF_8));
    if (part > 1) {
      key.write(MARK);
      key.writeBytes(Integer.toString(part).getBytes(UTF_8));
    }
    return new OutputRecord(key.toByteArray(), value);
  }

  static boolean isOne(OutputRecord output) {
    return output.key().length > 0 && output.key()[0] == MARK;
  }

  /** Addresses all parts to the partition that Kafka's own partitioner gives the tenant. */
  static ProducerRecord<byte[], byte[]> addressed(
      OutputRecord output, String topic, int partitions) {
    byte[] key = Arrays.copyOfRange(output.key(), 1, output.key().length);
    int hash = Utils.toPositive(Utils.murmur2(Arrays.copyOf(key, tenantBytes(key))));
    return new ProducerRecord<>(
        topic, hash % partitions, key, output.value().length == 0 ? null : output.value());
  }
}
