package dev.shortlist.codec;

import dev.shortlist.schema.Decision;
import org.jspecify.annotations.Nullable;

/** Reads and writes decisions. Use one per thread. */
public final class DecisionCodec {
  private final ConfluentFraming framing;
  private final RecordDecoder decoder;
  private final AvroWriter avro = new AvroWriter();

  /** Also tells Avro to trust the generated classes, so that no system property is needed. */
  public DecisionCodec() {
    this(null);
  }

  /** With a registry, also reads Confluent's framing. What the registry throws is passed on. */
  public DecisionCodec(@Nullable SchemaRegistry registry) {
    framing = new ConfluentFraming(registry, SchemaVersions.DECISION, System::nanoTime);
    decoder =
        new RecordDecoder(SchemaVersions.DECISION, framing, Integer.MAX_VALUE, Integer.MAX_VALUE);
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
   * Reads JSON, single-object Avro of any released schema, or Confluent's framing. Fields that a
   * later release has appended are skipped.
   *
   * @throws InvalidRecordException if the bytes are not a decision; they cause no other exception
   */
  public Decision decode(byte @Nullable [] value) {
    return (Decision) decoder.decode(value);
  }

  /**
   * Writes a decision in the oldest schema version that holds it. JSON is one line that has every
   * field of that version, and maps in iteration order.
   *
   * @throws InvalidRecordException if a required field is null
   */
  public byte[] encode(Decision decision, Format format) {
    SchemaVersions.Version version = SchemaVersions.DECISION.oldestThatHolds(decision);
    return switch (format) {
      case AVRO -> avro.write(version.header, decision, version.shape);
      case CONFLUENT -> framing.write(avro, decision, version);
      case JSON -> JsonWriter.write(decision, version.shape, /* omitDefaults= */ false);
    };
  }
}
