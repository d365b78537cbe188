package dev.shortlist.tenant;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.ranking.ItemTable;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import dev.shortlist.tenant.internal.ranking.Status;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A tenant as the job runs it, and the snapshot that a server would hold of it. */
@SuppressWarnings("AnnotateFormatMethod") // Most events have no values to fill in.
final class Watched {
  private final EventCodec codec = new EventCodec();
  private final List<byte[]> pages = new ArrayList<>();
  private Journal journal = new Journal("test", TenantSettings.standard());
  private byte[] saved;
  private Snapshot snapshot;

  Watched(String configure) {
    accept("{'configure':" + configure + "}");
  }

  Result apply(String json, Object... values) {
    Event event = Json.event(json.formatted(values));
    return journal.apply(event, codec.encode(event, Format.AVRO));
  }

  Result.Accepted accept(String json, Object... values) {
    Result result = apply(json, values);
    assertThat(result).isInstanceOf(Result.Accepted.class);
    return (Result.Accepted) result;
  }

  Ranking rank(String id, String fields) {
    return accept("{'id':'%s','rank':{%s}}", id, fields).decision().getRanking();
  }

  /** Takes a checkpoint, and returns all that is then stored. */
  String checkpoint() {
    byte[] page = journal.takePage();
    if (page == null) {
      saved = journal.save(true).bytes();
      pages.clear();
    } else {
      pages.add(page);
    }
    return Stream.concat(Stream.of(saved), pages.stream())
        .map(bytes -> new String(bytes, UTF_8))
        .collect(joining());
  }

  void restart() {
    checkpoint();
    journal = Journal.restore(saved, List.of(), pages, TenantSettings.standard());
  }

  Snapshot snapshot() {
    Journal.Patch patch = journal.takePatch(false);
    if (patch != null && patch.isWhole()) {
      snapshot = Snapshot.of(patch.bytes());
    } else if (patch != null) {
      snapshot.apply(patch.bytes());
    }
    return snapshot;
  }

  Status status() {
    return snapshot().status();
  }

  List<ItemTable.Row> items() {
    return snapshot().items(id -> true, null, 0, 1_000).rows();
  }
}
