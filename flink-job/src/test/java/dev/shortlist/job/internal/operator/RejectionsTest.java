package dev.shortlist.job.internal.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.job.internal.kafka.OutputRecordWriter;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RejectionsTest {
  private final ObjectMapper json = new ObjectMapper();

  @Test
  void namesTheEventAndItsFault() throws IOException {
    OutputRecord rejected =
        Rejections.encode(
            "in", new RoutedEvent("shop", 2, 9, "{é".getBytes(UTF_8)), "reward", "is odd");
    assertThat(rejected.key()).isEqualTo("shop".getBytes(UTF_8));
    assertThat(json.readTree(rejected.value()))
        .isEqualTo(
            json.readTree(
                """
                {"reason":"is odd","field":"reward","tenant":"shop","topic":"in","partition":2,"offset":9,
                 "payload":"{é","payloadEncoding":"text","payloadBytes":3,"payloadCut":false}"""));
  }

  @Test
  void keepsBinaryPayloadsExactly() throws IOException {
    byte[] payload = {(byte) 0xC3, 1, 0, -1};
    JsonNode rejected =
        json.readTree(
            Rejections.encode("in", new RoutedEvent("", 0, 0, payload), "", "bad").value());
    assertThat(rejected.get("payloadEncoding").asText()).isEqualTo("base64");
    assertThat(Base64.getDecoder().decode(rejected.get("payload").asText())).isEqualTo(payload);
    assertThat(rejected.get("tenant").isNull()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {'a', 1, '"', '店', 0x1F600})
  void fitsTheSinkWhateverTheEventHolds(int character) throws IOException {
    String huge = "x" + Character.toString(character).repeat(1_100_000);
    byte[] payload = huge.getBytes(UTF_8);
    OutputRecord output =
        Rejections.encode("t".repeat(249), new RoutedEvent(huge, 0, 0, payload), huge, huge);

    assertThat(output.key().length + output.value().length)
        .isLessThanOrEqualTo(Rejections.MAX_BYTES);
    JsonNode rejected = json.readTree(output.value());
    String kept = rejected.get("payload").asText();
    assertThat(kept.length()).isGreaterThan(4_000);
    assertThat(huge.startsWith(kept)).isTrue();
    assertThat(rejected.get("payloadCut").asBoolean()).isTrue();
    assertThat(rejected.get("payloadBytes").asInt()).isEqualTo(payload.length);
  }

  @Test
  void goesToKafkaWithoutAnEmptyKeyOrTheEventsTimestamp() throws IOException {
    OutputRecord output =
        Rejections.encode("in", new RoutedEvent("", 0, 0, new byte[0]), "", "is empty");
    ProducerRecord<byte[], byte[]> sent =
        new OutputRecordWriter("out", Map.of()).serialize(output, null, Long.MAX_VALUE);
    assertThat(sent.key()).isNull();
    assertThat(sent.timestamp()).isNull();
  }
}
