package dev.shortlist.cli.deploy;

import static dev.shortlist.cli.testing.Cluster.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A job manager and task managers as separate processes on loopback, configured by {@code
 * deploy/standalone/config.yaml} and driven by Flink's own command line.
 */
final class StandaloneCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /** What a Flink distribution holds: no Kafka, Avro or Jackson, and nothing of Shortlist. */
  private static final Pattern DISTRIBUTION =
      Pattern.compile(
          "(flink-(?!connector-kafka|state-processor)|commons-(cli|collections|compress|io|lang3|math3|text)-"
              + "|async-profiler|frocksdbjni|javassist|kryo|minlog|objenesis|reflectasm|snakeyaml-engine"
              + "|snappy-java|slf4j-api|log4j-).*\\.jar");

  private static final String LOGGING =
      """
      rootLogger.level = INFO
      rootLogger.appenderRef.out.ref = out
      appender.out.type = Console
      appender.out.name = out
      appender.out.layout.type = PatternLayout
      appender.out.layout.pattern = %d{HH:mm:ss.SSS} %p %c{1} %m%n
      """;

  private final Path folder;
  private final Map<String, String> environment;
  private final List<Program> programs = new ArrayList<>();
  private final ReservedPort rpcPort = new ReservedPort();
  private final ReservedPort restPort = new ReservedPort();

  /** Writes the configuration, and starts nothing. Every process gets the environment. */
  StandaloneCluster(Path folder, Map<String, String> environment, Map<String, String> more)
      throws IOException {
    this.folder = folder;
    this.environment = new HashMap<>(environment);
    this.environment.put("FLINK_CONF_DIR", folder.toString());
    var yaml = new YAMLMapper();
    Map<String, String> settings =
        yaml.readValue(
            Files.readString(Program.ROOT.resolve("deploy/standalone/config.yaml"))
                .replace("/mnt/shared/shortlist", folder.toString()),
            new TypeReference<>() {});
    // There is no ZooKeeper, and the reporter would listen on every interface.
    settings.keySet().removeIf(key -> key.matches("(high-availability|metrics\\.reporter)\\..*"));
    for (String key :
        List.of(
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host",
            "rest.address",
            "rest.bind-address")) {
      settings.put(key, HOST);
    }
    settings.put("jobmanager.rpc.port", String.valueOf(rpcPort.number()));
    settings.put("rest.port", String.valueOf(restPort.number()));
    settings.put("io.tmp.dirs", folder.toString());
    settings.put("heartbeat.interval", "500ms");
    // Flink's start scripts work these out.
    settings.put("taskmanager.cpu.cores", "1");
    settings.remove("taskmanager.memory.process.size");
    for (String part :
        List.of(
            "framework.heap.size",
            "framework.off-heap.size",
            "task.heap.size",
            "task.off-heap.size",
            "network.min",
            "network.max",
            "jvm-metaspace.size",
            "jvm-overhead.min",
            "jvm-overhead.max")) {
      settings.put("taskmanager.memory." + part, "64m");
    }
    settings.putAll(more);
    yaml.writeValue(folder.resolve("config.yaml").toFile(), settings);
    Files.writeString(folder.resolve("log4j2.properties"), LOGGING);
  }

  Program startJobManager() throws IOException {
    return java("runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder);
  }

  Program startTaskManager() throws IOException {
    return java("runtime.taskexecutor.TaskManagerRunner", "--configDir", folder);
  }

  /** Runs {@code flink run --detached}, and returns the job's id. */
  String run(Object... arguments) throws IOException, InterruptedException {
    var all = new ArrayList<Object>(List.of("run", "--detached"));
    all.addAll(List.of(arguments));
    return flink("Job has been submitted with JobID (\\w+)", all.toArray());
  }

  /** Runs {@code flink stop}, and returns the savepoint. */
  String stop(String job) throws IOException, InterruptedException {
    return flink("Savepoint completed. Path: (\\S+)", "stop", job);
  }

  /** Waits until the job has at least so many checkpoints that were completed or restored. */
  void awaitCheckpoints(String job, String kind, int count) throws Exception {
    await(kind + " checkpoints", () -> checkpoints(job, kind) >= count);
  }

  int checkpoints(String job, String kind) throws IOException {
    URI uri =
        URI.create("http://%s:%d/jobs/%s/checkpoints".formatted(HOST, restPort.number(), job));
    try (InputStream answer = uri.toURL().openStream()) {
      JsonNode counts = new ObjectMapper().readTree(answer).get("counts");
      return counts.get(kind).asInt();
    }
  }

  /** Kills every process, and returns all that each has written. */
  List<String> logs() throws IOException, InterruptedException {
    var logs = new ArrayList<String>();
    for (Program program : programs) {
      program.kill();
      Program.Result result = program.finish();
      logs.add(result.out() + result.err());
    }
    return logs;
  }

  @Override
  public void close() throws IOException {
    programs.forEach(Program::kill);
    for (Program program : programs) {
      program.close();
    }
    rpcPort.close();
    restPort.close();
  }

  private String flink(String answer, Object... arguments)
      throws IOException, InterruptedException {
    Program.Result result = java("client.cli.CliFrontend", arguments).finish();
    Matcher match = Pattern.compile(answer).matcher(result.out());
    assertThat(match.find()).as("%s%s", result.out(), result.err()).isTrue();
    return match.group(1);
  }

  private Program java(String mainClass, Object... arguments) throws IOException {
    var command =
        new ArrayList<Object>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx512m",
                // These runs are too short for the optimising compiler to repay its time.
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + folder,
                "-Dlog4j.configurationFile=" + folder.resolve("log4j2.properties"),
                "-cp",
                distribution(),
                "org.apache.flink." + mainClass));
    command.addAll(List.of(arguments));
    Program program = Program.start(environment, command.toArray());
    programs.add(program);
    return program;
  }

  private static String distribution() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> DISTRIBUTION.matcher(new File(entry).getName()).matches())
        .collect(joining(File.pathSeparator));
  }
}
