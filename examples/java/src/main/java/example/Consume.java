package example;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.schema.Decision;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints a tenant's sets up to a round. Arguments: the brokers, the tenant, and the round. */
public final class Consume {
  private Consume() {}

  public static void main(String[] args) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            args[0],
            "group.id",
            "example-" + UUID.randomUUID(),
            "auto.offset.reset",
            "earliest",
            // Without this, a consumer also sees decisions that a failure later takes back.
            "isolation.level",
            "read_committed");
    DecisionCodec codec = new DecisionCodec();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.subscribe(List.of("shortlist.decisions"));
      for (long round = 0; round < Long.parseLong(args[2]); ) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          if (record.key().equals(args[1])) {
            Decision decision = codec.decode(record.value());
            round = decision.getRound();
            System.out.println("round " + round + ": " + decision.getItems());
            if (decision.getRanking() != null) {
              System.out.println(decision.getCause() + " gets " + decision.getRanking().getItems());
            }
          }
        }
      }
    }
  }
}
