package dev.shortlist.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import dev.shortlist.server.kafka.TopicWriter;
import java.nio.file.Path;
import java.util.Map;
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

  private static byte[] next(TopicReader reader) {
    while (true) {
      var records = reader.poll();
      if (!records.isEmpty()) {
        return records.iterator().next().value();
      }
    }
  }
}
