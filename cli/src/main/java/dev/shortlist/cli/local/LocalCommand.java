package dev.shortlist.cli.local;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.StopSignal;
import dev.shortlist.job.JobOptions;
import dev.shortlist.server.AccessOptions;
import dev.shortlist.server.Service;
import dev.shortlist.server.kafka.BrokerOptions;
import dev.shortlist.server.kafka.KeyFormat;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code shortlist local}: runs a {@link LocalDeployment} until the process is stopped. */
@Command(
    name = "local",
    description = {
      "Run a Kafka broker and the job on this machine.",
      "Listens on 127.0.0.1 only, creates the topics, and prints a line with 'ready'. After any kind of stop it goes on from its data folder.",
      "Its cluster has a parallelism of "
          + LocalDeployment.PARALLELISM
          + ", a checkpoint every "
          + LocalDeployment.CHECKPOINT_MILLIS
          + "ms, and the state backend that the folder began with, by default hashmap."
    },
    abbreviateSynopsis = true,
    sortOptions = false,
    modelTransformer = LocalCommand.OwnBroker.class)
public final class LocalCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--data-dir",
      required = true,
      paramLabel = "FOLDER",
      description = "Folder for the topics, checkpoints and logs. Made if missing.")
  private Path folder;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The broker's port; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int port = BrokerOptions.DEFAULT_PORT;

  @Option(
      names = "--ui-port",
      paramLabel = "PORT",
      description = "Port of Flink's web UI. Default: any free one.")
  private int uiPort;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "Also do what serve does, on this port; 0 takes any free one.")
  private @Nullable Integer httpPort;

  @Mixin private AccessOptions access;

  @Option(
      names = "--key-format",
      paramLabel = "text|confluent",
      description = "Encoding of the keys of events that come by HTTP, as for send. Default: text.")
  private KeyFormat keyFormat = KeyFormat.TEXT;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions of each topic when it is created. With more than one, all of a tenant's producers must choose the same partition. Default: ${DEFAULT-VALUE}.")
  private int partitions = 1;

  @Option(
      names = "--retention",
      paramLabel = "DURATION",
      converter = Retention.Converter.class,
      description =
          "Delete events, decisions and rejections of this age, such as 30d, but no event that the job has yet to read. The folder remembers it. Default: the folder's, at first forever.")
  private @Nullable Retention retention;

  @Mixin private JobOptions job;

  @Override
  public Integer call() throws Exception {
    if (partitions < 1) {
      throw new ParameterException(spec.commandLine(), "--partitions must be at least 1");
    }
    if (!job.kafka()
        .toMap()
        .getOrDefault("security.protocol", "PLAINTEXT")
        .equalsIgnoreCase("PLAINTEXT")) {
      throw new CommandException(
          "the broker of 'local' speaks PLAINTEXT alone; remove the Kafka property security.protocol");
    }
    job.kafka().checkReferences();
    keyFormat.validate(job.registry());
    if (job.outputFormat() == Format.CONFLUENT) {
      // The job would wait for the registry before it is ready, and say so only in its log.
      job.validate();
      new DecisionCodec(job.registry().client()).register(job.decisionsTopic());
    }
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    var site = new LocalDeployment.Site(folder, port, uiPort, partitions, retention);
    try (StopSignal stop = StopSignal.install();
        Service http = httpPort == null ? null : new Service(access.access(), httpPort);
        LocalDeployment local = LocalDeployment.start(site, job, stop)) {
      var topics =
          new ArrayList<>(List.of(job.eventsTopic(), job.decisionsTopic(), job.rejectedTopic()));
      topics.addAll(LocalDeployment.compactedTopics(job));
      out.println("Topics: " + String.join(", ", topics));
      if (local.retention().span() != null) {
        out.println("Keeps:  events, decisions and rejections for " + local.retention().text());
      }
      if (http != null) {
        local.serve(http, job, keyFormat, stop, err);
        out.println("HTTP:   " + http.address());
      }
      out.println("Log:    " + Text.escape(local.log().toString()));
      out.println("State:  " + (local.resumed() ? "resumed from the last checkpoint" : "new"));
      out.printf(
          "Shortlist is ready: Kafka on %s, Flink's web UI on %s%n",
          local.bootstrapServers(), local.webUi());
      out.flush();
      String allRejections =
          http == null
              ? "the topic %s, with 'shortlist watch --rejected'".formatted(job.rejectedTopic())
              : "GET /v1/rejected";
      while (true) {
        stop.sleep(Duration.ofSeconds(1));
        local.tend(line -> err.println("shortlist: " + line), allRejections);
      }
    }
  }

  /** Takes {@code --bootstrap-servers} out of the job's options, as this command is the broker. */
  static final class OwnBroker implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      var option = command.findOption("--bootstrap-servers");
      return option == null ? command : command.remove(option);
    }
  }
}
