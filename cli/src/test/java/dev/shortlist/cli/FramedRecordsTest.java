package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.cli.testing.MockRegistry;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.job.RegistryOptions;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.job.internal.kafka.RoutedEventReader;
import dev.shortlist.registry.RegistryClient;
import dev.shortlist.registry.RegistryException;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.internal.ReleasedSchemas;
import dev.shortlist.server.kafka.KeyFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.io.EncoderFactory;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/**
 * One topic's records against registries that differ. The job rejects a record at an {@link
 * InvalidRecordException}, and waits at a {@link RegistryException}.
 */
class FramedRecordsTest {
  private static final String TENANT_ONLY =
      "{\"type\":\"record\",\"name\":\"my-db.Value\",\"fields\":[{\"name\":\"tenant\",\"type\":\"string\"}]}";
  private static final String ID_ONLY = TENANT_ONLY.replace("tenant", "id");
  private static final byte[] SHOP = {8, 's', 'h', 'o', 'p'};

  private MockRegistry registry;
  private RegistryClient client;
  private EventCodec codec;

  @BeforeEach
  void start() throws IOException {
    registry = new MockRegistry();
    client = new RegistryClient(registry.url(), null);
    codec = new EventCodec(client, "in");
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @ParameterizedTest
  @CsvSource({"404,40403", "404,40401", "403,403", "403,40301", "404,404", "400,400"})
  void junkIsRejectedHoweverTheRegistrySaysThatAnIdIsMissing(int status, int code) {
    registry.answerMissingIds(status, code);
    assertRejected(framed(7, SHOP));

    int id = registry.add("in-value", "AVRO", TENANT_ONLY);
    assertRejected(framed(8, SHOP));
    assertRejected(join(guid(8), SHOP));
    assertThat(codec.tenantOf(framed(id, SHOP))).isEqualTo("shop");
  }

  @Test
  void credentialsThatMayNotReadTheSubjectRejectNothing() {
    int id = registry.add("in-value", "AVRO", TENANT_ONLY);
    registry.add("out-value", "AVRO", ID_ONLY);
    registry.allowReading("out-value"::equals);
    assertAwaited(framed(id, SHOP));

    registry.allowReading("in-value"::equals);
    assertThat(codec.tenantOf(framed(id, SHOP))).isEqualTo("shop");
    assertRejected(framed(7, SHOP));

    int next = registry.add("in-value", "AVRO", ID_ONLY.replace("Value", "Next"));
    registry.allowReading(subject -> false);
    assertAwaited(framed(next, SHOP));
  }

  @Test
  void aSchemaThatWasReadShowsTheRightsWhereSubjectsAreNamedOtherwise() {
    int id = registry.add("by-record-name", "AVRO", TENANT_ONLY);
    registry.allowReading("by-record-name"::equals);
    assertThat(codec.tenantOf(framed(id, SHOP))).isEqualTo("shop");
    assertRejected(framed(7, SHOP));
  }

  @Test
  void aServerErrorCountsOnlyIfThatOneIdAlwaysHasIt() {
    int id = registry.add("in-value", "AVRO", TENANT_ONLY);
    int latest = registry.add("in-value", "AVRO", ID_ONLY);
    registry.breakPaths(path -> path.endsWith("/7"));
    assertRejected(framed(7, SHOP));

    // The store is down, and a cache still has the newest schema.
    registry.breakPaths(path -> path.startsWith("/schemas") && !path.endsWith("/" + latest));
    assertAwaited(framed(id, SHOP));

    // One of two servers is broken, and they take turns.
    var turn = new AtomicInteger();
    registry.breakPaths(path -> turn.getAndIncrement() % 2 == 0);
    for (int i = 0; i < 50; i++) {
      turn.set(0);
      assertAwaited(framed(id, SHOP));
    }
  }

  @Test
  void aFloodOfJunkIdsCostsFewRequestsAndNoGoodEvent() {
    int foreign = registry.add("in-value", "AVRO", TENANT_ONLY);
    int unlisted =
        registry.add(
            "by-record-name",
            "AVRO",
            TENANT_ONLY.replace("tenant", "tenant\",\"type\":\"string\"},{\"name\":\"note"));
    var producer = new EventCodec(client);
    producer.register("elsewhere");
    Event event = producer.decode("{\"tenant\":\"t\",\"remove\":{}}".getBytes(UTF_8));
    registry.allowReading(subject -> true);

    var random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      byte[] body = new byte[random.nextInt(40)];
      random.nextBytes(body);
      assertRejected(i % 2 == 0 ? framed(i, body) : join(guid(i), body));
    }

    assertThat(registry.requests()).isLessThan(250);
    assertThat(codec.decode(producer.encode(event, Format.CONFLUENT))).isEqualTo(event);
    assertThat(codec.decode(framed(foreign, SHOP)).getTenant()).isEqualTo("shop");
    byte[] unforeseen = framed(unlisted, join(SHOP, SHOP));
    var unused = codec.tenantOf(unforeseen);
    assertThat(codec.decode(unforeseen).getTenant()).as("at the second sight").isEqualTo("shop");
  }

