package dev.shortlist.codec;

import dev.shortlist.codec.SchemaVersions.Version;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the schemas to write with under one subject of a registry.
 *
 * <p>A schema that is new to a subject becomes its latest, and producers with {@code
 * use.latest.version} then drop every field that it lacks. So a version is never registered after a
 * later one: the record is written in that later one instead.
 */
final class Subject {
  /** How to write a record: Confluent's prefix, and the shape of the schema that it names. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Form(byte[] header, Shape shape) {}

  private final SchemaRegistry registry;
  private final String name;
  private final List<Version> versions;
  private final Map<Version, Form> forms = new HashMap<>();

  Subject(SchemaRegistry registry, String name, List<Version> versions) {
    this.registry = registry;
    this.name = name;
    this.versions = versions;
  }

  /** The form for records that need this version or a later one. It asks the registry once. */
  Form formFor(Version needed) {
    return forms.computeIfAbsent(needed, this::choose);
  }

  private Form choose(Version needed) {
    Map<Long, String> held = new HashMap<>();
    boolean latestIsForeign = false;
    for (SchemaRegistry.Entry entry : registry.history(name)) {
      Version version = released(entry);
      latestIsForeign = version == null;
      if (version != null) {
        held.put(version.fingerprint, entry.text());
      }
    }
    int first = versions.indexOf(needed);
    for (Version version : versions.subList(first, versions.size())) {
      String text = held.get(version.fingerprint);
      if (text != null) {
        // The subject's own text, as a copy with other comments would count as a new schema.
        return register(version, text);
      }
    }
    if (latestIsForeign) {
      return register(versions.get(versions.size() - 1));
    }
    // Leaves no gap, which a writer that has looked at the same moment could fill afterwards.
    while (first > 0
        && !held.containsKey(versions.get(first - 1).fingerprint)
        && !forms.containsKey(versions.get(first - 1))) {
      first--;
    }
    versions.subList(first, versions.indexOf(needed)).forEach(this::register);
    return register(needed);
  }

  private Form register(Version version) {
    return register(version, version.published.toString());
  }

  private Form register(Version version, String text) {
    int id = registry.register(name, text);
    return new Form(
        ByteBuffer.allocate(ConfluentFraming.HEADER_BYTES).putInt(1, id).array(), version.shape);
  }

  /** The version whose records have the same bytes as this schema's, if there is one. */
  private @Nullable Version released(SchemaRegistry.Entry entry) {
    long fingerprint;
    try {
      fingerprint =
          SchemaNormalization.parsingFingerprint64(new Schema.Parser().parse(entry.text()));
    } catch (RuntimeException e) {
      // It is not Avro, or has references.
      return null;
    }
    return versions.stream().filter(one -> one.fingerprint == fingerprint).findFirst().orElse(null);
  }
}
