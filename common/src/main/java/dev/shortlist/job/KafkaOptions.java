package dev.shortlist.job;

import dev.shortlist.codec.Text;
import dev.shortlist.common.PropertiesFile;
import dev.shortlist.common.kafka.KafkaRules;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give Kafka's clients their properties, as a picocli mixin. */
public final class KafkaOptions {
  @Option(
      names = "--kafka",
      paramLabel = "KEY=VALUE",
      description =
          "A Kafka client property; repeat it for more. A secret must be a reference, such as"
              + " $${env:NAME}, or stand in a file.")
  private List<String> flags = new ArrayList<>();

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties file for Kafka's clients. --kafka wins over it.")
  private @Nullable Path file;

  // The file is read once, as it may be a pipe.
  private @Nullable KafkaProperties fromFile;

  /**
   * Returns the properties that these options stand for.
   *
   * @throws IllegalArgumentException naming the option, the property and the cure
   */
  public KafkaProperties properties() {
    return properties(KafkaProperties.NONE);
  }

  /** As {@link #properties()}, with others that rank between the file's and the flags'. */
  KafkaProperties properties(KafkaProperties between) {
    if (fromFile == null) {
      fromFile = file == null ? KafkaProperties.NONE : read(file);
    }
    return fromFile.with(between).with(fromFlags());
  }

  private static KafkaProperties read(Path file) {
    String place = "--kafka-config " + file;
    Map<String, String> entries;
    try {
      entries = PropertiesFile.read(file);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(place + ": " + e.getMessage(), e);
    }
    return KafkaProperties.of(place, entries);
  }

  private KafkaProperties fromFlags() {
    Map<String, String> entries = new TreeMap<>();
    for (String flag : flags) {
      Map.Entry<String, String> property = KafkaRules.split(flag);
      if (KafkaRules.revealsSecret(property.getKey(), property.getValue())) {
        throw new IllegalArgumentException(
            "--kafka: "
                + Text.escape(property.getKey())
                + " holds a secret, and arguments show in the list of processes and in Flink's"
                + " logs; put it in the file of --kafka-config, or refer to it as ${env:NAME}");
      }
      entries.put(property.getKey(), property.getValue());
    }
    return KafkaProperties.of("--kafka", entries);
  }
}
