package dev.shortlist.job;

import dev.shortlist.job.internal.operator.Rejections;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Asks the brokers whether the job can run. Each fault found here would otherwise show only as a
 * job that restarts for ever.
 */
public final class BrokerCheck {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final int TOPICS_SHOWN = 10;

  private final Admin admin;
  private final JobOptions options;

  private BrokerCheck(Admin admin, JobOptions options) {
    this.admin = admin;
    this.options = options;
  }

  /**
   * Checks that a broker answers, that the topics exist and take the job's largest records, that
   * the current and snapshot topics are compacted and the events are not, and that the transaction
   * timeout is allowed. Limits that the job has no right to read are passed over.
   *
   * @throws IllegalArgumentException naming the option and the cure
   */
  public static void run(JobOptions options) throws InterruptedException {
    run(options, PATIENCE);
  }

  static void run(JobOptions options, Duration patience) throws InterruptedException {
    options.kafka().checkReferences();
    Properties properties = KafkaEndpoints.clientProperties(options);
    String millis = Long.toString(patience.toMillis());
    properties.setProperty(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, millis);
    properties.setProperty(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, millis);
    try (Admin admin = Admin.create(properties)) {
      new BrokerCheck(admin, options).checkAll();
    } catch (ExecutionException | KafkaException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      String problem =
          cause instanceof TimeoutException
              ? "no Kafka broker answered within "
                  + patience.toSeconds()
                  + " s; check the address, that the broker runs, its advertised.listeners,"
                  + " and security.protocol"
              : KafkaProperties.refusedLogin(cause)
                  .orElse(
                      cause.getMessage()
                          + "; check the address and the job's access to the brokers");
      throw new IllegalArgumentException(
          "--bootstrap-servers " + options.bootstrapServers() + ": " + problem, e);
    }
  }

  private void checkAll() throws ExecutionException, InterruptedException {
    Node broker = admin.describeCluster().nodes().get().iterator().next();
    checkExists("--events-topic", options.eventsTopic());
    checkExists("--decisions-topic", options.decisionsTopic());
    checkExists("--rejected-topic", options.rejectedTopic());
    checkNotCompacted();
    checkTakesDecisions("--decisions-topic", options.decisionsTopic());
    checkTakes("--rejected-topic", options.rejectedTopic(), Rejections.MAX_BYTES, "");
    if (options.currentTopic().isPresent()) {
      checkCompacted("--current-topic", options.currentTopic().get());
    }
    if (options.snapshotTopic().isPresent()) {
      checkCompacted("--snapshot-topic", options.snapshotTopic().get());
    }
    checkTransactionTimeout(broker);
  }

  private void checkCompacted(String option, String topic)
      throws ExecutionException, InterruptedException {
    checkExists(option, topic);
    checkTakesDecisions(option, topic);
    if (setting(ConfigResource.Type.TOPIC, topic, TopicConfig.CLEANUP_POLICY_CONFIG)
        .filter(policy -> !policy.equals(TopicConfig.CLEANUP_POLICY_COMPACT))
        .isPresent()) {
      throw new IllegalArgumentException(
          option
              + " "
              + topic
              + ": Kafka would delete the sets of quiet tenants; set its cleanup.policy to compact");
    }
  }

  private void checkExists(String option, String topic)
      throws ExecutionException, InterruptedException {
    try {
      admin.describeTopics(List.of(topic)).allTopicNames().get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        throw new IllegalArgumentException(
            option
                + " "
                + topic
                + ": no such topic; create it or correct the name. "
                + existingTopics(),
            e);
      }
      if (e.getCause() instanceof AuthorizationException) {
        throw new IllegalArgumentException(
            option + " " + topic + ": access denied; correct the name or grant the job access", e);
      }
      throw e;
    }
  }

  private String existingTopics() throws ExecutionException, InterruptedException {
    List<String> topics = admin.listTopics().names().get().stream().sorted().toList();
    if (topics.isEmpty()) {
      return "The broker has no topics.";
    }
    int shown = Math.min(topics.size(), TOPICS_SHOWN);
    return "The broker has "
        + String.join(", ", topics.subList(0, shown))
        + (shown < topics.size() ? " and " + (topics.size() - shown) + " more." : ".");
  }

  private void checkNotCompacted() throws ExecutionException, InterruptedException {
    String topic = options.eventsTopic();
    if (setting(ConfigResource.Type.TOPIC, topic, TopicConfig.CLEANUP_POLICY_CONFIG)
        .filter(policy -> policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT))
        .isPresent()) {
      throw new IllegalArgumentException(
          "--events-topic "
              + topic
              + ": it is compacted, so Kafka would keep only each tenant's last event; set its cleanup.policy to delete");
    }
  }

  private void checkTakesDecisions(String option, String topic)
      throws ExecutionException, InterruptedException {
    checkTakes(
        option,
        topic,
        options.tenant().settings().maxDecisionBytes(),
        ", or lower --max-decision-bytes");
  }

  private void checkTakes(String option, String topic, long recordBytes, String otherCure)
      throws ExecutionException, InterruptedException {
    long needed = recordBytes + KafkaEndpoints.RECORD_OVERHEAD_BYTES;
    Optional<Long> limit =
        setting(ConfigResource.Type.TOPIC, topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
            .map(Long::valueOf);
    if (limit.isPresent() && limit.get() < needed) {
      throw new IllegalArgumentException(
          option
              + " "
              + topic
              + ": its max.message.bytes is "
              + limit.get()
              + ", too small for the job's largest record; raise it to "
              + needed
              + otherCure);
    }
  }

  private void checkTransactionTimeout(Node broker)
      throws ExecutionException, InterruptedException {
    long timeout = options.transactionTimeout().toMillis();
    Optional<Long> limit =
        setting(ConfigResource.Type.BROKER, broker.idString(), "transaction.max.timeout.ms")
            .map(Long::valueOf);
    if (limit.isPresent() && limit.get() < timeout) {
      throw new IllegalArgumentException(
          "--transaction-timeout is "
              + timeout
              + "ms, but the broker's transaction.max.timeout.ms is "
              + limit.get()
              + "; lower the first or raise the second");
    }
  }

  private Optional<String> setting(ConfigResource.Type type, String owner, String name)
      throws ExecutionException, InterruptedException {
    ConfigResource resource = new ConfigResource(type, owner);
    try {
      ConfigEntry entry =
          admin.describeConfigs(List.of(resource)).all().get().values().iterator().next().get(name);
      return Optional.ofNullable(entry).map(ConfigEntry::value);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TimeoutException) {
        throw e;
      }
      // Hosted brokers often hide their settings.
      return Optional.empty();
    }
  }
}
