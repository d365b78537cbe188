package dev.shortlist.codec;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.internal.ReleasedSchemas;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.Nullable;

/** Every released schema of one record, resolved against its generated class. */
final class SchemaVersions {
  static {
    // The codecs do not need this, but a user's Event.newBuilder() and fromByteBuffer() do.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(Event.class.getPackageName())));
  }

  static final SchemaVersions EVENT =
      new SchemaVersions(Event.getClassSchema(), ReleasedSchemas.EVENT);
  static final SchemaVersions DECISION =
      new SchemaVersions(Decision.getClassSchema(), ReleasedSchemas.DECISION);

  /** One released schema. */
  static final class Version {
    /**
     * As its .avsc file has it. The generated class's has notes for Java, which make it another
     * schema to a registry.
     */
    final Schema published;

    final long fingerprint;
    final Shape shape;

    /** What a single-object record starts with. */
    final byte[] header;

    private Version(Schema published, Schema generated) {
      this.published = published;
      fingerprint = SchemaNormalization.parsingFingerprint64(published);
      shape = Shape.resolve(published, generated);
      header =
          ByteBuffer.allocate(AvroReader.HEADER_BYTES)
              .putShort(AvroReader.MARKER)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putLong(fingerprint)
              .array();
    }
  }

  /** "event" or "decision". */
  final String noun;

  /** A decision's unknown field is a later release's. An event's is more likely a mistake. */
  final boolean skipsUnknown;

  final Version oldest;
  final Version newest;

  private final Version[] versions;

  SchemaVersions(Schema generated, List<Schema> released) {
    noun = generated.getName().toLowerCase(Locale.ROOT);
    skipsUnknown = generated.equals(Decision.getClassSchema());
    versions = released.stream().map(each -> new Version(each, generated)).toArray(Version[]::new);
    oldest = versions[0];
    newest = versions[versions.length - 1];
  }

  List<Version> all() {
    return List.of(versions);
  }

  List<Shape> shapes() {
    return Arrays.stream(versions).map(version -> version.shape).toList();
  }

  @Nullable Shape find(long fingerprint) {
    for (Version version : versions) {
      if (version.fingerprint == fingerprint) {
        return version.shape;
      }
    }
    return null;
  }

  /** The version to write a record in, so that as many readers as possible know it. */
  Version oldestThatHolds(IndexedRecord record) {
    for (Version version : versions) {
      if (version.shape.holds(record)) {
        return version;
      }
    }
    throw new IllegalStateException("no released schema has all of the " + noun + "'s fields");
  }
}
