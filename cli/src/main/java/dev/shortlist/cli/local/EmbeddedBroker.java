package dev.shortlist.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import kafka.server.KafkaConfig;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/**
 * A real one-node KRaft broker in this process, on loopback. Its limits are a stock broker's unless
 * the settings say otherwise, but it creates no topic on its own. Not thread-safe.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String CLIENT = "CLIENT";
  private static final String CONTROLLER = "CONTROLLER";

  private final Path folder;
  private final Map<String, String> settings;
  private final Map<String, ServerSocketChannel> listeners = new HashMap<>();
  private int port;
  private @Nullable KraftNode node;

  private EmbeddedBroker(Path folder, int port, Map<String, String> settings) {
    this.folder = folder.toAbsolutePath();
    this.port = port;
    this.settings = Map.copyOf(settings);
  }

  /**
   * Starts a broker, and returns once it serves clients.
   *
   * @param folder holds the topics; a later broker goes on from it, on any port
   * @param port the clients' port, or 0 for any free one
   * @param settings broker settings, which override this class's own. The clients' listener is
   *     named {@code CLIENT}
   */
  public static EmbeddedBroker start(Path folder, int port, Map<String, String> settings) {
    var broker = new EmbeddedBroker(folder, port, settings);
    broker.restart();
    return broker;
  }

  public String bootstrapServers() {
    return Loopback.HOST + ":" + port;
  }

  /** Creates the topics that do not exist yet. */
  public void createTopics(int partitions, String... names) throws InterruptedException {
    createTopics(Map.of("bootstrap.servers", bootstrapServers()), partitions, names);
  }

  /** The same, as a client with these settings. It returns once the topics are served. */
  public static void createTopics(Map<String, Object> client, int partitions, String... names)
      throws InterruptedException {
    createTopics(client, partitions, Map.of(), names);
  }

  /** Creates a topic that keeps each key's newest record, unless it exists. */
  public void createCompactedTopic(int partitions, String name) throws InterruptedException {
    // Only closed segments are compacted.
    Map<String, String> compacted = Map.of("cleanup.policy", "compact", "segment.ms", "600000");
    createTopics(Map.of("bootstrap.servers", bootstrapServers()), partitions, compacted, name);
  }

  private static void createTopics(
      Map<String, Object> client, int partitions, Map<String, String> settings, String... names)
      throws InterruptedException {
    try (Admin admin = Admin.create(client)) {
      for (String name : names) {
        try {
          admin
              .createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(settings)))
              .all()
              .get();
        } catch (ExecutionException e) {
          if (!(e.getCause() instanceof TopicExistsException)) {
            throw new CommandException("cannot create topic " + name + ": " + ErrorLine.of(e), e);
          }
        }
      }
      awaitLeaders(admin, List.of(names));
    }
  }

  /**
   * A partition that is not served yet can refuse a producer's first batch and take its second,
   * after which the first never fits its sequence.
   */
  private static void awaitLeaders(Admin admin, List<String> topics) throws InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        offsets(admin, topics, OffsetSpec.latest());
        return;
      } catch (ExecutionException e) {
        if (attempt == 100 || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw new CommandException(
              "cannot open the topics " + topics + ": " + ErrorLine.of(e), e);
        }
        Thread.sleep(100);
      }
    }
  }

  /** Asks each partition of the topics for an offset. */
  static Map<TopicPartition, ListOffsetsResultInfo> offsets(
      Admin admin, List<String> topics, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    var questions = new HashMap<TopicPartition, OffsetSpec>();
    for (var topic : admin.describeTopics(topics).allTopicNames().get().values()) {
      for (var part : topic.partitions()) {
        questions.put(new TopicPartition(topic.name(), part.partition()), which);
      }
    }
    return admin.listOffsets(questions).all().get();
  }

  /**
   * Closes the topics' open segments whose first record is older than this. Kafka neither deletes
   * nor compacts an open segment, and its {@code segment.ms} closes one only when a record comes.
   */
  void rollSegments(List<String> topics, long beforeMillis) {
    topics.forEach(topic -> Objects.requireNonNull(node).rollSegments(topic, beforeMillis));
  }

  /** Stops the broker if it runs, and starts it on the same folder and port. */
  public void restart() {
    close();
    port = listen(CLIENT, port);
    try {
      var config = new KafkaConfig(configuration(listen(CONTROLLER, 0)), false);
      if (!Files.exists(folder.resolve("meta.properties"))) {
        format();
      }
      node = new KraftNode(config, listeners);
      node.start();
    } catch (Exception e) {
      close();
      throw new CommandException(
          "the broker in " + folder + " did not start: " + ErrorLine.of(e), e);
    }
  }

  /** Stops the broker, and keeps its folder. It can be {@linkplain #restart started again}. */
  @Override
  public void close() {
    if (node != null) {
      node.close();
      node = null;
    }
    IOUtils.closeAllQuietly(listeners.values());
    listeners.clear();
  }

  /** Binds a listener's socket, and returns the port that it got. */
  private int listen(String listener, int wanted) {
    ServerSocketChannel socket = Loopback.listen(wanted);
    listeners.put(listener, socket);
    return socket.socket().getLocalPort();
  }

  private void format() throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(CONTROLLER)
        .addDirectory(folder.toString())
        .setMetadataLogDirectory(folder.toString())
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        // Under version 2, Flink's sink logs a false "data loss" error on ordinary restores.
        .setFeatureLevel("transaction.version", (short) 0)
        .run();
  }

  private Map<String, String> configuration(int controllerPort) {
    String controller = Loopback.HOST + ":" + controllerPort;
    var all = new HashMap<String, String>();
    all.put("process.roles", "broker,controller");
    all.put("node.id", String.valueOf(NODE));
    all.put("log.dirs", folder.toString());
    all.put(
        "listeners", CLIENT + "://" + bootstrapServers() + "," + CONTROLLER + "://" + controller);
    all.put("listener.security.protocol.map", CLIENT + ":PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
    all.put("inter.broker.listener.name", CLIENT);
    all.put("controller.listener.names", CONTROLLER);
    all.put("controller.quorum.voters", NODE + "@" + controller);
    all.put("auto.create.topics.enable", "false");

    all.put("offsets.topic.replication.factor", "1");
    all.put("offsets.topic.num.partitions", "1");
    all.put("transaction.state.log.replication.factor", "1");
    all.put("transaction.state.log.min.isr", "1");
    all.put("transaction.state.log.num.partitions", "1");
    all.put("group.initial.rebalance.delay.ms", "0");
    // The default takes 128 MiB of heap at once.
    all.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
    // After a kill, the broker cannot register until its old session has run out.
    all.put("broker.session.timeout.ms", "2000");
    all.put("broker.heartbeat.interval.ms", "500");
    all.putAll(settings);
    return all;
  }
}
