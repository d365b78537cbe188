package dev.shortlist.registry;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.shortlist.codec.SchemaRegistry.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A response: its status, and the strings and whole numbers at the top of its JSON object, or the
 * numbers of its JSON list.
 */
record Answer(
    int status, Map<String, String> texts, Map<String, Integer> numbers, List<Integer> list) {
  private static final JsonFactory JSON = new JsonFactory();

  /** A body that is not JSON, such as a proxy's page, has no fields. */
  static Answer parse(int status, byte[] body) {
    Answer answer = new Answer(status, new HashMap<>(), new HashMap<>(), new ArrayList<>());
    try (JsonParser json = JSON.createParser(body)) {
      if (json.nextToken() == JsonToken.START_ARRAY) {
        while (json.nextToken() == JsonToken.VALUE_NUMBER_INT) {
          answer.list.add(json.getIntValue());
        }
        return answer;
      }
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        JsonToken value = json.nextToken();
        if (value == JsonToken.VALUE_STRING) {
          answer.texts.put(name, json.getText());
        } else if (value == JsonToken.VALUE_NUMBER_INT
            && json.getNumberType() == JsonParser.NumberType.INT) {
          answer.numbers.put(name, json.getIntValue());
        } else {
          json.skipChildren();
        }
      }
      return answer;
    } catch (IOException e) {
      return new Answer(status, Map.of(), Map.of(), List.of());
    }
  }

  /** The schema, if this answer gives one. */
  Optional<Entry> entry() {
    return Optional.ofNullable(status == 200 ? texts.get("schema") : null)
        .map(schema -> new Entry(texts.getOrDefault("schemaType", "AVRO"), schema));
  }

  /**
   * Whether a registry says that it has no such subject, version or schema. Registries differ in
   * which of these codes they give for an id. A 404 with none may be a proxy's, or a wrong path's.
   */
  boolean isNotFound() {
    return status == 404 && errorCode() >= 40401 && errorCode() <= 40403;
  }

  /** Whether the registry is busy or failing, so that it may answer later. */
  boolean isFailure() {
    return status == 429 || status >= 500;
  }

  /** The registry's own code, or 0. */
  int errorCode() {
    return numbers.getOrDefault("error_code", 0);
  }

  /** Leaves out the server's words, as they may repeat the credentials. */
  String summary() {
    return "HTTP " + status + (errorCode() == 0 ? "" : " (error " + errorCode() + ")");
  }
}
