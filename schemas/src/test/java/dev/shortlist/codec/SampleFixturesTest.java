package dev.shortlist.codec;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.internal.ReleasedSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;

/**
 * Every build reads the samples of every released schema, and writes them back unchanged. See
 * CONTRIBUTING.md.
 */
class SampleFixturesTest {
  private static final Path FIXTURES = Path.of("src/test/resources/fixtures");

  @Test
  void readsTheEventsOfEveryVersion() throws IOException {
    EventCodec codec = new EventCodec();
    check(
        "event",
        ReleasedSchemas.EVENT,
        Event.getClassSchema(),
        codec::decode,
        (e, f) -> codec.encode((Event) e, f));
  }

  @Test
  void readsTheDecisionsOfEveryVersion() throws IOException {
    DecisionCodec codec = new DecisionCodec();
    check(
        "decision",
        ReleasedSchemas.DECISION,
        Decision.getClassSchema(),
        codec::decode,
        (d, f) -> codec.encode((Decision) d, f));
  }

  private static void check(
      String noun,
      List<Schema> released,
      Schema newest,
      Function<byte[], Object> decode,
      BiFunction<Object, Format, byte[]> encode)
      throws IOException {
    assertThat(released).isNotEmpty();
    if (System.getProperty("fixtures") != null) {
      Object sample = full(newest, noun, new HashSet<>());
      write(file(released.size(), noun + ".avro"), encode.apply(sample, Format.AVRO));
      write(file(released.size(), noun + ".json"), encode.apply(sample, Format.JSON));
    }
    for (int version = 1; version <= released.size(); version++) {
      byte[] avro = Files.readAllBytes(file(version, noun + ".avro"));
      byte[] json = Files.readAllBytes(file(version, noun + ".json"));
      // Avro's own resolution of that writer against the newest schema says what is expected.
      BinaryMessageDecoder<Object> reference =
          new BinaryMessageDecoder<>(GenericData.get(), newest);
      reference.addSchema(released.get(version - 1));
      String expected = reference.decode(avro).toString();
      assertThat(decode.apply(avro)).as("Avro v%d", version).hasToString(expected);
      assertThat(decode.apply(json)).as("JSON v%d", version).hasToString(expected);
      assertThat(encode.apply(decode.apply(json), Format.AVRO))
          .as("Avro v%d", version)
          .isEqualTo(avro);
      assertThat(encode.apply(decode.apply(avro), Format.JSON))
          .as("JSON v%d", version)
          .isEqualTo(json);
    }
  }

  private static Path file(int version, String name) {
    return FIXTURES.resolve("v" + version).resolve(name);
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    if ("force".equals(System.getProperty("fixtures"))) {
      Files.deleteIfExists(file);
    }
    Files.write(file, bytes, CREATE_NEW);
  }

  /** A value with every field set, but for a record inside itself. Fields differ by their path. */
  private static Object full(Schema schema, String path, Set<Schema> enclosing) {
    int number = Math.floorMod(path.hashCode(), 1000) + 2;
    return switch (schema.getType()) {
      case STRING -> path;
      case INT -> Integer.valueOf(number);
      case LONG -> Long.valueOf(number);
      case DOUBLE -> Double.valueOf(number / 8.0);
      case BOOLEAN -> true;
      case UNION -> full(schema.getTypes().get(1), path, enclosing);
      case ARRAY -> List.of(full(schema.getElementType(), path, enclosing));
      case MAP -> Map.of("店", full(schema.getValueType(), path, enclosing));
      case RECORD -> {
        if (!enclosing.add(schema)) {
          yield null;
        }
        IndexedRecord record = Shape.resolve(schema, schema).newRecord();
        for (Schema.Field field : schema.getFields()) {
          record.put(field.pos(), full(field.schema(), path + "." + field.name(), enclosing));
        }
        enclosing.remove(schema);
        yield record;
      }
      default -> throw new AssertionError(schema);
    };
  }
}
