package dev.shortlist.job;

import dev.shortlist.codec.Text;
import dev.shortlist.common.kafka.KafkaRules;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.provider.DirectoryConfigProvider;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;

/**
 * The user's properties for Kafka's clients, none of which breaks a guarantee.
 *
 * <p>References such as {@code ${env:NAME}} stay as they are, and each client resolves them where
 * it runs. So a secret held by reference is not in the job graph, which Flink stores.
 */
public final class KafkaProperties {
  public static final KafkaProperties NONE = new KafkaProperties(Map.of());

  private static final String PROVIDERS = AbstractConfig.CONFIG_PROVIDERS_CONFIG;
  private static final Map<String, Class<?>> STOCK_PROVIDERS =
      Map.of(
          "env", EnvVarConfigProvider.class,
          "file", FileConfigProvider.class,
          "dir", DirectoryConfigProvider.class);

  private final Map<String, String> given;

  private KafkaProperties(Map<String, String> given) {
    this.given = new TreeMap<>(given);
  }

  /** Checks the entries, and blames a fault on the place that they come from. */
  static KafkaProperties of(String place, Map<String, String> entries) {
    entries.forEach((key, value) -> check(place, key, value));
    return new KafkaProperties(entries);
  }

  /** Returns these and the others, which win. */
  KafkaProperties with(KafkaProperties others) {
    Map<String, String> both = new TreeMap<>(given);
    both.putAll(others.given);
    return new KafkaProperties(both);
  }

  /** Returns a fresh copy, which declares each of Kafka's own providers that a value refers to. */
  public Map<String, String> toMap() {
    Map<String, String> all = new TreeMap<>(given);
    Set<String> providers =
        new LinkedHashSet<>(Arrays.asList(all.getOrDefault(PROVIDERS, "").split("\\s*,\\s*")));
    providers.remove("");
    for (String value : given.values()) {
      Matcher reference = KafkaRules.REFERENCE.matcher(value);
      while (reference.find()) {
        String name = reference.group(1);
        Class<?> stock = STOCK_PROVIDERS.get(name);
        if (stock != null) {
          providers.add(name);
          all.putIfAbsent(PROVIDERS + "." + name + ".class", stock.getName());
        }
      }
    }
    if (!providers.isEmpty()) {
      all.put(PROVIDERS, String.join(",", providers));
    }
    return all;
  }

  /**
   * Checks that every reference resolves in this process. Kafka would pass one that does not to the
   * broker as it stands, where it looks like a wrong password.
   *
   * @throws IllegalArgumentException naming the property and the cure
   */
  public void checkReferences() {
    Map<String, Object> resolved;
    try {
      resolved = new AbstractConfig(new ConfigDef(), toMap(), false).originals();
    } catch (KafkaException e) {
      throw new IllegalArgumentException(
          "a Kafka property's reference cannot be read (" + e.getMessage() + "); correct it", e);
    }
    given.forEach(
        (key, written) -> {
          String value = String.valueOf(resolved.get(key));
          Matcher reference = KafkaRules.REFERENCE.matcher(written);
          while (reference.find()) {
            if (value.contains(reference.group()) && isDeclared(reference.group(1))) {
              throw new IllegalArgumentException(
                  Text.escape("the Kafka property " + key + " refers to " + reference.group())
                      + ", which is not set here; set it, or correct the reference");
            }
          }
          check("with its references resolved", key, value);
        });
  }

  /** Returns the cause and the cure, if a client failed because the two sides did not trust. */
  public static Optional<String> refusedLogin(Throwable failure) {
    if (!(failure instanceof AuthenticationException)) {
      return Optional.empty();
    }
    String cure =
        failure instanceof SslAuthenticationException
            ? "security.protocol and the ssl properties"
            : "sasl.mechanism, and the user and password in sasl.jaas.config";
    return Optional.of(failure.getMessage() + "; check " + cure);
  }

  /** What merely looks like a reference may be part of a password. */
  private boolean isDeclared(String provider) {
    return toMap().containsKey(PROVIDERS + "." + provider + ".class");
  }

  private static void check(String place, String key, String value) {
    Optional<String> fault = KafkaRules.fault(key, value);
    if (fault.isPresent()) {
      throw new IllegalArgumentException(place + ": " + fault.get());
    }
  }

  /** Names the keys alone. */
  @Override
  public String toString() {
    return "KafkaProperties" + given.keySet();
  }
}
