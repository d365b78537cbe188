package dev.shortlist.codec;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * A writer's schema resolved against the generated classes, once, into what the readers and writers
 * walk. It follows Avro's rules, but for three: records match whatever their names, a union that is
 * read holds one type beside null, and a field that looks misspelt is refused, not skipped.
 */
final class Shape {
  enum Kind {
    STRING,
    INT,
    LONG,
    DOUBLE,
    BOOLEAN,
    OPTIONAL,
    ARRAY,
    MAP,
    RECORD,
    /**
     * Not as we write it, and {@code schema} is the writer's: a number to widen, another form of
     * union, or a value to skip.
     */
    FOREIGN
  }

  /** The position of a field that only the writer knows. */
  static final int NOWHERE = -1;

  /** A field of the generated class; {@code fallback} is its default, unless it is required. */
  record Field(
      String name, int position, Shape shape, boolean required, @Nullable Object fallback) {}

  final Kind kind;
  final Schema schema;

  /** A record's fields, in the writer's order. */
  final Field[] fields;

  /** The fields that the writer did not know. */
  final Field[] added;

  /** Whether the reader takes null here. */
  final boolean takesNull;

  /** Whether the writer lacks a field, here or deeper. */
  private final boolean lacksFields;

  private final Map<String, Field> byName = new HashMap<>();
  private final @Nullable Shape inner;
  private final @Nullable Constructor<? extends IndexedRecord> constructor;

  private Shape(Kind kind, Schema schema, @Nullable Shape inner) {
    this(kind, schema, inner, kind == Kind.OPTIONAL);
  }

  private Shape(Kind kind, Schema schema, @Nullable Shape inner, boolean takesNull) {
    this.takesNull = takesNull;
    this.kind = kind;
    this.schema = schema;
    this.inner = inner;
    this.fields = new Field[0];
    this.added = fields;
    this.constructor = null;
    this.lacksFields = inner != null && inner.lacksFields;
  }

  private Shape(Schema writer, Schema reader) {
    kind = Kind.RECORD;
    schema = reader;
    inner = null;
    takesNull = false;
    // Every generated class has a namespace.
    constructor = reader.getNamespace() == null ? null : constructorOf(reader);
    fields =
        writer.getFields().stream()
            .map(written -> kept(written, writer, reader))
            .toArray(Field[]::new);
    added =
        reader.getFields().stream()
            .filter(field -> writer.getField(field.name()) == null)
            .map(Shape::added)
            .toArray(Field[]::new);
    lacksFields = added.length > 0 || Arrays.stream(fields).anyMatch(f -> f.shape().lacksFields);
    for (Field field : fields) {
      byName.put(field.name(), field);
    }
  }

  static Shape resolve(Schema writer, Schema reader) {
    if (writer.isUnion()) {
      Shape inner = resolve(present(writer), reader.isUnion() ? present(reader) : reader);
      return reader.isUnion() && writer.getTypes().get(0).getType() == Schema.Type.NULL
          ? new Shape(Kind.OPTIONAL, reader, inner)
          : new Shape(Kind.FOREIGN, writer, inner, reader.isUnion());
    }
    if (reader.isUnion()) {
      return writer.getType() == Schema.Type.NULL
          ? skipped(writer)
          : resolve(writer, present(reader));
    }
    if (widens(writer.getType(), reader.getType())) {
      Shape wide = resolve(reader, reader);
      // An int is written as a long is, and bytes as a string.
      return wide.kind == Kind.DOUBLE ? new Shape(Kind.FOREIGN, writer, wide) : wide;
    }
    if (writer.getType() != reader.getType()) {
      throw new IllegalArgumentException(
          writer.getName() + " cannot be read as " + reader.getName());
    }
    return switch (reader.getType()) {
      case STRING -> new Shape(Kind.STRING, reader, null);
      case INT -> new Shape(Kind.INT, reader, null);
      case LONG -> new Shape(Kind.LONG, reader, null);
      case DOUBLE -> new Shape(Kind.DOUBLE, reader, null);
      case BOOLEAN -> new Shape(Kind.BOOLEAN, reader, null);
      case ARRAY ->
          new Shape(Kind.ARRAY, reader, resolve(writer.getElementType(), reader.getElementType()));
      case MAP ->
          new Shape(Kind.MAP, reader, resolve(writer.getValueType(), reader.getValueType()));
      case RECORD -> new Shape(writer, reader);
      default -> throw new IllegalArgumentException("the codecs have no " + reader.getType());
    };
  }

