package dev.shortlist.server.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.job.RegistryOptions;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/** How a tenant is written as a key. The bytes choose the partition, so producers must agree. */
public enum KeyFormat {
  TEXT,
  /** An Avro string in Confluent's framing. */
  CONFLUENT;

  /** Refuses registry options that do not suit this format. */
  public void validate(RegistryOptions registry) {
    registry.validate("--key-format", this == CONFLUENT ? Format.CONFLUENT : Format.JSON);
  }

  /** Returns what makes a tenant's key. {@link #CONFLUENT} first gets its id from the registry. */
  public Function<String, byte[]> writer(@Nullable SchemaRegistry registry, String topic) {
    if (this == TEXT) {
      return tenant -> tenant.getBytes(UTF_8);
    }
    int id = Objects.requireNonNull(registry).register(topic + "-key", "\"string\"");
    return tenant -> {
      byte[] text = tenant.getBytes(UTF_8);
      byte[] length = new byte[5];
      length = Arrays.copyOf(length, BinaryData.encodeInt(text.length, length, 0));
      return ByteBuffer.allocate(5 + length.length + text.length)
          .put((byte) 0)
          .putInt(id)
          .put(length)
          .put(text)
          .array();
    };
  }

  /** Returns an event's tenant, which it needs in order to get a key. */
  public static String tenant(@Nullable String named) {
    if (named == null || named.isEmpty()) {
      throw new InvalidRecordException("tenant", "is missing; name one in every event");
    }
    return named;
  }
}
