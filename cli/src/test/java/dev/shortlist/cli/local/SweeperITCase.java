package dev.shortlist.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.testing.EventProducer;
import dev.shortlist.job.JobOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweeperITCase {
  private static final long DAY = Duration.ofDays(1).toMillis();

  @Test
  void deletesWhatIsOldButNoEventThatTheJobHasYetToRead(@TempDir Path folder) throws Exception {
    var job = new JobOptions();
    var topics = List.of(job.eventsTopic(), job.decisionsTopic(), job.rejectedTopic());
    var warnings = new ArrayList<String>();
    try (var broker = EmbeddedBroker.start(folder, 0, Map.of("log.retention.ms", "-1"));
        var sweeper = new Sweeper(broker, job, Duration.ofDays(30));
        var feed = new EventProducer(broker.bootstrapServers(), "unused", Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
      broker.createTopics(1, topics.toArray(String[]::new));
      // Each topic gets one record on each of the days 1 to 5.
      for (String topic : topics) {
        for (int day = 1; day <= 5; day++) {
          feed.producer().send(new ProducerRecord<>(topic, 0, day * DAY, "t", new byte[1])).get();
        }
      }

      sweeper.sweepIfDue(32 * DAY, warnings::add);
      assertThat(firstOffsets(admin, topics)).as("none was read").containsExactly(0L, 1L, 1L);

      commit(admin, job, 2);
      sweeper.sweepIfDue(34 * DAY, warnings::add);
      assertThat(firstOffsets(admin, topics)).as("two were read").containsExactly(2L, 3L, 3L);

      commit(admin, job, 5);
      sweeper.sweepIfDue(35 * DAY, warnings::add);
      assertThat(firstOffsets(admin, topics)).as("all were read").containsExactly(4L, 4L, 4L);

      sweeper.sweepIfDue(36 * DAY, warnings::add);
      assertThat(firstOffsets(admin, topics)).as("all are old").containsExactly(5L, 5L, 5L);
    }
    assertThat(warnings)
        .containsExactly(
            "shortlist.events-0 keeps events past --retention until the job has read them");
  }

  private static void commit(Admin admin, JobOptions job, long offset) throws Exception {
    var read = Map.of(new TopicPartition(job.eventsTopic(), 0), new OffsetAndMetadata(offset));
    admin.alterConsumerGroupOffsets(job.name(), read).all().get();
  }

  private static List<Long> firstOffsets(Admin admin, List<String> topics) throws Exception {
    var first = EmbeddedBroker.offsets(admin, topics, OffsetSpec.earliest());
    return topics.stream().map(topic -> first.get(new TopicPartition(topic, 0)).offset()).toList();
  }
}
