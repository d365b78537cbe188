package dev.shortlist.job.internal.options;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.UnreadableFileException;
import dev.shortlist.schema.Configure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A JSON file that holds a configure object, or an event with one. */
public final class ConfigureFile {
  private static final JsonFactory JSON = new JsonFactory();
  private static final String CURE = "give one configure object, such as {\"size\":5}";

  private ConfigureFile() {}

  /** Reads the file, or throws {@link IllegalArgumentException} with what is wrong with it. */
  public static Configure read(Path file) {
    try {
      Configure configure =
          new EventCodec().decode(asEvent(Files.readAllBytes(file))).getConfigure();
      if (configure == null) {
        throw new IllegalArgumentException("the event has no configure; " + CURE);
      }
      return configure;
    } catch (InvalidRecordException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new IllegalArgumentException("not valid JSON" + place + "; " + CURE, e);
    } catch (IOException e) {
      throw new UnreadableFileException(e);
    }
  }

  /** Rewrites the file as a UTF-8 event, whatever Unicode encoding it was saved in. */
  private static byte[] asEvent(byte[] content) throws IOException {
    boolean bare = !isEvent(content);
    ByteArrayOutputStream event = new ByteArrayOutputStream();
    try (JsonParser in = JSON.createParser(content);
        JsonGenerator out = JSON.createGenerator(event)) {
      if (bare) {
        out.writeStartObject();
        out.writeFieldName("configure");
      }
      in.nextToken();
      out.copyCurrentStructure(in);
      if (bare) {
        out.writeEndObject();
      }
      if (in.nextToken() != null) {
        throw new IllegalArgumentException("holds more than one JSON value; " + CURE);
      }
    }
    return event.toByteArray();
  }

  private static boolean isEvent(byte[] content) throws IOException {
    try (JsonParser in = JSON.createParser(content)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException("holds no JSON object; " + CURE);
      }
      for (String field = in.nextFieldName(); field != null; field = in.nextFieldName()) {
        if (field.equals("configure") || field.equals("tenant")) {
          return true;
        }
        in.nextToken();
        in.skipChildren();
      }
      return false;
    }
  }
}
