package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.internal.Spans;
import dev.shortlist.codec.internal.Weights;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads one binary record, from the end of its header.
 *
 * <p>Avro's own decoder allocates what a length declares, mends bad UTF-8, lets a repeated key win
 * and cannot name the field at fault. This one checks each length against the bytes that remain.
 */
final class AvroReader {
  static final short MARKER = (short) 0xC301;
  static final int HEADER_BYTES = 10;
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int DEEPEST_SKIP = 100;

  private final byte[] bytes;
  private final SchemaVersions versions;
  private final EntryBudget budget;
  private int at;
  private boolean inPlace;

  AvroReader(byte[] bytes, int start, SchemaVersions versions, int maxEntries) {
    this.at = start;
    this.bytes = bytes;
    this.versions = versions;
    this.budget = new EntryBudget(maxEntries);
  }

  /** Lets a few ids stay in the bytes, as {@link Spans} or {@link Weights}. */
  AvroReader inPlace(boolean wanted) {
    inPlace = wanted;
    return this;
  }

  static boolean isMarked(byte[] bytes) {
    return bytes.length >= 2 && bytes[0] == (byte) (MARKER >> 8) && bytes[1] == (byte) MARKER;
  }

  IndexedRecord read(Shape writer) {
    IndexedRecord record = record(writer);
    if (at < bytes.length) {
      throw invalid(
          "the "
              + versions.noun
              + " ends at byte "
              + at
              + " of "
              + bytes.length
              + "; send one per record");
    }
    return record;
  }

  /** The start of a record that has more fields, or null if the bytes are not that. */
  @Nullable IndexedRecord readStart(Shape known) {
    try {
      IndexedRecord record = record(known);
      return at < bytes.length ? record : null;
    } catch (InvalidRecordException e) {
      return null;
    }
  }

  /** One of the record's own fields, reading no further than its end. */
  @Nullable Object peek(Shape writer, String name) {
    for (Shape.Field field : writer.fields) {
      Object value = value(field.shape());
      if (field.name().equals(name)) {
        return value;
      }
    }
    return null;
  }

  /** A lone string, or null if more bytes follow it. */
  @Nullable String readString() {
    String text = string();
    return at == bytes.length ? text : null;
  }

  private @Nullable Object value(Shape shape) {
    return switch (shape.kind) {
      case STRING -> string();
      case INT -> Integer.valueOf(int32());
      case LONG -> Long.valueOf(int64());
      case DOUBLE -> Double.valueOf(float64());
      case BOOLEAN -> Boolean.valueOf(flag(next()));
      case OPTIONAL -> flag(int64()) ? value(shape.inner()) : null;
      case ARRAY -> array(shape.inner());
      case MAP -> map(shape.inner());
      case RECORD -> record(shape);
      case FOREIGN -> foreign(shape);
    };
  }

  private @Nullable Object foreign(Shape shape) {
    if (shape.isSkipped()) {
      skip(shape.schema, 0);
      return null;
    }
    return switch (shape.schema.getType()) {
      case INT, LONG -> Double.valueOf((double) int64());
      case FLOAT ->
          Double.valueOf(
              ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getFloat(advance(Float.BYTES)));
      default -> {
        if (branch(shape.schema).getType() != Schema.Type.NULL) {
          yield value(shape.inner());
        }
        if (!shape.takesNull) {
          throw invalid("is null; give it a value");
        }
        yield null;
      }
    };
  }

  /** Passes over a value. Each part counts as an entry, since it may take no byte at all. */
  private void skip(Schema schema, int depth) {
    if (depth > DEEPEST_SKIP) {
      throw invalid("is nested more than " + DEEPEST_SKIP + " deep; leave it out");
    }
    budget.spend(1);
    switch (schema.getType()) {
      case NULL -> {}
      case BOOLEAN -> next();
      case INT, LONG, ENUM -> int64();
      case FLOAT -> advance(Float.BYTES);
      case DOUBLE -> advance(Double.BYTES);
      case FIXED -> advance(schema.getFixedSize());
      case STRING, BYTES -> advance(int64());
      case UNION -> skip(branch(schema), depth + 1);
      case RECORD -> schema.getFields().forEach(field -> skip(field.schema(), depth + 1));
      case ARRAY, MAP -> {
        boolean keyed = schema.getType() == Schema.Type.MAP;
        for (int count = block(0); count > 0; count = block(0)) {
          for (int i = 0; i < count; i++) {
            advance(keyed ? int64() : 0);
            skip(keyed ? schema.getValueType() : schema.getElementType(), depth + 1);
          }
        }
      }
    }
  }

  private Schema branch(Schema union) {
    long index = int64();
    if (index < 0 || index >= union.getTypes().size()) {
      throw corrupt("names branch " + index + " of a union of " + union.getTypes().size());
    }
    return union.getTypes().get((int) index);
  }

  /** Moves on by so many bytes, and returns where they start. */
  private int advance(long length) {
    int start = at;
    at += bounded(length, "bytes");
    return start;
  }

