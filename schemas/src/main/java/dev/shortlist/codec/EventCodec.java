package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.schema.Event;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes events. It checks their form; whether their numbers and parts make sense is for
 * the tenant to say. Use one per thread.
 */
public final class EventCodec {
  /** The largest event, in any format. */
  public static final int MAX_EVENT_BYTES = 8 << 20;

  /** The most entries in all of one event's lists and maps together. A map's count four times. */
  public static final int MAX_EVENT_ENTRIES = 1 << 20;

  private final ConfluentFraming framing;
  private final ConfluentFraming keys;
  private final RecordDecoder decoder;
  private final AvroWriter avro = new AvroWriter();

  /** Also tells Avro to trust the generated classes, so that no system property is needed. */
  public EventCodec() {
    this(null);
  }

  /** With a registry, also reads Confluent's framing. What the registry throws is passed on. */
  public EventCodec(@Nullable SchemaRegistry registry) {
    this(registry, null);
  }

  /**
   * For the records of one topic. Its subjects, {@code <topic>-value} and {@code <topic>-key}, say
   * which schema context an id belongs to, and help to tell a junk id from a registry's fault.
   */
  public EventCodec(@Nullable SchemaRegistry registry, @Nullable String topic) {
    framing =
        new ConfluentFraming(
            registry,
            topic == null ? null : topic + "-value",
            SchemaVersions.EVENT,
            System::nanoTime);
    keys =
        new ConfluentFraming(
            registry,
            topic == null ? null : topic + "-key",
            SchemaVersions.EVENT,
            System::nanoTime);
    decoder = new RecordDecoder(SchemaVersions.EVENT, framing, MAX_EVENT_BYTES, MAX_EVENT_ENTRIES);
  }

  /**
   * Gets the id of schema version 1 under {@code <topic>-value}, as {@link Format#CONFLUENT} needs.
   * {@link #encode} gets a later version's when it first writes that version. Where the subject
   * lacks a version and has a later one, that one is written instead.
   */
  public void register(String topic) {
    framing.register(topic);
  }

  /**
   * Reads JSON, single-object Avro of any released schema, or Confluent's framing. Maps keep the
   * order of the input.
   *
   * @throws InvalidRecordException if the bytes are not an event; they cause no other exception
   */
  public Event decode(byte @Nullable [] value) {
    return decode(value, false);
  }

  /**
   * The same, and faster, where neither the bytes nor the event will be changed: it may go on
   * reading from them.
   */
  public Event decodeInPlace(byte @Nullable [] value) {
    return decode(value, true);
  }

  /**
   * Reads the body of {@code POST /v1/rank} as an event with no tenant. The body is blank, or a
   * JSON object with {@code id}, {@code context} and the fields of {@code rank} side by side.
   *
   * @throws InvalidRecordException if it is neither
   */
  public static Event decodeRank(byte[] json) {
    return FlatRank.read(json);
  }

  private Event decode(byte @Nullable [] value, boolean inPlace) {
    try {
      return (Event) decoder.decode(value, inPlace);
    } catch (InvalidRecordException e) {
      // A second look at a missing schema would count as a second record with that id.
      throw value == null || framing.lacksSchemaOf(value) ? e : e.withTenant(tenantOf(value));
    }
  }

  /**
   * Writes an event in the oldest schema version that holds it. JSON leaves out nulls and defaults.
   *
   * @throws InvalidRecordException if a required field is null
   */
  public byte[] encode(Event event, Format format) {
    SchemaVersions.Version version = SchemaVersions.EVENT.oldestThatHolds(event);
    return switch (format) {
      case AVRO -> avro.write(version.header, event, version.shape);
      case CONFLUENT -> framing.write(avro, event, version);
      case JSON -> JsonWriter.write(event, version.shape, /* omitDefaults= */ true);
    };
  }

  /** Returns bytes from which {@link #decode} gives the same event without a registry. */
  public byte[] selfContained(byte[] value, Event decoded) {
    if (!ConfluentFraming.isMarked(value)) {
      return value;
    }
    byte[] single = framing.asSingleObject(value);
    return single != null ? single : encode(decoded, Format.AVRO);
  }

  /**
   * The tenant, read without building the event: the one that {@link #decode} gives whenever that
   * succeeds. Null if there is none or it cannot be read. Only a registry can make it throw.
   */
  public @Nullable String tenantOf(byte[] value) {
    return decoder.tenantOf(value);
  }

  /**
   * The tenant of a Kafka record: the value's, or else the key's. The registry is not asked about
   * the key of a value that is no event.
   */
  public @Nullable String tenantOf(byte @Nullable [] key, byte[] value) {
    String named = tenantOf(value);
    return named != null ? named : tenantOfKey(key, () -> isEvent(value));
  }

  /**
   * The tenant that a Kafka key names: UTF-8 text, or an Avro string in Confluent's framing. Null
   * for any other key: decoded leniently, different keys would merge.
   */
  public @Nullable String tenantOfKey(byte @Nullable [] key) {
    return tenantOfKey(key, () -> true);
  }

  private @Nullable String tenantOfKey(byte @Nullable [] key, BooleanSupplier matters) {
    if (key == null) {
      return null;
    }
    if (ConfluentFraming.isMarked(key)) {
      return keys.stringOf(key, matters);
    }
    String text = new String(key, UTF_8);
    return Arrays.equals(text.getBytes(UTF_8), key) ? text : null;
  }

  private boolean isEvent(byte[] value) {
    try {
      decoder.decode(value);
      return true;
    } catch (InvalidRecordException e) {
      return false;
    }
  }
}
