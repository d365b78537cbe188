package dev.shortlist.codec;

import dev.shortlist.codec.SchemaVersions.Version;
import dev.shortlist.codec.WriterSchemas.Writer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Confluent's prefix: a 0 and a big-endian schema id, or a 1 and the schema's GUID. */
final class ConfluentFraming {
  static final int HEADER_BYTES = 5;
  private static final int GUID_HEADER_BYTES = 17;

  private final @Nullable SchemaRegistry registry;
  private final @Nullable WriterSchemas writers;
  private final SchemaVersions versions;
  private @Nullable Subject subject;

  ConfluentFraming(
      @Nullable SchemaRegistry registry, SchemaVersions versions, LongSupplier nanoTime) {
    this(registry, null, versions, nanoTime);
  }

  /** {@code readSubject} is that of the records to read, if it is known. */
  ConfluentFraming(
      @Nullable SchemaRegistry registry,
      @Nullable String readSubject,
      SchemaVersions versions,
      LongSupplier nanoTime) {
    this.registry = registry;
    this.versions = versions;
    writers =
        registry == null ? null : new WriterSchemas(registry, readSubject, versions, nanoTime);
  }

  static boolean isMarked(byte[] bytes) {
    return bytes.length > 0
        && (bytes[0] == 0 || (bytes[0] == 1 && bytes.length >= GUID_HEADER_BYTES));
  }

  /** Where the record starts in marked bytes. */
  static int start(byte[] bytes) {
    return bytes[0] == 0 ? HEADER_BYTES : GUID_HEADER_BYTES;
  }

  boolean lacksSchemaOf(byte[] value) {
    return isMarked(value)
        && (writers == null || value.length < HEADER_BYTES || writers.cached(idOf(value)) == null);
  }

  /** The shape that a framed record was written in. */
  Shape shapeOf(byte[] value) {
    if (writers == null) {
      throw invalid(
          value[0] == 0
              ? "starts with a zero byte (NUL), as Confluent's framing does; give --schema-registry URL to read that, or send plain JSON or Avro's single-object encoding"
              : "names its schema by a GUID, as Confluent's serializers can; give --schema-registry URL to read that");
    }
    if (value.length < HEADER_BYTES) {
      throw invalid("is cut short inside its 5-byte Confluent header");
    }
    Object id = idOf(value);
    Writer writer = writers.cached(id);
    if (writer == null) {
      writer = writers.find(id, candidate -> reads(candidate.shape(), value));
    }
    if (writer.shape() == null) {
      throw invalid("has the schema id " + id + ", which " + writer.fault());
    }
    return writer.shape();
  }

  /**
   * The same record in Avro's single-object encoding, or null unless its schema is a released one.
   */
  byte @Nullable [] asSingleObject(byte[] value) {
    Shape shape = shapeOf(value);
    for (Version version : versions.all()) {
      if (version.shape.equals(shape)) {
        int length = value.length - start(value);
        byte[] single = Arrays.copyOf(version.header, version.header.length + length);
        System.arraycopy(value, start(value), single, version.header.length, length);
        return single;
      }
    }
    return null;
  }

  /**
   * The text of a framed Avro string, or null if the bytes are anything else. The registry is asked
   * only if they look like one, and {@code matters} agrees.
   */
  @Nullable String stringOf(byte[] bytes, BooleanSupplier matters) {
    if (writers == null || bytes.length < HEADER_BYTES) {
      return null;
    }
    String text;
    try {
      text = new AvroReader(bytes, start(bytes), versions, 0).readString();
    } catch (InvalidRecordException e) {
      return null;
    }
    Writer writer = writers.cached(idOf(bytes));
    if (writer == null && text != null && matters.getAsBoolean()) {
      writer = writers.find(idOf(bytes), Writer::isString);
    }
    return writer != null && writer.isString() ? text : null;
  }

  /** Gets an id for the oldest version, which most records take. A later one waits for its use. */
  void register(String topic) {
    if (registry == null) {
      throw new IllegalStateException("this codec has no schema registry; construct it with one");
    }
    Subject next = new Subject(registry, topic + "-value", versions.all());
    next.formFor(versions.oldest);
    subject = next;
  }

  /** Frames a record that needs this version or a later one. */
  byte[] write(AvroWriter avro, IndexedRecord record, Version needed) {
    if (subject == null) {
      throw new IllegalStateException("Confluent's framing needs an id; call register(topic)");
    }
    Subject.Form form = subject.formFor(needed);
    return avro.write(form.header(), record, form.shape());
  }

  /** Whether the shape reads the whole record, and finds more than a run of zeros would give. */
  private boolean reads(@Nullable Shape shape, byte[] value) {
    try {
      return shape != null
          && !new AvroReader(value, start(value), versions, EventCodec.MAX_EVENT_ENTRIES)
              .read(shape)
              .equals(shape.newRecord());
    } catch (InvalidRecordException e) {
      return false;
    }
  }

  private static Object idOf(byte[] bytes) {
    ByteBuffer prefix = ByteBuffer.wrap(bytes);
    return bytes[0] == 0
        ? Integer.valueOf(prefix.getInt(1))
        : new UUID(prefix.getLong(1), prefix.getLong(9));
  }

  private InvalidRecordException invalid(String reason) {
    return new InvalidRecordException("", "the " + versions.noun + " " + reason);
  }
}