  @Test
  void anIdIsLookedUpInItsSubjectsContext() {
    int id = registry.add("other-value", "AVRO", ID_ONLY);
    registry.addInOtherContext("in-value", id, TENANT_ONLY);
    registry.addInOtherContext("in-key", id, "\"string\"");

    assertThat(codec.decode(framed(id, SHOP)).getTenant()).isEqualTo("shop");
    assertThat(codec.tenantOfKey(framed(id, SHOP))).isEqualTo("shop");
  }

  @Test
  void aFramedEventCanBeKeptInAFormThatNeedsNoRegistry() {
    byte[] single =
        codec.encode(codec.decode("{\"id\":\"e\",\"remove\":{}}".getBytes(UTF_8)), Format.AVRO);
    int released = registry.add("in-value", "AVRO", ReleasedSchemas.EVENT.get(0).toString());
    byte[] body = Arrays.copyOfRange(single, 10, single.length);
    // No event is given, so these bytes cannot come from encoding one.
    assertThat(codec.selfContained(framed(released, body), new Event())).isEqualTo(single);
    assertThat(codec.selfContained(join(guid(released), body), new Event())).isEqualTo(single);

    byte[] foreign = framed(registry.add("in-value", "AVRO", ID_ONLY), SHOP);
    byte[] kept = codec.selfContained(foreign, codec.decode(foreign));
    assertThat(new EventCodec().decode(kept).getId()).isEqualTo("shop");
  }

  @Test
  void theKeyOfJunkIsNotLookedUp() {
    registry.allowReading("in-value"::equals);
    assertThat(codec.tenantOf(framed(7, SHOP), framed(8, SHOP))).isNull();
    assertThat(codec.tenantOf(new byte[8], "{}".getBytes(UTF_8))).isNull();
  }

  @Test
  void aSchemaIdMayComeInAHeader() {
    byte[] named = guid(registry.add("in-value", "AVRO", TENANT_ONLY));
    byte[] unnamed = guid(registry.add("in-value", "AVRO", ID_ONLY));
    byte[] string = guid(registry.add("in-key", "AVRO", "\"string\""));

    RoutedEvent byValue = route(new byte[] {2, 'k'}, string, SHOP, named);
    assertThat(byValue.tenant()).isEqualTo("shop");
    assertThat(codec.decode(byValue.payload()).getTenant()).isEqualTo("shop");

    RoutedEvent byKey = route(new byte[] {2, 'k'}, string, SHOP, unnamed);
    assertThat(byKey.tenant()).isEqualTo("k");
    assertThat(codec.decode(byKey.payload()).getId()).isEqualTo("shop");
    assertThatThrownBy(() -> new EventCodec().decode(byKey.payload()))
        .hasMessageContaining("give --schema-registry");

    byte[] json = "{\"tenant\":\"plain\"}".getBytes(UTF_8);
    assertThat(route(SHOP, string, json, named).payload()).isEqualTo(json);
    assertThat(route(SHOP, string, SHOP, Arrays.copyOf(named, 9)).payload()).isEqualTo(SHOP);
  }

  @Test
  void aFramedKeyIsWhatAvroWritesForAString() throws IOException {
    String tenant = "店".repeat(50);
    byte[] key = KeyFormat.CONFLUENT.writer(client, "in").apply(tenant);

    var body = new ByteArrayOutputStream();
    EncoderFactory.get().directBinaryEncoder(body, null).writeString(tenant);
    assertThat(key)
        .isEqualTo(framed(registry.add("in-key", "AVRO", "\"string\""), body.toByteArray()));
    assertThat(codec.tenantOfKey(key)).isEqualTo(tenant);
  }

  private RoutedEvent route(byte[] key, byte[] keyHeader, byte[] value, byte[] valueHeader) {
    var record = new ConsumerRecord<>("in", 0, 0, key, value);
    record.headers().add("__key_schema_id", keyHeader).add("__value_schema_id", valueHeader);
    List<RoutedEvent> out = new ArrayList<>();
    new RoutedEventReader(
            CommandLine.populateCommand(new RegistryOptions(), "--schema-registry", registry.url()))
        .deserialize(record, new ListCollector<>(out));
    return out.get(0);
  }

  private void assertRejected(byte[] value) {
    assertThatThrownBy(() -> codec.decode(value))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("schema id");
  }

  private void assertAwaited(byte[] value) {
    assertThatThrownBy(() -> codec.decode(value)).isInstanceOf(RegistryException.class);
  }

  private static byte[] framed(int id, byte[] body) {
    return join(ByteBuffer.allocate(5).putInt(1, id).array(), body);
  }

  private static byte[] guid(int id) {
    UUID guid = MockRegistry.guidOf(id);
    return ByteBuffer.allocate(17)
        .put((byte) 1)
        .putLong(guid.getMostSignificantBits())
        .putLong(guid.getLeastSignificantBits())
        .array();
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
