package dev.shortlist.common.kafka;

import static java.util.Map.entry;

import dev.shortlist.codec.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigTransformer;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;

/** Which Kafka client properties a user may set, to what, and which of them are secret. */
public final class KafkaRules {
  /** A config provider's variable, whose first group is the provider. */
  public static final Pattern REFERENCE = ConfigTransformer.DEFAULT_PATTERN;

  private static final Pattern SECRET_KEY =
      Pattern.compile("(?i)(password|passphrase|secret|token|user\\.info)$");
  private static final Pattern JAAS_SECRET =
      Pattern.compile("(?i)(password|secret|token)\\s*=\\s*[\"']?[^\"'\\s;]");

  private static final Rule BYTES =
      never("records are read and written as bytes, in Shortlist's own formats");
  private static final String SPREAD =
      "a tenant's records could spread over partitions and lose their order";
  private static final String REORDER = "a retry could lose, repeat or reorder records";

  private static final Map<String, Rule> RULES =
      Map.ofEntries(
          entry("bootstrap.servers", never("--bootstrap-servers sets it")),
          entry("group.id", never("the job's --name sets it")),
          entry("transactional.id", never("the job makes its ids from --name")),
          entry("transaction.timeout.ms", never("the job's --transaction-timeout sets it")),
          entry(
              "auto.offset.reset",
              never("the job starts at --start-from, and never skips a retained event")),
          entry("key.serializer", BYTES),
          entry("value.serializer", BYTES),
          entry("key.deserializer", BYTES),
          entry("value.deserializer", BYTES),
          entry("partitioner.class", never(SPREAD)),
          entry("partitioner.ignore.keys", only("false", SPREAD)),
          entry("isolation.level", only("read_committed", "aborted records would count")),
          entry("enable.auto.commit", only("false", "offsets would run ahead of the checkpoints")),
          entry("allow.auto.create.topics", only("false", "a misspelt topic would go unnoticed")),
          entry(
              "transaction.two.phase.commit.enable",
              only("false", "the job's transactions must be able to time out")),
          entry("enable.idempotence", only("true", REORDER)),
          entry("acks", new Rule("all|-1", "all", "a broker's failure could lose records")),
          entry("retries", new Rule("[1-9]\\d*", "1 or more", REORDER)),
          entry("max.in.flight.requests.per.connection", new Rule("[1-5]", "1 to 5", REORDER)));

  private static final Map<String, ConfigDef.ConfigKey> KNOWN = known();

  /** The values that a property may have, as a pattern and in words, and why no others. */
  private record Rule(String pattern, String allowed, String reason) {}

  private KafkaRules() {}

  /** Reads KEY=VALUE. */
  public static Map.Entry<String, String> split(String property) {
    int equals = property.indexOf('=');
    if (equals < 1) {
      throw new IllegalArgumentException(
          "--kafka takes KEY=VALUE, such as compression.type=zstd; give both");
    }
    return Map.entry(property.substring(0, equals).strip(), property.substring(equals + 1).strip());
  }

  /** Returns what is wrong with a property, and the cure. It never quotes a secret. */
  public static Optional<String> fault(String key, String value) {
    Rule rule = RULES.get(key);
    if (rule != null && !value.matches("(?i)" + rule.pattern())) {
      return Optional.of(
          rule.allowed().isEmpty()
              ? key + " cannot be set, as " + rule.reason() + "; remove it"
              : key + " must be " + rule.allowed() + ", or " + rule.reason() + "; remove it");
    }
    ConfigDef.ConfigKey known = KNOWN.get(key);
    if (known == null && value.isEmpty()) {
      // Kafka would log it as an unused key, and it may be the stray end of a password.
      return Optional.of(
          "an unknown property has no value; remove it, or end the line before it with \\");
    }
    if (known == null || REFERENCE.matcher(value).find()) {
      return Optional.empty();
    }
    return key.equals(SaslConfigs.SASL_JAAS_CONFIG) ? jaasFault(value) : valueFault(known, value);
  }

  /** Whether the value spells out a secret, as opposed to referring to one or holding none. */
  public static boolean revealsSecret(String key, String value) {
    String literal = REFERENCE.matcher(value).replaceAll("");
    if (key.endsWith(SaslConfigs.SASL_JAAS_CONFIG)) {
      return JAAS_SECRET.matcher(literal).find();
    }
    ConfigDef.ConfigKey known = KNOWN.get(key);
    boolean secret =
        known == null ? SECRET_KEY.matcher(key).find() : known.type == ConfigDef.Type.PASSWORD;
    return secret && !literal.isBlank();
  }

  /** Kafka's own message quotes the word at fault, which can be part of the password. */
  private static Optional<String> jaasFault(String value) {
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(value)));
      return Optional.empty();
    } catch (IllegalArgumentException | KafkaException e) {
      return Optional.of(
          "sasl.jaas.config is not an entry that Kafka takes; write it on one line, as"
              + " MODULE required username=\"NAME\" password=\"PASSWORD\"; with the semicolon");
    }
  }

  private static Optional<String> valueFault(ConfigDef.ConfigKey known, String value) {
    // A class may be on the task managers alone.
    if (known.type == ConfigDef.Type.CLASS || known.type == ConfigDef.Type.PASSWORD) {
      return Optional.empty();
    }
    try {
      Object parsed = ConfigDef.parseType(known.name, value, known.type);
      if (known.validator != null) {
        known.validator.ensureValid(known.name, parsed);
      }
      return Optional.empty();
    } catch (ConfigException e) {
      return Optional.of(Text.escape(String.valueOf(e.getMessage())));
    }
  }

  private static Rule never(String reason) {
    return new Rule("(?!)", "", reason);
  }

  private static Rule only(String value, String reason) {
    return new Rule(value, value, reason);
  }

  private static Map<String, ConfigDef.ConfigKey> known() {
    Map<String, ConfigDef.ConfigKey> keys = new HashMap<>();
    for (ConfigDef client : List.of(ConsumerConfig.configDef(), ProducerConfig.configDef())) {
      keys.putAll(client.configKeys());
    }
    return keys;
  }
}
