package dev.shortlist.job;

import static dev.shortlist.common.kafka.TopicNames.DECISIONS;
import static dev.shortlist.common.kafka.TopicNames.EVENTS;
import static dev.shortlist.common.kafka.TopicNames.REJECTED;
import static dev.shortlist.common.kafka.TopicNames.SNAPSHOTS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Format;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.internal.options.ByteSizeConverter;
import dev.shortlist.job.internal.options.OptionsFile;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/**
 * The job's options, as a picocli mixin.
 *
 * <p>An option that stands for a Flink setting is empty unless given, so that the cluster's own
 * configuration holds. No Flink class is named here: the help must print without Flink.
 */
public final class JobOptions {
  /** Where Flink keeps the tenants. */
  public enum StateBackend {
    HASHMAP,
    ROCKSDB
  }

  /** When output becomes visible, and whether a failure can repeat it. */
  public enum Delivery {
    EXACTLY_ONCE,
    AT_LEAST_ONCE
  }

  /** Where a job with no state starts to read. */
  public enum StartPosition {
    EARLIEST,
    LATEST,
    COMMITTED
  }

  /**
   * The most subtasks that the job can have. Savepoints are laid out by it, so it never changes.
   */
  public static final int MAX_PARALLELISM = 720;

  /** The usual name of the current topic. */
  public static final String CURRENT = TopicNames.CURRENT;

  private static final Pattern KAFKA_NAME = Pattern.compile("[a-zA-Z0-9._-]{1,249}");
  private static final Duration SHORTEST_CHECKPOINT_INTERVAL = Duration.ofMillis(10);

