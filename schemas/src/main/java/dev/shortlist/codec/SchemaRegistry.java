package dev.shortlist.codec;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What Confluent's framing needs of a schema registry. The codecs cache its answers. When it cannot
 * answer it throws, and the codecs pass that on: it says nothing about the record.
 */
public interface SchemaRegistry {
  /** A schema's text, and its type as the registry names it, such as AVRO or PROTOBUF. */
  record Entry(String type, String text) {}

  /** The schema with this id; empty only if the registry says that there is none. */
  Optional<Entry> find(int id);

  /** As {@link #find(int)}, in the subject's schema context: ids are unique only within one. */
  default Optional<Entry> find(int id, @Nullable String subject) {
    return find(id);
  }

  /** The schema with this GUID, which a record of the subject names. */
  default Optional<Entry> find(UUID guid, @Nullable String subject) {
    return Optional.empty();
  }

  /** All schemas under a subject; empty, and not an empty list, if the registry will not tell. */
  default Optional<List<Entry>> versions(String subject) {
    return Optional.empty();
  }

  /**
   * As {@link #versions}, oldest first, for one who is about to register. It has none where the
   * subject may not be read, and throws where the registry fails.
   */
  default List<Entry> history(String subject) {
    return versions(subject).orElse(List.of());
  }

  /** The id of an Avro schema under a subject, where it is registered if it is new. */
  int register(String subject, String schema);
}
