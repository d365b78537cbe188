package dev.shortlist.codec;

import dev.shortlist.schema.Event;
import dev.shortlist.schema.Rank;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/** An event's id and context and the fields of its rank, side by side in one JSON object. */
final class FlatRank {
  private static final List<Schema.Field> OF_EVENT =
      Stream.of("id", "context").map(Event.getClassSchema()::getField).toList();
  private static final List<Schema.Field> OF_RANK = Rank.getClassSchema().getFields();
  private static final Schema SCHEMA =
      Schema.createRecord(
          "FlatRank",
          null,
          null,
          false,
          Stream.concat(OF_RANK.stream(), OF_EVENT.stream())
              .map(field -> new Schema.Field(field, field.schema()))
              .toList());
  private static final Shape SHAPE = Shape.resolve(SCHEMA, SCHEMA);

  private FlatRank() {}

  static Event read(byte[] json) {
    Rank rank = new Rank();
    Event event = new Event();
    event.setRank(rank);
    if (RecordDecoder.textStart(json) < json.length) {
      IndexedRecord flat =
          new JsonDocument(json, json.length, SchemaVersions.EVENT)
              .read(SHAPE, EventCodec.MAX_EVENT_ENTRIES);
      OF_RANK.forEach(field -> rank.put(field.pos(), flat.get(field.pos())));
      OF_EVENT.forEach(
          field -> event.put(field.pos(), flat.get(SCHEMA.getField(field.name()).pos())));
    }
    return event;
  }
}
