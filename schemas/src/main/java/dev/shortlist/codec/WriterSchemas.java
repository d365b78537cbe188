package dev.shortlist.codec;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * The schemas behind the ids that one subject's records name. An id is an Integer or a UUID.
 *
 * <p>An id never changes its schema, so that is kept, readable or not. A missing id may yet be
 * given out, so it is kept only briefly, and apart, where junk cannot push good schemas out.
 *
 * <p>A request for each of a flood of junk ids would slow all tenants to the registry's pace. After
 * {@link #MISSES} misses in {@link #MISSING_FOR}, a new id is therefore asked for only if its
 * record can be read with a schema that is released, in use or under the subject, or if the id
 * comes again.
 */
final class WriterSchemas {
  static final Duration MISSING_FOR = Duration.ofSeconds(10);

  /** More than a few misplaced producers cause, and a small part of the time at 50 ms a request. */
  static final int MISSES = 16;

  private static final Duration LISTED_FOR = Duration.ofSeconds(1);
  private static final int KEPT_IDS = 4_096;

  /** A writer's schema: its shape as our record, or else why it has none. */
  record Writer(@Nullable Shape shape, String fault, boolean isString) {}

  private static final Writer MISSING =
      unreadable(
          "the registry does not have, or will not give out; check that the producer uses the same registry");
  private static final Writer PASSED_OVER =
      unreadable(
          "came among many unknown ids, and the record fits no known schema; stop the junk, and send it again if it is sound");

  private final SchemaRegistry registry;
  private final @Nullable String subject;
  private final SchemaVersions versions;
  private final LongSupplier nanoTime;
  private final Map<Object, Writer> known = recentlyUsed();
  private final Map<Object, Long> missingSince = recentlyUsed();
  private final Map<Object, Boolean> passedOver = recentlyUsed();
  private final Map<SchemaRegistry.Entry, Writer> resolved = recentlyUsed();
  private final Set<Writer> likely = new HashSet<>();
  private long firstMiss;
  private int misses;
  private @Nullable Long listedAt;
  private boolean listed;

  WriterSchemas(
      SchemaRegistry registry,
      @Nullable String subject,
      SchemaVersions versions,
      LongSupplier nanoTime) {
    this.registry = registry;
    this.subject = subject;
    this.versions = versions;
    this.nanoTime = nanoTime;
    versions.shapes().forEach(shape -> likely.add(new Writer(shape, "", false)));
  }

  /** The schema, if no request is needed for it. */
  @Nullable Writer cached(Object id) {
    return known.get(id);
  }

  /** Finds a schema that is not cached. {@code fits} says whether one can read the record. */
  Writer find(Object id, Predicate<Writer> fits) {
    long now = nanoTime.getAsLong();
    Long since = missingSince.get(id);
    if ((id instanceof Integer number && number < 0)
        || (since != null && now - since <= MISSING_FOR.toNanos())) {
      return MISSING;
    }
    if (now - firstMiss > MISSING_FOR.toNanos()) {
      misses = 0;
    }
    if (misses >= MISSES && !isWorthAsking(id, fits, now)) {
      return PASSED_OVER;
    }
    SchemaRegistry.Entry entry =
        (id instanceof UUID guid
                ? registry.find(guid, subject)
                : registry.find((Integer) id, subject))
            .orElse(null);
    if (entry == null) {
      missingSince.put(id, nanoTime.getAsLong());
      if (misses++ == 0) {
        firstMiss = nanoTime.getAsLong();
      }
      return MISSING;
    }
    Writer writer = learn(entry);
    known.put(id, writer);
    return writer;
  }

  private boolean isWorthAsking(Object id, Predicate<Writer> fits, long now) {
    boolean again = passedOver.put(id, true) != null;
    return (again && misses < 2 * MISSES)
        || !knowsTheSubject(now)
        || likely.stream().anyMatch(fits);
  }

  private boolean knowsTheSubject(long now) {
    if (listedAt == null || now - listedAt > LISTED_FOR.toNanos()) {
      List<SchemaRegistry.Entry> entries =
          subject == null ? null : registry.versions(subject).orElse(null);
      listed = entries != null;
      if (entries != null) {
        entries.forEach(this::learn);
      }
      listedAt = nanoTime.getAsLong();
    }
    return listed;
  }

  private Writer learn(SchemaRegistry.Entry entry) {
    Writer writer = resolved.computeIfAbsent(entry, this::resolve);
    if (writer.shape() != null || writer.isString()) {
      likely.add(writer);
    }
    return writer;
  }

  private Writer resolve(SchemaRegistry.Entry entry) {
    String cure = "; write with " + versions.noun + ".avsc";
    if (!entry.type().equals("AVRO")) {
      return unreadable("is of the type " + Text.quote(entry.type()) + ", not Avro" + cure);
    }
    Schema schema;
    try {
      // The writer's defaults and names play no part in reading. Registries hold names such as
      // "my-db.Value", which older versions of Avro allowed.
      schema =
          new Schema.Parser(NameValidator.NO_VALIDATION)
              .setValidateDefaults(false)
              .parse(entry.text());
    } catch (RuntimeException e) {
      return unreadable("is not a whole Avro schema (references are not followed)" + cure);
    }
    Shape released = versions.find(SchemaNormalization.parsingFingerprint64(schema));
    try {
      return new Writer(
          released != null ? released : Shape.resolve(schema, versions.newest.shape.schema),
          "",
          false);
    } catch (IllegalArgumentException e) {
      return new Writer(
          null,
          "does not fit: " + Text.escape(String.valueOf(e.getMessage())) + cure,
          schema.getType() == Schema.Type.STRING);
    }
  }

  private static Writer unreadable(String fault) {
    return new Writer(null, fault, false);
  }

  private static <K, V> Map<K, V> recentlyUsed() {
    return new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true) {
      private static final long serialVersionUID = 1;

      @Override
      protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > KEPT_IDS;
      }
    };
  }
}