  private IndexedRecord record(Shape shape) {
    IndexedRecord record = shape.newRecord();
    for (Shape.Field field : shape.fields) {
      // Most fields are absent, and a new record holds null already.
      if (field.shape().kind == Shape.Kind.OPTIONAL && at < bytes.length && bytes[at] == 0) {
        at++;
        continue;
      }
      try {
        Object value = value(field.shape());
        if (field.position() != Shape.NOWHERE) {
          record.put(field.position(), value);
        }
      } catch (InvalidRecordException e) {
        throw e.inField(field.name());
      }
    }
    for (Shape.Field field : shape.added) {
      record.put(field.position(), field.fallback());
    }
    return record;
  }

  private List<?> array(Shape element) {
    int count = block(1);
    Spans ids = inPlace && element.kind == Shape.Kind.STRING ? spans(count, null) : null;
    if (ids != null) {
      return ids;
    }
    List<@Nullable Object> list = new ArrayList<>(count);
    for (; count > 0; count = block(1)) {
      try {
        for (int i = 0; i < count; i++) {
          list.add(value(element));
        }
      } catch (InvalidRecordException e) {
        throw e.atIndex(list.size());
      }
    }
    return list;
  }

  /**
   * Reads a last block of ids, each with a number if there is room for those. For anything unusual
   * it reads nothing and returns null, and the general reader then takes or refuses that.
   */
  private @Nullable Spans spans(int count, double @Nullable [] numbers) {
    if (count == 0 || count > Spans.MOST_IDS) {
      return null;
    }
    Spans ids = new Spans(bytes, count);
    int next = at;
    for (int i = 0; i < count; i++) {
      // A length below 64 is one byte. There is one, and at least the end's 0 must follow.
      int twice = bytes[next];
      int from = next + 1;
      int to = from + twice / 2;
      next = numbers == null ? to : to + Double.BYTES;
      if (twice < 0 || twice % 2 != 0 || next >= bytes.length || !ids.take(from, to)) {
        return null;
      }
      if (numbers != null) {
        numbers[i] = Double.longBitsToDouble((long) LONGS.get(bytes, to));
      }
    }
    if (bytes[next] != 0) {
      return null;
    }
    at = next + 1;
    return ids;
  }

  private Map<String, ?> map(Shape element) {
    int count = block(EntryBudget.MAP_ENTRY);
    if (inPlace && element.kind == Shape.Kind.DOUBLE && count <= Spans.MOST_IDS) {
      double[] numbers = new double[count];
      Spans ids = spans(count, numbers);
      if (ids != null) {
        return new Weights(ids, numbers);
      }
    }
    Map<String, @Nullable Object> map = new LinkedHashMap<>(count + count / 3 + 1);
    for (; count > 0; count = block(EntryBudget.MAP_ENTRY)) {
      for (int i = 0; i < count; i++) {
        String key = string();
        int before = map.size();
        try {
          map.put(
              key, element.kind == Shape.Kind.DOUBLE ? Double.valueOf(float64()) : value(element));
        } catch (InvalidRecordException e) {
          throw e.atKey(key);
        }
        if (map.size() == before) {
          throw invalid("names " + Text.quote(key) + " twice; give each item once");
        }
      }
    }
    return map;
  }

  /** The number of entries in the next block of an array or map. Each takes a byte at least. */
  private int block(long weight) {
    long count = int64();
    if (count < 0) {
      count = -count;
      bounded(int64(), "bytes");
    }
    int entries = bounded(count, "entries");
    budget.spend(weight * entries);
    return entries;
  }

  private String string() {
    int length = bounded(int64(), "bytes");
    String text = new String(bytes, at, length, UTF_8);
    // The JDK's fast decoder marks bad bytes with U+FFFD, which good text may hold too.
    if (text.indexOf(0xFFFD) >= 0) {
      try {
        UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, at, length));
      } catch (CharacterCodingException e) {
        throw invalid("holds bytes that are not UTF-8; encode text as UTF-8");
      }
    }
    at += length;
    return text;
  }

  private int bounded(long declared, String unit) {
    if (declared < 0 || declared > bytes.length - at) {
      throw corrupt(
          "declares " + declared + " " + unit + " where " + (bytes.length - at) + " bytes remain");
    }
    return (int) declared;
  }

  private double float64() {
    if (bytes.length - at < Double.BYTES) {
      throw cutShort();
    }
    long bits = (long) LONGS.get(bytes, at);
    at += Double.BYTES;
    return Double.longBitsToDouble(bits);
  }

  private int int32() {
    long value = int64();
    if (value != (int) value) {
      throw corrupt("is " + value + ", too large for an int");
    }
    return (int) value;
  }

  private long int64() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte b = next();
      zigzag |= (b & 0x7FL) << shift;
      if (b >= 0 && (shift < 63 || b <= 1)) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw corrupt("holds a number of more than 64 bits");
  }

  private boolean flag(long value) {
    if (value != 0 && value != 1) {
      throw corrupt("has " + value + " where Avro allows 0 or 1");
    }
    return value == 1;
  }

  private byte next() {
    if (at == bytes.length) {
      throw cutShort();
    }
    return bytes[at++];
  }

  private InvalidRecordException cutShort() {
    return corrupt("runs past the last byte");
  }

  private InvalidRecordException corrupt(String finding) {
    return invalid(finding + "; the Avro " + versions.noun + " is cut short or corrupt");
  }

  private static InvalidRecordException invalid(String reason) {
    return new InvalidRecordException("", reason);
  }
}
