package dev.shortlist.server.kafka;

import static java.util.stream.Collectors.joining;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.job.KafkaProperties;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.ClientDnsLookup;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * A Kafka cluster as its clients see it.
 *
 * @param servers {@code HOST:PORT} pairs, separated by commas
 * @param properties the user's, for every client
 */
public record Brokers(String servers, KafkaProperties properties) {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int ANSWER_MILLIS = 10_000;
  private static final int TOPICS_SHOWN = 10;

  /** Brokers that need no properties. */
  public Brokers(String servers) {
    this(servers, KafkaProperties.NONE);
  }

  /** A fresh copy of the settings that every client gets. */
  Map<String, Object> clientSettings() {
    Map<String, Object> settings = new HashMap<>(properties.toMap());
    settings.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, servers);
    return settings;
  }

  /** Returns the topics that this user may see, or throws a {@link CommandException}. */
  public Set<String> topics() throws InterruptedException {
    properties.checkReferences();
    if (addresses().stream().noneMatch(Brokers::listens)) {
      throw new CommandException(
          "cannot reach a broker at "
              + servers
              + "; start 'shortlist local', or check --port or --bootstrap-servers");
    }
    return listTopics();
  }

  /** Fails soon where a producer or consumer would wait in silence. */
  void checkTopic(String topic) throws InterruptedException {
    Set<String> topics = topics();
    if (!topics.contains(topic)) {
      String known = topics.stream().sorted().limit(TOPICS_SHOWN).collect(joining(", "));
      throw new CommandException(
          "there is no topic %s at %s; create it, or correct its name. The broker has %s%s"
              .formatted(
                  Text.quote(topic),
                  servers,
                  topics.isEmpty() ? "no topics" : known,
                  topics.size() > TOPICS_SHOWN ? " and more" : ""));
    }
  }

  private List<InetSocketAddress> addresses() {
    try {
      return ClientUtils.parseAndValidateAddresses(
          List.of(servers.strip().split("\\s*,\\s*")), ClientDnsLookup.USE_ALL_DNS_IPS);
    } catch (KafkaException e) {
      throw new CommandException(
          Text.quote(servers)
              + " is not a broker's address; give HOST:PORT, with a host that resolves",
          e);
    }
  }

  private static boolean listens(InetSocketAddress address) {
    try (var socket = new Socket()) {
      socket.connect(address, CONNECT_MILLIS);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private Set<String> listTopics() throws InterruptedException {
    Map<String, Object> settings = clientSettings();
    settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    try (Admin admin = Admin.create(settings)) {
      return admin.listTopics().names().get();
    } catch (KafkaException e) {
      throw new CommandException(
          "the Kafka properties do not work: " + ErrorLine.of(e) + "; correct them", e);
    } catch (ExecutionException e) {
      Optional<String> refusal =
          Optional.ofNullable(e.getCause()).flatMap(KafkaProperties::refusedLogin);
      if (refusal.isPresent()) {
        throw new CommandException(servers + ": " + refusal.get(), e);
      }
      String problem =
          e.getCause() instanceof TimeoutException
              ? "no Kafka broker answered within " + ANSWER_MILLIS / 1_000 + " s"
              : ErrorLine.of(e);
      throw new CommandException(
          servers
              + ": "
              + problem
              + "; check the port, the broker's advertised.listeners, and security.protocol",
          e);
    }
  }
}
