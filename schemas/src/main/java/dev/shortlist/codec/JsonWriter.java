package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Writes a record as one line of plain JSON, with its fields in the schema's order. */
final class JsonWriter {
  // Jackson's own double writer gives the same digits on every JDK; Double.toString does not.
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .characterEscapes(new TerminalEscapes())
          .build();

  private final JsonGenerator out;
  private final boolean omitDefaults;

  private JsonWriter(JsonGenerator out, boolean omitDefaults) {
    this.out = out;
    this.omitDefaults = omitDefaults;
  }

  static byte[] write(IndexedRecord record, Shape shape, boolean omitDefaults) {
    StringWriter text = new StringWriter(256);
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      new JsonWriter(out, omitDefaults).record(shape, record);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().getBytes(UTF_8);
  }

  private void value(Shape shape, @Nullable Object value) throws IOException {
    if (value == null) {
      if (shape.kind != Shape.Kind.OPTIONAL) {
        throw new InvalidRecordException("", "is null; give it a value");
      }
      out.writeNull();
      return;
    }
    switch (shape.kind) {
      case STRING -> out.writeString(value.toString());
      case INT, LONG -> out.writeNumber(((Number) value).longValue());
      case DOUBLE -> out.writeNumber((Double) value);
      case BOOLEAN -> out.writeBoolean((Boolean) value);
      case OPTIONAL -> value(shape.inner(), value);
      case ARRAY -> {
        out.writeStartArray();
        for (Object entry : (List<?>) value) {
          value(shape.inner(), entry);
        }
        out.writeEndArray();
      }
      case MAP -> {
        out.writeStartObject();
        for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
          out.writeFieldName(entry.getKey().toString());
          value(shape.inner(), entry.getValue());
        }
        out.writeEndObject();
      }
      case RECORD -> record(shape, (IndexedRecord) value);
      case FOREIGN -> throw new IllegalStateException("JSON always has our own schema");
    }
  }

  private void record(Shape shape, IndexedRecord record) throws IOException {
    out.writeStartObject();
    for (Shape.Field field : shape.fields) {
      Object value = record.get(field.position());
      if (omitDefaults
          ? !field.required() && Objects.equals(value, field.fallback())
          : value == null && isAbsentWhenNull(shape, field)) {
        continue;
      }
      out.writeFieldName(field.name());
      try {
        value(field.shape(), value);
      } catch (InvalidRecordException e) {
        throw e.inField(field.name());
      }
    }
    out.writeEndObject();
  }

  /** The fields of versions 1 and 2 are written as null, as their readers expect. */
  private static boolean isAbsentWhenNull(Shape shape, Shape.Field field) {
    return shape.schema.getField(field.name()).getObjectProp("since") instanceof Integer since
        && since > 2;
  }

  /** Also escapes the characters that JSON allows but that steer a terminal or end a line. */
  private static final class TerminalEscapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    private final int[] ascii = standardAsciiEscapesForJSON();

    TerminalEscapes() {
      ascii[0x7F] = ESCAPE_STANDARD;
    }

    @Override
    public int[] getEscapeCodesForAscii() {
      return ascii;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      boolean steers =
          Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
      return steers ? new SerializedString(String.format("\\u%04X", c)) : null;
    }
  }
}
