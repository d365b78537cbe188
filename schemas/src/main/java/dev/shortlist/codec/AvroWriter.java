package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.internal.ReusedList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Writes binary records behind a header, byte for byte as Avro does, through one reused buffer. */
final class AvroWriter {
  private static final int KEPT_BYTES = 1 << 14;
  private static final int LONGEST_NUMBER = 10;

  private final byte[] kept = new byte[KEPT_BYTES];
  private byte[] buffer = kept;
  private int at;

  byte[] write(byte[] header, IndexedRecord record, Shape shape) {
    try {
      System.arraycopy(header, 0, buffer, 0, header.length);
      at = header.length;
      record(shape, record);
      return Arrays.copyOf(buffer, at);
    } finally {
      buffer = kept;
    }
  }

  private void value(Shape shape, @Nullable Object value) {
    if (value == null) {
      if (shape.kind != Shape.Kind.OPTIONAL) {
        throw new InvalidRecordException("", "is null; give it a value");
      }
      int64(0);
      return;
    }
    switch (shape.kind) {
      case STRING -> string(value.toString());
      case INT, LONG -> int64(((Number) value).longValue());
      case DOUBLE -> float64((Double) value);
      case BOOLEAN -> {
        reserve(1);
        buffer[at++] = (byte) ((Boolean) value ? 1 : 0);
      }
      case OPTIONAL -> {
        int64(1);
        value(shape.inner(), value);
      }
      case ARRAY -> {
        if (value instanceof ReusedList<?> reused) {
          reuse(shape.inner(), reused);
        } else {
          array(shape.inner(), (List<?>) value);
        }
      }
      case MAP -> map(shape.inner(), (Map<?, ?>) value);
      case RECORD -> record(shape, (IndexedRecord) value);
      case FOREIGN -> throw new IllegalStateException("only our own schemas are written");
    }
  }

  private void record(Shape shape, IndexedRecord record) {
    for (Shape.Field field : shape.fields) {
      try {
        value(field.shape(), record.get(field.position()));
      } catch (InvalidRecordException e) {
        throw e.inField(field.name());
      }
    }
  }

  private void reuse(Shape element, ReusedList<?> list) {
    byte[] known = list.avro();
    if (known == null) {
      int start = at;
      array(element, list);
      list.keep(Arrays.copyOfRange(buffer, start, at));
    } else {
      reserve(known.length);
      System.arraycopy(known, 0, buffer, at, known.length);
      at += known.length;
    }
  }

  private void array(Shape element, List<?> list) {
    if (!list.isEmpty()) {
      int64(list.size());
      for (Object entry : list.toArray()) {
        if (entry instanceof String text) {
          string(text);
        } else if (entry instanceof Double number) {
          float64(number);
        } else {
          value(element, entry);
        }
      }
    }
    int64(0);
  }

  private void map(Shape element, Map<?, ?> map) {
    if (!map.isEmpty()) {
      int64(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        string(entry.getKey().toString());
        value(element, entry.getValue());
      }
    }
    int64(0);
  }

  private void string(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    int64(utf8.length);
    reserve(utf8.length);
    System.arraycopy(utf8, 0, buffer, at, utf8.length);
    at += utf8.length;
  }

  private void float64(double value) {
    reserve(Double.BYTES);
    AvroReader.LONGS.set(buffer, at, Double.doubleToRawLongBits(value));
    at += Double.BYTES;
  }

  private void int64(long value) {
    reserve(LONGEST_NUMBER);
    long zigzag = (value << 1) ^ (value >> 63);
    for (; (zigzag & ~0x7FL) != 0; zigzag >>>= 7) {
      buffer[at++] = (byte) (zigzag | 0x80);
    }
    buffer[at++] = (byte) zigzag;
  }

  private void reserve(int bytes) {
    if (buffer.length - at < bytes) {
      buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, at + bytes));
    }
  }
}
