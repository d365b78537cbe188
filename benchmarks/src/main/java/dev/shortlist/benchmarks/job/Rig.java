package dev.shortlist.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.local.Loopback;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.KafkaEndpoints;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.Pipeline;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.job.ShortlistJob;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A broker and a Flink cluster in this process, on loopback, in a temporary folder. */
final class Rig implements AutoCloseable {
  static final int PARALLELISM = 2;

  private final Path folder;
  private final EmbeddedBroker broker;
  private final Admin admin;
  private final MiniCluster flink;
  private int topics;
  private @Nullable String savepoint;

  Rig() throws Exception {
    folder = Files.createTempDirectory("shortlist-benchmark");
    broker =
        EmbeddedBroker.start(
            folder.resolve("kafka"), 0, Map.of("log.segment.delete.delay.ms", "0"));
    admin = Admin.create(Map.of("bootstrap.servers", servers()));
    Configuration settings = Loopback.flinkSettings();
    settings.setString("io.tmp.dirs", folder.toString());
    settings.setString("taskmanager.memory.managed.size", "1g");
    settings.setString("taskmanager.numberOfTaskSlots", Integer.toString(PARALLELISM));
    flink = Loopback.flinkCluster(settings, PARALLELISM);
    flink.start();
  }

  String servers() {
    return broker.bootstrapServers();
  }

  String newTopic() throws InterruptedException {
    String name = "topic-" + topics++;
    broker.createTopics(PARALLELISM, name);
    return name;
  }

  void deleteTopic(String name) throws Exception {
    admin.deleteTopics(List.of(name)).all().get();
  }

  KafkaProducer<byte[], byte[]> producer(int lingerMillis) {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", servers(), "linger.ms", lingerMillis, "batch.size", 128 << 10),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  /** Stops a job with a savepoint, from which the next job starts. Returns its size. */
  long suspend(RunningJob job) throws Exception {
    savepoint =
        flink
            .stopWithSavepoint(
                job.id(),
                "file://" + folder.resolve("savepoints"),
                false,
                SavepointFormatType.CANONICAL)
            .get();
    try (Stream<Path> files = Files.list(Path.of(URI.create(savepoint)))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /** Starts Shortlist with these options of the job. */
  RunningJob shortlist(String events, String... arguments) throws Exception {
    return start(ShortlistJob::build, events, arguments);
  }

  /** The same with a current and a snapshot topic, as {@code local} has them. */
  RunningJob likeLocal(String events, String... arguments) throws Exception {
    Stream<String> compacted =
        Stream.of("--current-topic=" + newTopic(), "--snapshot-topic=" + newTopic());
    return shortlist(events, Stream.concat(Stream.of(arguments), compacted).toArray(String[]::new));
  }

  /**
   * Starts a job with the same source, shuffle and sink that answers each event with fixed bytes.
   */
  RunningJob passThrough(int decisionBytes, String events, String... arguments) throws Exception {
    byte[] value = new byte[decisionBytes];
    return mapping(
        event -> new OutputRecord(event.tenant().getBytes(UTF_8), value), events, arguments);
  }

  /** Starts a job with the same source, shuffle and sink around another function. */
  RunningJob mapping(
      MapFunction<RoutedEvent, OutputRecord> answer, String events, String... arguments)
      throws Exception {
    return start(
        (env, options) -> {
          Pipeline.configure(env, options);
          if (options.delivery() == JobOptions.Delivery.AT_LEAST_ONCE) {
            env.setBufferTimeout(1);
          }
          Pipeline.byTenant(env, KafkaEndpoints.events(options))
              .map(answer, OutputRecord.TYPE)
              .sinkTo(KafkaEndpoints.decisions(options));
        },
        events,
        arguments);
  }

  private RunningJob start(
      BiConsumer<StreamExecutionEnvironment, JobOptions> graph, String events, String... arguments)
      throws Exception {
    var all = new ArrayList<>(List.of(arguments));
    String decisions = newTopic();
    all.add("--bootstrap-servers=" + servers());
    if (all.stream().noneMatch(option -> option.startsWith("--parallelism"))) {
      all.add("--parallelism=" + PARALLELISM);
    }
    all.add("--events-topic=" + events);
    all.add("--decisions-topic=" + decisions);
    all.add("--rejected-topic=" + newTopic());
    var env =
        new StreamExecutionEnvironment(
            Configuration.fromMap(
                Map.of(
                    "execution.checkpointing.dir",
                    "file://" + folder.resolve("checkpoints"),
                    "state.backend.type",
                    "hashmap",
                    "execution.checkpointing.incremental",
                    "true",
                    "restart-strategy.type",
                    "none")));
    JobOptions options = CommandLine.populateCommand(new JobOptions(), all.toArray(String[]::new));
    graph.accept(env, options);
    // The last job's tenants are not this one's to collect.
    System.gc();
    var jobGraph = env.getStreamGraph().getJobGraph();
    if (savepoint != null) {
      jobGraph.setSavepointRestoreSettings(SavepointRestoreSettings.forPath(savepoint));
      savepoint = null;
    }
    return new RunningJob(flink, flink.submitJob(jobGraph).get().getJobID(), admin, options);
  }

  @Override
  public void close() throws IOException {
    flink.closeAsync().join();
    admin.close();
    broker.close();
    FileUtils.deleteDirectory(folder.toFile());
  }
}