  /** What an optional, an array or a map holds. */
  Shape inner() {
    return Objects.requireNonNull(inner);
  }

  /**
   * Whether a released schema can write the value without loss: each field that it lacks has its
   * default. Only the parts that can hold such a field are visited.
   */
  boolean holds(@Nullable Object value) {
    if (!lacksFields || value == null) {
      return true;
    }
    return switch (kind) {
      case RECORD -> holdsFields((IndexedRecord) value);
      case ARRAY -> inner().holdsAll((List<?>) value);
      case MAP -> inner().holdsAll(((Map<?, ?>) value).values());
      default -> inner().holds(value);
    };
  }

  private boolean holdsFields(IndexedRecord record) {
    for (Field field : added) {
      if (!Objects.equals(record.get(field.position()), field.fallback())) {
        return false;
      }
    }
    for (Field field : fields) {
      if (field.shape().lacksFields && !field.shape().holds(record.get(field.position()))) {
        return false;
      }
    }
    return true;
  }

  private boolean holdsAll(Collection<?> values) {
    return values.stream().allMatch(this::holds);
  }

  boolean isSkipped() {
    return kind == Kind.FOREIGN && inner == null;
  }

  @Nullable Field field(String name) {
    return byName.get(name);
  }

  IndexedRecord newRecord() {
    try {
      return constructor == null ? new GenericData.Record(schema) : constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot make a " + schema.getFullName(), e);
    }
  }

  private static Shape skipped(Schema writer) {
    return new Shape(Kind.FOREIGN, writer, null);
  }

  private static boolean widens(Schema.Type from, Schema.Type to) {
    return switch (from) {
      case INT -> to == Schema.Type.LONG || to == Schema.Type.DOUBLE;
      case LONG, FLOAT -> to == Schema.Type.DOUBLE;
      case BYTES -> to == Schema.Type.STRING;
      default -> false;
    };
  }

  private static Schema present(Schema union) {
    List<Schema> types =
        union.getTypes().stream().filter(type -> type.getType() != Schema.Type.NULL).toList();
    if (types.size() != 1) {
      throw new IllegalArgumentException("a union must hold one type beside null");
    }
    return types.get(0);
  }

  private static Field kept(Schema.Field written, Schema writer, Schema reader) {
    Schema.Field field = reader.getField(written.name());
    if (field != null) {
      try {
        return describe(field, written.schema());
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("in " + field.name() + ", " + e.getMessage(), e);
      }
    }
    List<String> unwritten =
        reader.getFields().stream()
            .map(Schema.Field::name)
            .filter(name -> writer.getField(name) == null)
            .toList();
    String meant = Spelling.suggest(written.name(), unwritten).orElse(null);
    if (meant != null) {
      throw new IllegalArgumentException(
          "the field " + Text.quote(written.name()) + " looks like a misspelt " + meant);
    }
    return new Field(written.name(), NOWHERE, skipped(written.schema()), false, null);
  }

  private static Field added(Schema.Field field) {
    if (!field.hasDefaultValue()) {
      throw new IllegalArgumentException(
          "the field " + field.name() + " is missing, and has no default");
    }
    return describe(field, field.schema());
  }

  private static Field describe(Schema.Field field, Schema written) {
    Object fallback = field.hasDefaultValue() ? GenericData.get().getDefaultValue(field) : null;
    return new Field(
        field.name(),
        field.pos(),
        resolve(written, field.schema()),
        !field.hasDefaultValue(),
        fallback instanceof CharSequence text ? text.toString() : fallback);
  }

  private static Constructor<? extends IndexedRecord> constructorOf(Schema record) {
    try {
      return Class.forName(record.getFullName()).asSubclass(IndexedRecord.class).getConstructor();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("no generated class for " + record.getFullName(), e);
    }
  }
}
