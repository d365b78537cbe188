package dev.shortlist.cli.topics;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.ProgressLine;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.RegistryOptions;
import dev.shortlist.schema.Event;
import dev.shortlist.server.kafka.BrokerOptions;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code shortlist send}: files of events to the events topic. */
@Command(
    name = "send",
    description = {
      "Publish events from files, in order, keyed by tenant.",
      "An event that cannot be read or has no tenant is reported with its file and line, and is not sent; the others are, and the exit status is 1. Events that the job refuses show in 'shortlist watch --rejected'."
    },
    sortOptions = false)
public final class SendCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "JSON Lines; - is standard input.")
  private List<String> files;

  @Mixin private BrokerOptions broker;

  @Option(names = "--topic", paramLabel = "TOPIC", description = "Default: ${DEFAULT-VALUE}.")
  private String topic = TopicNames.EVENTS;

  @Option(
      names = "--format",
      paramLabel = "json|avro|confluent",
      description = "Encoding on the topic. Default: json.")
  private Format format = Format.JSON;

  @Option(
      names = "--key-format",
      paramLabel = "text|confluent",
      description =
          "Encoding of the key. It chooses the partition, so match the topic's other producers. Default: text.")
  private KeyFormat keyFormat = KeyFormat.TEXT;

  @Mixin private RegistryOptions registry;

  private long sent;
  private long skipped;

  @Override
  public Integer call() throws InterruptedException {
    EventFiles.check(files);
    registry.validate("--format", format);
    keyFormat.validate(registry);
    // The files hold JSON, so a line that starts with a NUL is nothing to ask a registry about.
    var reader = new EventCodec();
    var codec = new EventCodec(registry.client());
    try (TopicWriter writer = TopicWriter.open(broker.brokers(), topic);
        ProgressLine progress = ProgressLine.onStandardError(spec.commandLine().getErr())) {
      // Only now, so that a misspelt topic leaves no subject behind.
      if (format == Format.CONFLUENT) {
        codec.register(topic);
      }
      Function<String, byte[]> keys = keyFormat.writer(registry.client(), topic);
      EventFiles.read(
          files,
          raw -> {
            try {
              Event event = reader.decode(raw.json());
              writer.send(
                  keys.apply(KeyFormat.tenant(event.getTenant())),
                  format == Format.JSON ? raw.json() : codec.encode(event, format),
                  raw.place());
              sent++;
            } catch (InvalidRecordException e) {
              progress.println(raw.place() + ": " + e.getMessage());
              skipped++;
            }
            progress.update(this::summary);
          });
      writer.flush();
      progress.println(summary());
    }
    return skipped == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private String summary() {
    return "Sent "
        + sent
        + (sent == 1 ? " event" : " events")
        + " to "
        + topic
        + (skipped == 0 ? "" : ", and skipped " + skipped);
  }
}
