package dev.shortlist.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.job.internal.kafka.RoutedEventReader;
import dev.shortlist.schema.Decision;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Events for tests, and the decisions that the library gives for them without Flink. */
public final class JobEvents {
  private JobEvents() {}

  /** Reads a Kafka record as the source does. */
  public static RoutedEvent record(byte[] key, byte[] value, long offset) {
    List<RoutedEvent> read = new ArrayList<>();
    new RoutedEventReader(new RegistryOptions())
        .deserialize(
            new ConsumerRecord<>("shortlist.events", 3, offset, key, value),
            new ListCollector<>(read));
    return read.get(0);
  }

  /** Takes JSON with single quotes for double ones. */
  public static RoutedEvent event(String json) {
    return record(null, json(json), 0);
  }

  public static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  /** Interleaved tenants in both formats, with retries, removals and events that are rejected. */
  public static List<RoutedEvent> mixed(long seed, int tenants, int count) {
    Random random = new Random(seed);
    EventCodec codec = new EventCodec();
    List<RoutedEvent> events = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String body =
          switch (random.nextInt(40)) {
            case 0, 1 -> "'configure':{'size':" + (1 + random.nextInt(4)) + ",'seed':" + i + "}";
            case 2 -> "'remove':{}";
            case 3 -> "'reward':{'linear':{'a':-1}}";
            default ->
                "'reward':{'bestOf':[{'a"
                    + random.nextInt(12)
                    + "':"
                    + random.nextDouble()
                    + ",'b"
                    + random.nextInt(12)
                    + "':"
                    + random.nextDouble()
                    + "}]}";
          };
      byte[] value =
          json(
              "{'tenant':'店"
                  + random.nextInt(tenants)
                  + "','id':'e"
                  + random.nextInt(count / 2)
                  + "',"
                  + body
                  + "}");
      if (random.nextBoolean()) {
        value = codec.encode(codec.decode(value), Format.AVRO);
      }
      events.add(record(null, value, i));
    }
    return events;
  }

  public static List<Decision> replay(List<RoutedEvent> events) {
    return replay(events, TenantSettings.standard());
  }

  public static List<Decision> replay(List<RoutedEvent> events, TenantSettings settings) {
    Tenants tenants = new Tenants(settings);
    EventCodec codec = new EventCodec();
    List<Decision> decisions = new ArrayList<>();
    for (RoutedEvent event : events) {
      if (tenants.apply(codec.decode(event.payload())) instanceof Result.Accepted accepted
          && accepted.decision() != null) {
        decisions.add(accepted.decision());
      }
    }
    return decisions;
  }

  public static List<Decision> decode(Collection<OutputRecord> records) {
    DecisionCodec codec = new DecisionCodec();
    return records.stream().map(output -> codec.decode(output.value())).toList();
  }

  public static Map<String, List<Decision>> byTenant(List<Decision> decisions) {
    return decisions.stream().collect(Collectors.groupingBy(Decision::getTenant));
  }
}
