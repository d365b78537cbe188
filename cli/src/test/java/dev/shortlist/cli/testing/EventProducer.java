package dev.shortlist.cli.testing;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** A user's producer. Each call returns once the broker has acknowledged its records. */
public final class EventProducer implements AutoCloseable {
  private final KafkaProducer<String, byte[]> producer;
  private final String topic;
  private final EventCodec codec = new EventCodec();

  public EventProducer(String bootstrapServers, String topic, Map<String, String> settings) {
    var all = new HashMap<String, Object>(settings);
    all.put("bootstrap.servers", bootstrapServers);
    this.producer = new KafkaProducer<>(all, new StringSerializer(), new ByteArraySerializer());
    this.topic = topic;
  }

  /** Sends to the partitions that the tenants' keys give. */
  public void send(List<Event> events) throws ExecutionException, InterruptedException {
    send(null, events);
  }

  public void send(@Nullable Integer partition, List<Event> events)
      throws ExecutionException, InterruptedException {
    var answers = new ArrayList<Future<?>>();
    for (Event event : events) {
      byte[] value = codec.encode(event, Format.AVRO);
      answers.add(producer.send(new ProducerRecord<>(topic, partition, event.getTenant(), value)));
    }
    for (Future<?> answer : answers) {
      answer.get();
    }
  }

  /** Spreads the events over a time, so that checkpoints fall among them. */
  public void trickle(List<Event> events, Duration time)
      throws ExecutionException, InterruptedException {
    int steps = 20;
    for (int i = 0; i < steps; i++) {
      Thread.sleep(time.toMillis() / steps);
      send(events.subList(i * events.size() / steps, (i + 1) * events.size() / steps));
    }
  }

  public void sendRaw(@Nullable String key, byte @Nullable [] value)
      throws ExecutionException, InterruptedException {
    producer.send(new ProducerRecord<>(topic, key, value)).get();
  }

  /** The producer itself, for its transactions. */
  public KafkaProducer<String, byte[]> producer() {
    return producer;
  }

  /** Leaves any transaction open, as a crash would. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
