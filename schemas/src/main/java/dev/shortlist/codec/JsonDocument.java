package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.regex.Pattern;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one JSON record: their encoding, their syntax, and what follows the record. They are
 * decoded here because Jackson would guess at the encoding and let some bad UTF-8 through.
 */
final class JsonDocument {
  // Keys are item ids, too many for a symbol table. NaN and Infinity, as Python writes them, are
  // read so that validation can name their field.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNameLength(Integer.MAX_VALUE).build())
          .build();

  /** Where Jackson's messages turn from the input to Jackson's own settings. */
  private static final Pattern ASIDE =
      Pattern.compile(
          "(?s)( \\((for \\w+ starting|start marker|not recognized|consider enabling)|: enable `|: maybe a| in VALUE_| in FIELD_).*");

  private final SchemaVersions versions;
  private final CharBuffer text;
  private final int firstBadByte;

  /** Holds the first {@code length} bytes, or as many of them as are UTF-8. */
  JsonDocument(byte[] bytes, int length, SchemaVersions versions) {
    this.versions = versions;
    ByteBuffer in = ByteBuffer.wrap(bytes, 0, length);
    text = CharBuffer.allocate(length);
    firstBadByte = UTF_8.newDecoder().decode(in, text, true).isError() ? in.position() : -1;
    text.flip();
    if (text.hasRemaining() && text.get(0) == 0xFEFF) {
      text.position(1);
    }
  }

  IndexedRecord read(Shape shape, int maxEntries) {
    if (firstBadByte >= 0) {
      throw invalid("is not UTF-8 at byte " + (firstBadByte + 1) + "; save or send it as UTF-8");
    }
    try (JsonParser parser = parser()) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        String found = parser.hasToken(JsonToken.START_ARRAY) ? "a JSON list" : "no JSON object";
        parser.skipChildren();
        throw invalid("is " + found + "; send one object per record");
      }
      IndexedRecord record =
          new JsonReader(parser, maxEntries, versions.skipsUnknown).document(shape);
      for (int i = (int) parser.currentLocation().getCharOffset(); i < text.remaining(); i++) {
        if (" \t\r\n".indexOf(text.charAt(i)) < 0) {
          throw invalid(
              "is followed by "
                  + Text.quote(text.subSequence(i, text.remaining()).toString())
                  + "; check its braces, and send one per record");
        }
      }
      return record;
    } catch (StreamConstraintsException e) {
      throw invalid("is nested too deeply, or holds a number of over 1,000 digits");
    } catch (JsonProcessingException e) {
      int nul = text.toString().indexOf(0);
      throw invalid(
          nul < 0
              ? describe(e)
              : "holds a NUL at character "
                  + (nul + 1)
                  + "; remove it, or if the text is UTF-16, save or send it as UTF-8");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One of the record's own fields, reading no further than its end; null if it is unreadable. */
  @Nullable Object peek(String name) {
    Shape.Field field = versions.newest.shape.field(name);
    try (JsonParser parser = parser()) {
      if (field == null || parser.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        parser.nextToken();
        if (name.equals(key)) {
          return new JsonReader(parser, 0, versions.skipsUnknown).value(field.shape());
        }
        // An envelope has no fields of the record beside its payload, so the search goes on inside.
        if (!(key.equals(JsonReader.PAYLOAD) && parser.hasToken(JsonToken.START_OBJECT))) {
          parser.skipChildren();
        }
      }
      return null;
    } catch (IOException e) {
      return null;
    }
  }

  private JsonParser parser() throws IOException {
    return FACTORY.createParser(text.array(), text.position(), text.remaining());
  }

  private static String describe(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (message.startsWith("Unexpected end-of-input")) {
      return "is cut short; close every quote, bracket and brace";
    }
    JsonLocation at = e.getLocation();
    String place = "";
    if (at != null) {
      place =
          " at "
              + (at.getLineNr() > 1 ? "its line " + at.getLineNr() + ", " : "")
              + "column "
              + at.getColumnNr();
    }
    return "is not valid JSON"
        + place
        + ": "
        + Text.escape(ASIDE.matcher(message).replaceFirst(""));
  }

  private InvalidRecordException invalid(String reason) {
    return new InvalidRecordException("", "the " + versions.noun + " " + reason);
  }
}
