package dev.shortlist.codec;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.shortlist.schema.Event;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns JSON tokens into generated records. The schema leads, so input can nest no deeper than it
 * does. Each method starts on its value's first token and ends on its last.
 */
final class JsonReader {
  static final String PAYLOAD = "payload";

  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w-]{1,40}");
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][+-]?\\d{1,3})?");
  private static final Pattern WHOLE = Pattern.compile("([+-]?\\d{1,19})(\\.0+)?");
  private static final double LARGEST_EXACT = 0x1p53;

  private final JsonParser in;
  private int remember;
  private final EntryBudget budget;
  private final boolean skipsUnknown;

  JsonReader(JsonParser in, int maxEntries, boolean skipsUnknown) {
    this.skipsUnknown = skipsUnknown;
    this.in = in;
    this.budget = new EntryBudget(maxEntries);
  }

  @Nullable Object value(Shape shape) throws IOException {
    return switch (shape.kind) {
      case STRING -> string();
      case INT -> Integer.valueOf((int) whole(Integer.MIN_VALUE, Integer.MAX_VALUE));
      case LONG -> Long.valueOf(whole(Long.MIN_VALUE, Long.MAX_VALUE));
      case DOUBLE -> Double.valueOf(number());
      case BOOLEAN -> Boolean.valueOf(truth());
      case OPTIONAL -> optional(shape.inner());
      case ARRAY -> array(shape);
      case MAP -> map(shape);
      case RECORD -> record(shape);
      case FOREIGN -> throw new IllegalStateException("JSON always has our own schema");
    };
  }

  /**
   * A whole record, bare or in Kafka Connect's envelope: {@code {"schema": ..., "payload": ...}}.
   */
  IndexedRecord document(Shape shape) throws IOException {
    IndexedRecord record = bareOrEnveloped(shape);
    if (remember > 0 && record instanceof Event event) {
      event.setRemember(Math.max(remember, Objects.requireNonNullElse(event.getRemember(), 0)));
    }
    return record;
  }

  private IndexedRecord bareOrEnveloped(Shape shape) throws IOException {
    String name = nextName(/* top= */ true);
    if (skipsUnknown || !("schema".equals(name) || PAYLOAD.equals(name))) {
      return fields(shape, name, /* top= */ true);
    }
    String first = Objects.requireNonNull(name);
    IndexedRecord record = null;
    boolean hasSchema = false;
    for (; name != null; name = nextName(/* top= */ true)) {
      in.nextToken();
      if (name.equals("schema") && !hasSchema) {
        hasSchema = true;
        in.skipChildren();
      } else if (name.equals(PAYLOAD) && record == null) {
        if (!in.hasToken(JsonToken.START_OBJECT)) {
          throw mismatch(expected(shape)).inField(PAYLOAD);
        }
        record = fields(shape, nextName(/* top= */ true), /* top= */ true);
      } else {
        break;
      }
    }
    if (name != null || record == null || !hasSchema) {
      throw new InvalidRecordException(
          first,
          "is not a field; Kafka Connect's envelope has one schema, one payload and nothing else");
    }
    return record;
  }

  /**
   * The next field's name. At the top, it passes over Logstash's own, such as "@timestamp". The
   * server writes "@remember" there, so that readers which lack the field pass over it too.
   */
  private @Nullable String nextName(boolean top) throws IOException {
    String name = in.nextFieldName();
    while (top && name != null && name.startsWith("@")) {
      if (in.nextToken() == JsonToken.VALUE_NUMBER_INT
          && name.equals("@remember")
          && in.getNumberType() == JsonParser.NumberType.INT) {
        remember = in.getIntValue();
      }
      in.skipChildren();
      name = in.nextFieldName();
    }
    return name;
  }

  private IndexedRecord record(Shape shape) throws IOException {
    expect(JsonToken.START_OBJECT, shape);
    return fields(shape, in.nextFieldName(), /* top= */ false);
  }

  /** A plain value, or one that Avro's JSON encoding has wrapped as {@code {"type": value}}. */
  private @Nullable Object optional(Shape shape) throws IOException {
    if (in.hasToken(JsonToken.VALUE_NULL)) {
      return null;
    }
    if (!in.hasToken(JsonToken.START_OBJECT)) {
      return value(shape);
    }
    String key = in.nextFieldName();
    boolean wrapped = shape.schema.getFullName().equals(key) || shape.schema.getName().equals(key);
    if (shape.kind == Shape.Kind.RECORD && !wrapped) {
      return fields(shape, key, /* top= */ false);
    }
    if (key != null) {
      in.nextToken();
    }
    // A key may be "map": its value is then no object, where the wrapper's is.
    if (shape.kind == Shape.Kind.MAP && !(wrapped && in.hasToken(JsonToken.START_OBJECT))) {
      return entries(shape.inner(), key);
    }
    if (!wrapped) {
      throw invalid("must be " + expected(shape) + ", not an object");
    }
    Object value = value(shape);
    if (in.nextToken() != JsonToken.END_OBJECT) {
      throw invalid(
          "has more beside its "
              + Text.quote(shape.schema.getName())
              + " wrapper; give the value alone");
    }
    return value;
  }

  private IndexedRecord fields(Shape shape, @Nullable String first, boolean top)
      throws IOException {
    IndexedRecord record = shape.newRecord();
    boolean[] seen = new boolean[shape.fields.length];
    for (String name = first; name != null; name = nextName(top)) {
      Shape.Field field = shape.field(name);
      if (field == null) {
        if (!skipsUnknown) {
          throw unknown(name, shape);
        }
        in.nextToken();
        in.skipChildren();
        continue;
      }
      if (seen[field.position()]) {
        throw new InvalidRecordException(name, "is given twice; keep one");
      }
      seen[field.position()] = true;
      boolean defaulted = in.nextToken() == JsonToken.VALUE_NULL && !field.required();
      try {
        record.put(field.position(), defaulted ? field.fallback() : value(field.shape()));
      } catch (InvalidRecordException e) {
        throw e.inField(name);
      }
    }
    for (Shape.Field field : shape.fields) {
      if (!seen[field.position()]) {
        if (field.required()) {
          throw new InvalidRecordException(
              field.name(), "is missing; give " + expected(field.shape()));
        }
        record.put(field.position(), field.fallback());
      }
    }
    return record;
  }

  private List<@Nullable Object> array(Shape shape) throws IOException {
    expect(JsonToken.START_ARRAY, shape);
    List<@Nullable Object> list = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      budget.spend(1);
      try {
        list.add(value(shape.inner()));
      } catch (InvalidRecordException e) {
        throw e.atIndex(list.size());
      }
    }
    return list;
  }

  private Map<String, @Nullable Object> map(Shape shape) throws IOException {
    expect(JsonToken.START_OBJECT, shape);
    return entries(shape.inner(), nextKey());
  }

  /** Starts on the value of the first key. */
  private Map<String, @Nullable Object> entries(Shape element, @Nullable String first)
      throws IOException {
    Map<String, @Nullable Object> map = new LinkedHashMap<>(4);
    for (String key = first; key != null; key = nextKey()) {
      budget.spend(EntryBudget.MAP_ENTRY);
      int before = map.size();
      try {
        map.put(wellFormed(key), element.kind == Shape.Kind.ARRAY ? labels() : value(element));
      } catch (InvalidRecordException e) {
        throw e.atKey(key);
      }
      if (map.size() == before) {
        throw invalid("names " + Text.quote(key) + " twice; give each item once");
      }
    }
    return map;
  }

  /**
   * The only lists in a map are labels, where one label may stand for a list, and null for none.
   */
  private List<String> labels() throws IOException {
    if (!in.hasToken(JsonToken.START_ARRAY)) {
      return in.hasToken(JsonToken.VALUE_NULL) ? List.of() : List.of(label());
    }
    List<String> labels = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      budget.spend(1);
      try {
        labels.add(label());
      } catch (InvalidRecordException e) {
        throw e.atIndex(labels.size());
      }
    }
    return labels;
  }

  private String label() throws IOException {
    if (in.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && in.getDoubleValue() % 1 != 0) {
      throw invalid(
          "is a fraction, and each value counts as a label of its own; give a band, such as \"10-20\"");
    }
    return in.currentToken().isBoolean() ? in.getText() : string();
  }

  private @Nullable String nextKey() throws IOException {
    String key = in.nextFieldName();
    if (key != null) {
      in.nextToken();
    }
    return key;
  }

  private String string() throws IOException {
    // Data frames write the id 1 as 1.0. From 2^53 on, they may have changed its last digits.
    if (in.hasToken(JsonToken.VALUE_NUMBER_FLOAT)
        && Math.abs(in.getDoubleValue()) < LARGEST_EXACT) {
      Matcher whole = WHOLE.matcher(in.getText());
      if (whole.matches()) {
        return whole.group(1);
      }
    }
    if (!in.hasToken(JsonToken.VALUE_STRING) && !in.hasToken(JsonToken.VALUE_NUMBER_INT)) {
      throw mismatch("a string");
    }
    return wellFormed(in.getText());
  }

  private long whole(long least, long most) throws IOException {
    if (in.hasToken(JsonToken.VALUE_STRING)) {
      Matcher digits = WHOLE.matcher(in.getText());
      if (!digits.matches()) {
        throw mismatch("a whole number");
      }
      BigInteger value = new BigInteger(digits.group(1));
      if (value.bitLength() >= Long.SIZE || value.longValue() < least || value.longValue() > most) {
        throw outside(least, most);
      }
      return value.longValue();
    }
    // Data frames write 2 as 2.0.
    boolean whole =
        in.hasToken(JsonToken.VALUE_NUMBER_INT)
            || (in.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && in.getDoubleValue() % 1 == 0);
    if (!whole) {
      throw mismatch("a whole number");
    }
    boolean exact =
        in.hasToken(JsonToken.VALUE_NUMBER_INT)
            ? in.getNumberType() != JsonParser.NumberType.BIG_INTEGER
            : Math.abs(in.getDoubleValue()) < LARGEST_EXACT;
    if (!exact || in.getLongValue() < least || in.getLongValue() > most) {
      throw outside(least, most);
    }
    return in.getLongValue();
  }

  private InvalidRecordException outside(long least, long most) throws IOException {
    return mismatch("a whole number, in plain digits, from " + least + " to " + most);
  }

  private double number() throws IOException {
    if (in.currentToken().isNumeric()) {
      return in.getDoubleValue();
    }
    if (in.hasToken(JsonToken.VALUE_STRING)
        && (NUMBER.matcher(in.getText()).matches() || NOT_FINITE.contains(in.getText()))) {
      return Double.parseDouble(in.getText());
    }
    throw mismatch("a number");
  }

  private boolean truth() throws IOException {
    return switch (in.getText()) {
      case "true" -> true;
      case "false" -> false;
      default -> throw mismatch("true or false");
    };
  }

  /** UTF-8 cannot hold half a surrogate pair, so two ids that differ only there would merge. */
  private static String wellFormed(String text) {
    int i = 0;
    while (i < text.length()) {
      int point = text.codePointAt(i);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        throw invalid("holds half of a surrogate pair; give the whole character");
      }
      i += Character.charCount(point);
    }
    return text;
  }

  private void expect(JsonToken token, Shape shape) throws IOException {
    if (!in.hasToken(token)) {
      throw mismatch(expected(shape));
    }
  }

  private InvalidRecordException mismatch(String expected) throws IOException {
    String found =
        switch (in.currentToken()) {
          case START_OBJECT -> "an object";
          case START_ARRAY -> "a list";
          case VALUE_STRING -> "the string " + Text.quote(in.getText());
          default -> in.getTextLength() > 40 ? "so long a number" : in.getText();
        };
    return invalid("must be " + expected + ", not " + found);
  }

  private static String expected(Shape shape) {
    return switch (shape.kind) {
      case STRING -> "a string";
      case INT, LONG -> "a whole number";
      case DOUBLE -> "a number";
      case BOOLEAN -> "true or false";
      case OPTIONAL -> expected(shape.inner());
      case ARRAY -> "a list in [ ]";
      case MAP ->
          shape.inner().kind == Shape.Kind.ARRAY
              ? "an object such as {\"name\": \"label\"}"
              : "an object such as {\"item\": 0.5}";
      case RECORD -> "an object in { }";
      case FOREIGN -> throw new IllegalStateException("JSON always has our own schema");
    };
  }

  private static InvalidRecordException unknown(String name, Shape shape) {
    List<String> known = Arrays.stream(shape.fields).map(Shape.Field::name).toList();
    String cure =
        Spelling.suggest(name, known)
            .map(meant -> "did you mean " + Text.quote(meant) + "?")
            .orElse(
                known.isEmpty()
                    ? "leave it out"
                    : "the fields here are " + String.join(", ", known));
    return new InvalidRecordException(
        PLAIN_NAME.matcher(name).matches() ? name : Text.quote(name), "is not a field; " + cure);
  }

  private static InvalidRecordException invalid(String reason) {
    return new InvalidRecordException("", reason);
  }
}
