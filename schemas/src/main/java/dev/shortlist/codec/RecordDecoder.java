package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.internal.ReleasedSchemas;
import java.util.Locale;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Tells a record's format by its first bytes, and hands it to that format's reader. */
final class RecordDecoder {
  private final SchemaVersions versions;
  private final ConfluentFraming framing;
  private final int maxBytes;
  private final int maxEntries;

  RecordDecoder(SchemaVersions versions, ConfluentFraming framing, int maxBytes, int maxEntries) {
    this.framing = framing;
    this.versions = versions;
    this.maxBytes = maxBytes;
    this.maxEntries = maxEntries;
  }

  IndexedRecord decode(byte @Nullable [] value) {
    return decode(value, false);
  }

  IndexedRecord decode(byte @Nullable [] value, boolean inPlace) {
    if (value == null) {
      throw invalid("is null (a Kafka tombstone); send JSON or Avro as the record's value");
    }
    if (value.length > maxBytes) {
      throw invalid(
          String.format(Locale.ROOT, "is over the limit of %,d bytes; split it", maxBytes));
    }
    if (isAvro(value)) {
      IndexedRecord later = versions.skipsUnknown ? laterDecision(value) : null;
      return later != null ? later : avro(value).inPlace(inPlace).read(writerShape(value));
    }
    int start = textStart(value);
    if (start == value.length) {
      throw invalid("is empty; send JSON or Avro as the record's value");
    }
    if (value[start] != '{' && value[start] != '[') {
      throw invalid(describeForeign(value));
    }
    return new JsonDocument(value, value.length, versions).read(versions.newest.shape, maxEntries);
  }

  /** The record's tenant, or null if it has none or cannot be read that far. */
  @Nullable String tenantOf(byte[] value) {
    try {
      return (String)
          (isAvro(value)
              ? avro(value).peek(writerShape(value), "tenant")
              : new JsonDocument(value, Math.min(value.length, maxBytes), versions).peek("tenant"));
    } catch (InvalidRecordException e) {
      return null;
    }
  }

  /**
   * A single-object decision of a later release, or null if the bytes are anything else.
   *
   * <p>A decision grows only at its end, so a later one starts as the newest known one does. Its
   * fingerprint says nothing, so the bytes must show it: they hold every known field and then more,
   * with a tenant and a sequence as every decision has.
   */
  private @Nullable Decision laterDecision(byte[] value) {
    if (!AvroReader.isMarked(value)
        || value.length < AvroReader.HEADER_BYTES
        || ReleasedSchemas.find(fingerprintOf(value)) != null) {
      return null;
    }
    return avro(value).readStart(versions.newest.shape) instanceof Decision decision
            && !decision.getTenant().isEmpty()
            && decision.getSequence() >= 1
        ? decision
        : null;
  }

  private static long fingerprintOf(byte[] value) {
    return (long) AvroReader.LONGS.get(value, 2);
  }

  private static boolean isAvro(byte[] value) {
    return AvroReader.isMarked(value) || ConfluentFraming.isMarked(value);
  }

  private AvroReader avro(byte[] value) {
    int start =
        AvroReader.isMarked(value) ? AvroReader.HEADER_BYTES : ConfluentFraming.start(value);
    return new AvroReader(value, start, versions, maxEntries);
  }

  private Shape writerShape(byte[] value) {
    if (ConfluentFraming.isMarked(value)) {
      return framing.shapeOf(value);
    }
    if (value.length < AvroReader.HEADER_BYTES) {
      throw invalid("is cut short inside its 10-byte Avro header");
    }
    long fingerprint = fingerprintOf(value);
    Shape shape = versions.find(fingerprint);
    if (shape == null) {
      throw new InvalidRecordException(
          "",
          String.format(
              "the Avro schema fingerprint %016x is unknown; write with this release's %s.avsc (%016x), or upgrade the reader",
              fingerprint, versions.noun, versions.newest.fingerprint));
    }
    return shape;
  }

  /** The first byte after a byte-order mark and white space. */
  static int textStart(byte[] value) {
    int at = startsWith(value, 0xEF, 0xBB, 0xBF) ? 3 : 0;
    while (at < value.length && " \t\r\n".indexOf(value[at]) >= 0) {
      at++;
    }
    return at;
  }

  private static String describeForeign(byte[] value) {
    if (startsWith(value, 0xFF, 0xFE) || startsWith(value, 0xFE, 0xFF)) {
      return "is UTF-16; send it as UTF-8";
    }
    if (startsWith(value, 'O', 'b', 'j', 1)) {
      return "is an Avro container file; send each record in Avro's single-object encoding";
    }
    if (startsWith(value, 0x1F, 0x8B)) {
      return "is gzip; send it plain, and set the producer's compression.type";
    }
    return "must be a JSON object or single-object Avro, but starts with "
        + Text.quote(new String(value, 0, Math.min(value.length, 24), UTF_8));
  }

  private static boolean startsWith(byte[] value, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == value.length || value[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private InvalidRecordException invalid(String reason) {
    return new InvalidRecordException("", "the " + versions.noun + " " + reason);
  }
}
