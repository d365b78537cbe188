package dev.shortlist.job;

import dev.shortlist.common.kafka.KafkaRules;
import dev.shortlist.job.internal.kafka.AtLeastOnceSink;
import dev.shortlist.job.internal.kafka.CompactedTopic;
import dev.shortlist.job.internal.kafka.EventSource;
import dev.shortlist.job.internal.kafka.ExactlyOnceSink;
import dev.shortlist.job.internal.kafka.OutputRecordWriter;
import dev.shortlist.job.internal.kafka.RoutedEventReader;
import dev.shortlist.job.internal.kafka.StartingOffsets;
import dev.shortlist.job.internal.operator.Rejections;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaSinkBuilder;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The job's source and sinks, as its options describe them. */
public final class KafkaEndpoints {
  /** More than Kafka adds to the key and value of a record that is alone in its batch. */
  static final int RECORD_OVERHEAD_BYTES = 128;

  private static final Duration PARTITION_DISCOVERY = Duration.ofSeconds(10);
  private static final long STOCK_REQUEST_BYTES = 1 << 20;
  private static final long STOCK_BUFFER_BYTES = 32 << 20;
  private static final int BATCH_BYTES = 64 << 10;
  private static final Duration TRANSACTIONAL_LINGER = Duration.ofMillis(50);
  private static final Duration PROMPT_LINGER = Duration.ofMillis(5);

  private KafkaEndpoints() {}

  /** Reads committed events, also from partitions that are added later. */
  public static KafkaSource<RoutedEvent> events(JobOptions options) {
    return KafkaSource.<RoutedEvent>builder()
        .setProperties(consumerProperties(options))
        .setTopics(options.eventsTopic())
        .setStartingOffsets(new StartingOffsets(options.startFrom()))
        .setDeserializer(reader(options))
        .build();
  }

  /** As {@link #events}, and reports the events that Kafka deleted before they were read. */
  static EventSource watchedEvents(JobOptions options) {
    return new EventSource(events(options), reader(options), consumerProperties(options));
  }

  /**
   * Writes decisions, and in the same transactions the current and snapshot topics, where they are
   * on.
   */
  public static Sink<OutputRecord> decisions(JobOptions options) {
    Map<CompactedTopic, String> compacted = new EnumMap<>(CompactedTopic.class);
    options.currentTopic().ifPresent(topic -> compacted.put(CompactedTopic.CURRENT, topic));
    options.snapshotTopic().ifPresent(topic -> compacted.put(CompactedTopic.SNAPSHOTS, topic));
    return sink(
        options,
        new OutputRecordWriter(options.decisionsTopic(), compacted),
        "decisions",
        options.tenant().settings().maxDecisionBytes());
  }

  /** Writes rejected events. */
  public static Sink<OutputRecord> rejected(JobOptions options) {
    return sink(
        options,
        new OutputRecordWriter(options.rejectedTopic(), Map.of()),
        "rejected",
        Rejections.MAX_BYTES);
  }

  /** What every client of the job gets: the brokers, and the user's properties. */
  static Properties clientProperties(JobOptions options) {
    Properties properties = new Properties();
    properties.putAll(options.kafka().toMap());
    properties.setProperty(
        CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, options.bootstrapServers());
    return properties;
  }

  private static RoutedEventReader reader(JobOptions options) {
    return new RoutedEventReader(options.registry());
  }

  private static Properties consumerProperties(JobOptions options) {
    Properties properties = clientProperties(options);
    properties.putIfAbsent(
        KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(),
        Long.toString(PARTITION_DISCOVERY.toMillis()));
    properties.putIfAbsent(KafkaSourceOptions.CLIENT_ID_PREFIX.key(), options.name());
    properties.setProperty(ConsumerConfig.GROUP_ID_CONFIG, options.name());
    properties.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.setProperty(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.setProperty(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    String bytes = ByteArrayDeserializer.class.getName();
    properties.setProperty(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, bytes);
    properties.setProperty(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, bytes);
    return properties;
  }

  private static Sink<OutputRecord> sink(
      JobOptions options, OutputRecordWriter writer, String role, long largestRecord) {
    KafkaSink<OutputRecord> kafka =
        // Lingering delays nothing: output waits for the checkpoint, which flushes it.
        producer(options, writer, largestRecord, TRANSACTIONAL_LINGER)
            .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
            .setTransactionalIdPrefix(options.name() + "-" + role)
            // A broker remembers an id for a week: with a new one every second, 604,800 per
            // subtask. Flink cannot restore the state of pooled ids under the other strategy.
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .build();
    var transactional = new ExactlyOnceSink(kafka, clientProperties(options));
    return switch (options.delivery()) {
      case EXACTLY_ONCE -> transactional;
      case AT_LEAST_ONCE ->
          new AtLeastOnceSink(
              producer(options, writer, largestRecord, PROMPT_LINGER)
                  .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
                  .build(),
              transactional);
    };
  }

  private static KafkaSinkBuilder<OutputRecord> producer(
      JobOptions options, OutputRecordWriter writer, long largestRecord, Duration linger) {
    return KafkaSink.<OutputRecord>builder()
        .setKafkaProducerConfig(producerProperties(options, largestRecord, linger))
        .setRecordSerializer(writer);
  }

  /** The job's tuning gives way to the user's, as long as the largest record still fits. */
  static Properties producerProperties(JobOptions options, long largestRecord, Duration linger) {
    Properties properties = clientProperties(options);
    properties.setProperty(
        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
        Long.toString(options.transactionTimeout().toMillis()));
    properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, Long.toString(linger.toMillis()));
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, Integer.toString(BATCH_BYTES));
    long needed = Math.min(Integer.MAX_VALUE, largestRecord + RECORD_OVERHEAD_BYTES);
    makeRoom(properties, ProducerConfig.MAX_REQUEST_SIZE_CONFIG, STOCK_REQUEST_BYTES, needed);
    makeRoom(properties, ProducerConfig.BUFFER_MEMORY_CONFIG, STOCK_BUFFER_BYTES, needed);
    return properties;
  }

  private static void makeRoom(Properties properties, String key, long stock, long needed) {
    properties.putIfAbsent(key, Long.toString(Math.max(stock, needed)));
    String bytes = properties.getProperty(key);
    if (!KafkaRules.REFERENCE.matcher(bytes).find() && Long.parseLong(bytes) < needed) {
      throw new IllegalArgumentException(
          "the Kafka property %s is %s, so the job's largest record would fail it for ever; give %d or more"
              .formatted(key, bytes, needed));
    }
  }
}
