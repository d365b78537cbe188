package dev.shortlist.server.kafka;

import dev.shortlist.job.KafkaOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** How a client command finds its broker and logs in, as a picocli mixin. */
public final class BrokerOptions {
  public static final int DEFAULT_PORT = 9092;
  private static final String LOOPBACK = "127.0.0.1:";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Kafka brokers, separated by commas. Default: " + LOOPBACK + DEFAULT_PORT + ".")
  private @Nullable String servers;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "Short for --bootstrap-servers " + LOOPBACK + "PORT.")
  private @Nullable Integer port;

  @Mixin private KafkaOptions kafka;

  public Brokers brokers() {
    if (servers == null) {
      return new Brokers(LOOPBACK + (port == null ? DEFAULT_PORT : port), kafka.properties());
    }
    if (port != null) {
      throw new ParameterException(
          command.commandLine(), "give --bootstrap-servers or --port, not both");
    }
    return new Brokers(servers, kafka.properties());
  }
}
