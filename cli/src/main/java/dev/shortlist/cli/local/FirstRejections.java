package dev.shortlist.cli.local;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Words the first few records that the rejected topic gets from now on. */
final class FirstRejections implements AutoCloseable {
  static final int SHOWN = 10;

  private static final Duration POLL = Duration.ofMillis(100);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final KafkaConsumer<String, String> consumer;
  private int seen;

  FirstRejections(String bootstrapServers, String topic) {
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                // Closing waits for the fetch that is under way.
                "fetch.max.wait.ms",
                String.valueOf(POLL.toMillis())),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList());
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
  }

  /** Tells of those that have come since the last call, and once of where {@code theRest} are. */
  void tell(Consumer<String> out, String theRest) {
    if (seen > SHOWN) {
      return;
    }
    for (ConsumerRecord<String, String> record : consumer.poll(POLL)) {
      if (++seen > SHOWN) {
        out.accept("further rejections are not printed; see " + theRest);
        return;
      }
      out.accept(line(record));
    }
  }

  @Override
  public void close() {
    consumer.close();
  }

  /** The job has cut each text to a bounded length. */
  private static String line(ConsumerRecord<String, String> record) {
    JsonNode rejection;
    try {
      rejection = JSON.readTree(Objects.requireNonNullElse(record.value(), ""));
    } catch (IOException e) {
      rejection = JSON.missingNode();
    }
    if (!rejection.has("reason")) {
      return "%s, partition %d, offset %d: this is not a rejection; only the job should write there"
          .formatted(record.topic(), record.partition(), record.offset());
    }
    JsonNode tenant = rejection.path("tenant");
    var fault =
        new InvalidRecordException(
            rejection.path("field").asText(), rejection.path("reason").asText());
    return Text.escape(
        "rejected an event of %s at %s, partition %d, offset %d: %s"
            .formatted(
                tenant.isTextual() ? "tenant " + Text.quote(tenant.asText()) : "no tenant",
                rejection.path("topic").asText(),
                rejection.path("partition").asInt(),
                rejection.path("offset").asLong(),
                fault.getMessage()));
  }
}
