package example;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Rank;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Configures a tenant and asks for one shelf, as Avro. Arguments: the brokers, and the tenant. */
public final class Produce {
  private Produce() {}

  public static void main(String[] args) throws Exception {
    String tenant = args[1];
    Configure shelf = Configure.newBuilder().setSize(2).setItems(List.of("a", "b", "c")).build();
    Rank visit = Rank.newBuilder().setExclude(List.of("b")).build();
    List<Event> events =
        List.of(
            Event.newBuilder().setTenant(tenant).setConfigure(shelf).build(),
            Event.newBuilder()
                .setTenant(tenant)
                .setId("visit-1")
                .setContext(Map.of("country", List.of("DE")))
                .setRank(visit)
                .build());

    EventCodec codec = new EventCodec();
    Map<String, Object> settings = Map.of("bootstrap.servers", args[0]);
    try (var producer =
        new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
      for (Event event : events) {
        // The key keeps a tenant's events in one partition, and so in order.
        producer
            .send(
                new ProducerRecord<>("shortlist.events", tenant, codec.encode(event, Format.AVRO)))
            .get();
      }
    }
  }
}
