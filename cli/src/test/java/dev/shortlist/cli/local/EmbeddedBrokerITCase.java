package dev.shortlist.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import dev.shortlist.server.kafka.TopicWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.metrics.JmxReporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerITCase {
  @Test
  @Timeout(120)
  void takesSettingsAndKeepsRecordsAndReadersOverARestart(@TempDir Path folder) throws Exception {
    try (var broker = EmbeddedBroker.start(folder, 0, Map.of("message.max.bytes", "1000"))) {
      broker.createTopics(1, "topic");
      var brokers = new Brokers(broker.bootstrapServers());
      try (var writer = TopicWriter.open(brokers, "topic")) {
        writer.send("shop", new byte[] {7}, "events:1");
        writer.flush();
        writer.send("shop", new byte[2_000], "events:2");
        assertThatThrownBy(writer::flush).hasMessageContainingAll("events:2", "max.message.bytes");
      }

      try (var reader = TopicReader.open(brokers, "topic")) {
        assertThat(next(reader)).containsExactly(7);
        broker.close();
        while (reader.isConnected()) {
          assertThat(reader.poll()).isEmpty();
        }

        broker.restart();

        try (var writer = TopicWriter.open(brokers, "topic");
            var fresh = TopicReader.open(brokers, "topic")) {
          assertThat(next(fresh)).containsExactly(7);
          writer.send("shop", new byte[] {8}, "events:3");
          assertThat(next(reader)).containsExactly(8);
        }
      }
    }
  }

  @Test
  @Timeout(120)
  void holdsItsPortsFromTheMomentThatItNamesThem(@TempDir Path folder) {
    var settings = Map.of("metric.reporters", PortProbe.class.getName());
    EmbeddedBroker.start(folder, 0, settings).close();

    assertThat(PortProbe.WAS_FREE).hasSize(2).doesNotContainValue(true);
  }

  /** Kafka configures its reporters as it starts, which is when another program could get in. */
  public static final class PortProbe extends JmxReporter {
    static final Map<Integer, Boolean> WAS_FREE = new ConcurrentHashMap<>();

    @Override
    public void configure(Map<String, ?> settings) {
      for (String listener : settings.get("listeners").toString().split(",", -1)) {
        WAS_FREE.computeIfAbsent(URI.create(listener).getPort(), PortProbe::isFree);
      }
    }

    private static boolean isFree(int port) {
      try {
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
        return true;
      } catch (IOException e) {
        return false;
      }
    }
  }

  private static byte[] next(TopicReader reader) {
    while (true) {
      var records = reader.poll();
      if (!records.isEmpty()) {
        return records.iterator().next().value();
      }
    }
  }
}
