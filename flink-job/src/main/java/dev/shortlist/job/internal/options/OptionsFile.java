package dev.shortlist.job.internal.options;

import dev.shortlist.codec.Spelling;
import dev.shortlist.common.PropertiesFile;
import dev.shortlist.common.kafka.KafkaRules;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * What {@code --options-file} names. Its entries join the command line as flags, so every option of
 * the command can stand in it. Only the Kafka properties are kept here: unlike flags, they may be
 * secret.
 */
public final class OptionsFile {
  public static final String FLAG = "--options-file";

  private static final String KAFKA_PREFIX = "kafka.";

  private final Path path;
  private final Map<String, String> kafka = new TreeMap<>();

  private OptionsFile(Path path) {
    this.path = path;
  }

  /** Names the file in a message. */
  public String place() {
    return FLAG + " " + path;
  }

  public Map<String, String> kafkaEntries() {
    return kafka;
  }

  /** Hands each entry to the parser, unless its flag is on the command line. */
  @SuppressWarnings("JdkObsolete") // The stack is picocli's.
  public static final class Reader implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> args, ArgSpec self, CommandSpec command) {
      if (args.isEmpty() || self.getValue() != null) {
        throw new ParameterException(command.commandLine(), "give " + FLAG + " once, with a FILE");
      }
      String name = args.pop();
      try {
        OptionsFile file = new OptionsFile(Path.of(name));
        PropertiesFile.read(file.path).forEach((key, value) -> file.add(key, value, args, command));
        self.setValue(file);
      } catch (IllegalArgumentException e) {
        throw new ParameterException(
            command.commandLine(), FLAG + " " + name + ": " + e.getMessage(), e);
      }
    }
  }

  private void add(String key, String value, List<String> args, CommandSpec command) {
    if (key.startsWith(KAFKA_PREFIX)) {
      kafka.put(key.substring(KAFKA_PREFIX.length()), value);
      return;
    }
    if (key.equals("kafka")) {
      Map.Entry<String, String> property = KafkaRules.split(value);
      kafka.put(property.getKey(), property.getValue());
      return;
    }
    String flag = "--" + key;
    OptionSpec option = command.optionsMap().get(flag);
    if (option == null || !canStandInFile(option)) {
      throw new IllegalArgumentException(unknown(key, value, command));
    }
    if (value.isEmpty()) {
      throw new IllegalArgumentException(key + " has no value; give one, or remove the line");
    }
    boolean given =
        !option.originalStringValues().isEmpty()
            || args.stream().anyMatch(arg -> arg.equals(flag) || arg.startsWith(flag + "="));
    if (!given) {
      checkValue(option, value);
      args.add(flag + "=" + value);
    }
  }

  private static boolean canStandInFile(OptionSpec option) {
    return !option.usageHelp() && !option.versionHelp() && !option.longestName().equals(FLAG);
  }

  private static String unknown(String key, String value, CommandSpec command) {
    List<String> keys =
        command.options().stream()
            .filter(OptionsFile::canStandInFile)
            .map(option -> option.longestName().substring(2))
            .toList();
    String otherwise =
        key.contains(".")
            ? "; put " + KAFKA_PREFIX + " before a Kafka property"
            : "; the keys are this command's flags without their dashes";
    return PropertiesFile.nameOf(key, value)
        + " is not an option"
        + Spelling.suggest(key, keys)
            .map(meant -> "; did you mean " + meant + "?")
            .orElse(otherwise);
  }

  /** Converts the value once on its own, so that a fault is blamed on the file. */
  private static void checkValue(OptionSpec option, String value) {
    OptionSpec alone =
        OptionSpec.builder(option.longestName())
            .type(option.type())
            .auxiliaryTypes(option.auxiliaryTypes())
            .converters(option.converters())
            .build();
    try {
      new CommandLine(CommandSpec.create().addOption(alone))
          .setCaseInsensitiveEnumValuesAllowed(true)
          .parseArgs(option.longestName() + "=" + value);
    } catch (ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
