package dev.shortlist.cli.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.LineOutput;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.DurationConverter;
import dev.shortlist.job.RegistryOptions;
import dev.shortlist.server.kafka.BrokerOptions;
import dev.shortlist.server.kafka.TopicReader;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code shortlist watch}: the decisions topic, or the rejected one, as JSON Lines. */
@Command(
    name = "watch",
    description = {
      "Print committed decisions as JSON Lines.",
      "Starts at the beginning of the topic, and follows it until stopped."
    },
    sortOptions = false)
public final class WatchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private BrokerOptions broker;

  @Option(names = "--tenant", paramLabel = "TENANT", description = "Print only this tenant's.")
  private @Nullable String tenant;

  @Option(names = "--rejected", description = "Print rejected events instead.")
  private boolean rejected;

  @Option(names = "--count", paramLabel = "N", description = "End after this many lines.")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--idle-timeout",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "End when nothing has come on the topic for this long, such as 5s.")
  private @Nullable Duration idleTimeout;

  @Option(
      names = "--topic",
      paramLabel = "TOPIC",
      description = "Default: shortlist.decisions, or with --rejected shortlist.rejected.")
  private @Nullable String topic;

  @Mixin private RegistryOptions registry;

  private long printed;
  private boolean skipped;

  @Override
  public Integer call() throws InterruptedException {
    if (count < 0) {
      throw new ParameterException(spec.commandLine(), "--count must not be negative");
    }
    var out = new LineOutput(spec.commandLine().getOut());
    var codec = new DecisionCodec(registry.client());
    try (TopicReader reader = TopicReader.open(broker.brokers(), topic())) {
      long lastRecord = System.nanoTime();
      while (printed < count && !isIdleSince(lastRecord)) {
        boolean wasConnected = reader.isConnected();
        var records = reader.poll();
        if (wasConnected && !reader.isConnected()) {
          spec.commandLine().getErr().println("shortlist: lost the broker; waiting for it");
        }
        for (ConsumerRecord<byte[], byte[]> record : records) {
          if (printed < count
              && (tenant == null || Arrays.equals(record.key(), tenant.getBytes(UTF_8)))) {
            print(record, codec, out);
          }
        }
        out.flush();
        if (!records.isEmpty()) {
          lastRecord = System.nanoTime();
        }
      }
      return skipped || !reader.isConnected() ? ExitCode.SOFTWARE : ExitCode.OK;
    }
  }

  private String topic() {
    return topic != null ? topic : rejected ? TopicNames.REJECTED : TopicNames.DECISIONS;
  }

  private boolean isIdleSince(long nanos) {
    return idleTimeout != null
        && Duration.ofNanos(System.nanoTime() - nanos).compareTo(idleTimeout) > 0;
  }

  private void print(ConsumerRecord<byte[], byte[]> record, DecisionCodec codec, LineOutput out) {
    try {
      out.println(
          rejected
              ? rejection(record.value())
              : new String(codec.encode(codec.decode(record.value()), Format.JSON), UTF_8));
      printed++;
    } catch (InvalidRecordException e) {
      skipped = true;
      spec.commandLine()
          .getErr()
          .printf(
              "%s, partition %d, offset %d: %s%n",
              record.topic(), record.partition(), record.offset(), e.getMessage());
    }
  }

  /** The job writes no white space between tokens, so every escape falls within a JSON string. */
  private static String rejection(byte @Nullable [] value) {
    if (value == null || value.length == 0 || value[0] != '{') {
      throw new InvalidRecordException("", "this is not a rejection; check --topic");
    }
    return Text.escape(new String(value, UTF_8));
  }
}
