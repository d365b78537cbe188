package dev.shortlist.server;

import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.common.StopSignal;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.RegistryOptions;
import dev.shortlist.server.kafka.BrokerOptions;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.KeyFormat;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code shortlist serve}: runs a {@link Service} until the process is stopped. */
@Command(
    name = "serve",
    description = {
      "Rank for visitors, serve the current sets, take events, and show the console, over HTTP.",
      "It reads the job's topics and stores nothing, so any number may run."
    },
    sortOptions = false)
public final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "Port to serve on; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int httpPort = 8080;

  @Mixin private AccessOptions access;
  @Mixin private BrokerOptions broker;

  @Option(
      names = "--events-topic",
      paramLabel = "TOPIC",
      description = "Default: ${DEFAULT-VALUE}.")
  private String events = TopicNames.EVENTS;

  @Option(
      names = "--current-topic",
      paramLabel = "TOPIC",
      description = "Default: ${DEFAULT-VALUE}.")
  private String current = TopicNames.CURRENT;

  @Option(
      names = "--snapshot-topic",
      paramLabel = "TOPIC",
      description = "The topic to rank from. Default: " + TopicNames.SNAPSHOTS + ", if it exists.")
  private @Nullable String snapshots;

  @Option(
      names = "--rejected-topic",
      paramLabel = "TOPIC",
      description = "Default: " + TopicNames.REJECTED + ", if it exists.")
  private @Nullable String rejected;

  @Option(
      names = "--key-format",
      paramLabel = "text|confluent",
      description = "Encoding of the events' keys, as for send. Default: text.")
  private KeyFormat keyFormat = KeyFormat.TEXT;

  @Mixin private RegistryOptions registry;

  @Override
  public Integer call() throws Exception {
    keyFormat.validate(registry);
    Brokers brokers = broker.brokers();
    SchemaRegistry client = registry.client();
    PrintWriter out = spec.commandLine().getOut();
    try (StopSignal stop = StopSignal.install();
        Service service = new Service(access.access(), httpPort)) {
      Set<String> known = brokers.topics();
      if (snapshots == null && known.contains(TopicNames.SNAPSHOTS)) {
        snapshots = TopicNames.SNAPSHOTS;
      }
      if (rejected == null && known.contains(TopicNames.REJECTED)) {
        rejected = TopicNames.REJECTED;
      }
      var topics =
          new Service.Topics(brokers, events, current, snapshots, rejected, client, keyFormat);
      service.start(topics, stop, spec.commandLine().getErr());
      out.println("Shortlist is ready: serving on " + service.address());
      out.flush();
      while (true) {
        stop.sleep(Duration.ofDays(1));
      }
    }
  }
}
