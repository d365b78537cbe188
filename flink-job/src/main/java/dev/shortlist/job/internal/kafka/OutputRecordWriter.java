package dev.shortlist.job.internal.kafka;

import dev.shortlist.job.OutputRecord;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Addresses a record to its topic.
 *
 * <p>The event's timestamp is left behind on purpose. A broker refuses one far in the future, which
 * would fail the job for ever, and would soon delete decisions that carried an old one.
 */
public final class OutputRecordWriter
    implements KafkaRecordSerializationSchema<OutputRecord>, KafkaDatasetFacetProvider {
  private static final long serialVersionUID = 1;

  private final String topic;
  private final Map<CompactedTopic, String> compacted;

  /** Takes the usual topic, and the names of those compacted ones that are on. */
  public OutputRecordWriter(String topic, Map<CompactedTopic, String> compacted) {
    this.topic = topic;
    this.compacted = compacted;
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(
      OutputRecord output, KafkaSinkContext context, @Nullable Long timestamp) {
    for (Map.Entry<CompactedTopic, String> other : compacted.entrySet()) {
      if (other.getKey().holds(output)) {
        String name = other.getValue();
        return CompactedTopic.addressed(output, name, context.getPartitionsForTopic(name).length);
      }
    }
    return new ProducerRecord<>(
        topic, output.key().length == 0 ? null : output.key(), output.value());
  }

  /** Tells a restored sink where to look for the transactions that it left open. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(
            DefaultKafkaDatasetIdentifier.ofTopics(
                Stream.concat(Stream.of(topic), compacted.values().stream()).toList()),
            new Properties()));
  }
}