  @Option(
      names = OptionsFile.FLAG,
      paramLabel = "FILE",
      parameterConsumer = OptionsFile.Reader.class,
      description =
          "Properties file of options: each key is a flag without its dashes, or kafka.KEY for a"
              + " Kafka property. Flags win over it.")
  private @Nullable OptionsFile optionsFile;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Kafka brokers, separated by commas.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--events-topic",
      paramLabel = "TOPIC",
      description = "Topic to read events from. Default: " + EVENTS + ".")
  private String eventsTopic = EVENTS;

  @Option(
      names = "--decisions-topic",
      paramLabel = "TOPIC",
      description = "Topic to write decisions to. Default: " + DECISIONS + ".")
  private String decisionsTopic = DECISIONS;

  @Option(
      names = "--rejected-topic",
      paramLabel = "TOPIC",
      description = "Topic to write rejected events to. Default: " + REJECTED + ".")
  private String rejectedTopic = REJECTED;

  @Option(
      names = "--current-topic",
      paramLabel = "TOPIC",
      description =
          "Compacted topic that holds each tenant's newest whole decision."
              + " Default: none on a cluster, and "
              + CURRENT
              + " in local.")
  private @Nullable String currentTopic;

  @Option(
      names = "--snapshot-topic",
      paramLabel = "TOPIC",
      description =
          "Compacted topic that holds what serve needs to rank for each visitor."
              + " Default: none on a cluster, and "
              + SNAPSHOTS
              + " in local.")
  private @Nullable String snapshotTopic;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "Name of this deployment: its Flink job, its consumer group and the start of its"
              + " transactional ids. Keep it over upgrades, and share it with no other deployment."
              + " Default: shortlist, with a suffix made from the topics if any of them is changed.")
  private @Nullable String name;

  @Option(
      names = "--output-format",
      paramLabel = "avro|json|confluent",
      converter = FormatConverter.class,
      description = "Encoding of decisions. Default: avro (single-object).")
  private Format outputFormat = Format.AVRO;

  @Option(
      names = "--delivery",
      paramLabel = "exactly-once|at-least-once",
      converter = DeliveryConverter.class,
      description =
          "Commit decisions at each checkpoint, or write them at once and repeat some"
              + " after a failure, each with its first sequence. Default: exactly-once.")
  private Delivery delivery = Delivery.EXACTLY_ONCE;

  @Option(
      names = "--start-from",
      paramLabel = "earliest|latest|committed",
      converter = StartPositionConverter.class,
      description =
          "Where a job with no state starts to read: the oldest event, the next new one, or the"
              + " consumer group's offsets. A restored job goes on where it was. Default: earliest.")
  private StartPosition startFrom = StartPosition.EARLIEST;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Parallel subtasks, up to " + MAX_PARALLELISM + ". Default: the cluster's.")
  private @Nullable Integer parallelism;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description =
          "Time between checkpoints, such as 500ms. Exactly-once output is committed at each."
              + " Default: the cluster's, or 1s if it has none.")
  private @Nullable Duration checkpointInterval;

  @Option(
      names = "--transaction-timeout",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description =
          "How long Kafka keeps uncommitted decisions. A job that is down for longer can lose those"
              + " of its last checkpoint. At most the broker's transaction.max.timeout.ms."
              + " Default on a cluster: 15min, a stock broker's limit.")
  private @Nullable Duration transactionTimeout;

  @Option(
      names = "--state-backend",
      paramLabel = "hashmap|rocksdb",
      converter = StateBackendConverter.class,
      description = "Keep tenants on the heap or on disk. Default: the cluster's.")
  private @Nullable StateBackend stateBackend;

  @Option(
      names = "--tenant-cache",
      paramLabel = "SIZE",
      converter = ByteSizeConverter.class,
      description =
          "Heap that each subtask spends on keeping busy tenants decoded, such as 256m."
              + " Default: a quarter of the heap per task slot.")
  private @Nullable Long tenantCacheBytes;

  @Option(
      names = "--idle-expiry",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description =
          "Forget a tenant, with its configuration, after this long without an event, such as 30d."
              + " Default: never.")
  private @Nullable Duration idleExpiry;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private RegistryOptions registry = new RegistryOptions();

  @Mixin private TenantOptions tenant = new TenantOptions();

  private Duration defaultTransactionTimeout = Duration.ofMinutes(15);

  /** Returns the brokers, or throws {@link IllegalArgumentException} if none were given. */
  public String bootstrapServers() {
    if (bootstrapServers == null || bootstrapServers.isBlank()) {
      throw new IllegalArgumentException(
          "--bootstrap-servers is missing; give the Kafka brokers as HOST:PORT");
    }
    return bootstrapServers;
  }

  /** Points the job at a broker that the caller has started. */
  public void setBootstrapServers(String servers) {
    bootstrapServers = servers;
  }

  /** Sets the timeout that holds unless {@code --transaction-timeout} is given. */
  public void setDefaultTransactionTimeout(Duration timeout) {
    defaultTransactionTimeout = timeout;
  }

  public String eventsTopic() {
    return eventsTopic;
  }

  public String decisionsTopic() {
    return decisionsTopic;
  }

  public String rejectedTopic() {
    return rejectedTopic;
  }

  public Optional<String> currentTopic() {
    return Optional.ofNullable(currentTopic);
  }

  /** Turns the current topic on under its usual name, unless it has one or that is taken. */
  public void useCurrentTopic() {
    if (currentTopic == null && uses(CURRENT) == 0) {
      currentTopic = CURRENT;
    }
  }

  public Optional<String> snapshotTopic() {
    return Optional.ofNullable(snapshotTopic);
  }

  /** Turns the snapshot topic on under its usual name, unless it has one or that is taken. */
  public void useSnapshotTopic() {
    if (snapshotTopic == null && uses(SNAPSHOTS) == 0) {
      snapshotTopic = SNAPSHOTS;
    }
  }

  /** Returns the deployment's name. By default, deployments on different topics differ in it. */
  public String name() {
    if (name != null) {
      return name;
    }
    if (eventsTopic.equals(EVENTS)
        && decisionsTopic.equals(DECISIONS)
        && rejectedTopic.equals(REJECTED)) {
      return "shortlist";
    }
    String topics = String.join(" ", eventsTopic, decisionsTopic, rejectedTopic);
    return "shortlist-" + UUID.nameUUIDFromBytes(topics.getBytes(UTF_8)).toString().substring(0, 8);
  }

  public Format outputFormat() {
    return outputFormat;
  }

  public Delivery delivery() {
    return delivery;
  }

  public StartPosition startFrom() {
    return startFrom;
  }

  public Optional<Integer> parallelism() {
    return Optional.ofNullable(parallelism);
  }

  public Optional<Duration> checkpointInterval() {
    return Optional.ofNullable(checkpointInterval);
  }

  public Duration transactionTimeout() {
    return transactionTimeout == null ? defaultTransactionTimeout : transactionTimeout;
  }

  public Optional<StateBackend> stateBackend() {
    return Optional.ofNullable(stateBackend);
  }

  public Optional<Long> tenantCacheBytes() {
    return Optional.ofNullable(tenantCacheBytes);
  }

  public Optional<Duration> idleExpiry() {
    return Optional.ofNullable(idleExpiry);
  }

  /** Returns the user's properties for every Kafka client of the job. */
  public KafkaProperties kafka() {
    return optionsFile == null
        ? kafka.properties()
        : kafka.properties(KafkaProperties.of(optionsFile.place(), optionsFile.kafkaEntries()));
  }

  public RegistryOptions registry() {
    return registry;
  }

  public TenantOptions tenant() {
    return tenant;
  }

  /**
   * Checks all that can be checked without a broker, so also before one is started.
   *
   * @throws IllegalArgumentException naming the option and the cure
   */
  public void validate() {
    checkName("--events-topic", eventsTopic);
    checkName("--decisions-topic", decisionsTopic);
    checkName("--rejected-topic", rejectedTopic);
    checkName("--name", name());
    currentTopic().ifPresent(topic -> checkOwn("--current-topic", topic));
    snapshotTopic().ifPresent(topic -> checkOwn("--snapshot-topic", topic));
    check(
        idleExpiry == null || !idleExpiry.isZero(),
        "--idle-expiry is 0; give a longer time, or leave it out to keep tenants for ever");
    check(
        !eventsTopic.equals(decisionsTopic)
            && !eventsTopic.equals(rejectedTopic)
            && !decisionsTopic.equals(rejectedTopic),
        "--events-topic, --decisions-topic and --rejected-topic name the same topic twice; give each its own");
    check(
        parallelism == null || (parallelism >= 1 && parallelism <= MAX_PARALLELISM),
        "--parallelism is " + parallelism + "; give 1 to " + MAX_PARALLELISM);
    check(
        checkpointInterval == null
            || checkpointInterval.compareTo(SHORTEST_CHECKPOINT_INTERVAL) >= 0,
        "--checkpoint-interval is too short for Flink; give 10ms or more");
    long timeout = transactionTimeout().toMillis();
    check(
        timeout > 0 && timeout <= Integer.MAX_VALUE,
        "--transaction-timeout is outside what Kafka takes; give more than 0 and at most 24d");
    kafka();
    registry.validate("--output-format", outputFormat);
    tenant.settings();
  }

  /** Returns how many of the options name a topic. */
  private long uses(String topic) {
    return Stream.of(eventsTopic, decisionsTopic, rejectedTopic, currentTopic, snapshotTopic)
        .filter(topic::equals)
        .count();
  }

  private void checkOwn(String option, String topic) {
    checkName(option, topic);
    check(uses(topic) == 1, option + " names a topic that the job uses already; give it its own");
  }

  private static void checkName(String option, String value) {
    check(
        KAFKA_NAME.matcher(value).matches(),
        option
            + " is not a name that Kafka takes; use up to 249 letters, digits, '.', '_' and '-'");
  }

  private static void check(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Reads a constant in any case, whatever the settings of the command that mixes these in. */
  private static <E extends Enum<E>> E choose(E[] constants, String text) {
    StringBuilder choices = new StringBuilder();
    for (E constant : constants) {
      String spelling = constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
      if (spelling.equalsIgnoreCase(text)) {
        return constant;
      }
      choices.append(choices.isEmpty() ? "" : ", ").append(spelling);
    }
    throw new TypeConversionException("'" + text + "' is not one of " + choices);
  }

  static final class FormatConverter implements ITypeConverter<Format> {
    @Override
    public Format convert(String text) {
      return choose(Format.values(), text);
    }
  }

  static final class DeliveryConverter implements ITypeConverter<Delivery> {
    @Override
    public Delivery convert(String text) {
      return choose(Delivery.values(), text);
    }
  }

  static final class StartPositionConverter implements ITypeConverter<StartPosition> {
    @Override
    public StartPosition convert(String text) {
      return choose(StartPosition.values(), text);
    }
  }

  static final class StateBackendConverter implements ITypeConverter<StateBackend> {
    @Override
    public StateBackend convert(String text) {
      return choose(StateBackend.values(), text);
    }
  }
}
