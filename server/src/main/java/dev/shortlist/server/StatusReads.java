package dev.shortlist.server;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.Text;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.ledger.HoldoutLift;
import dev.shortlist.tenant.internal.ranking.ItemTable;
import dev.shortlist.tenant.internal.ranking.Status;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers with how a tenant is doing, or with a page of its items. */
final class StatusReads {
  private static final ObjectMapper JSON =
      new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  /** Something that happened to a tenant in a round, which only this process knows of. */
  record Note(long round, String text) {}

  private record LiftReport(
      @Nullable Double estimate,
      @Nullable List<Double> interval,
      long sinceRound,
      ArmReport shortlist,
      ArmReport holdout) {
    LiftReport(HoldoutLift lift) {
      this(
          lift.estimate(),
          lift.interval(),
          lift.sinceRound(),
          new ArmReport(lift.shortlist().visits(), lift.shortlist().earned()),
          new ArmReport(lift.holdout().visits(), lift.holdout().earned()));
    }
  }

  private record ArmReport(long visits, double earned) {}

  private record Listing(JsonNode items, int total, @Nullable String next) {}

  private final Snapshots snapshots;
  private final Map<String, List<Note>> notes;

  StatusReads(Snapshots snapshots, Map<String, List<Note>> notes) {
    this.snapshots = snapshots;
    this.notes = notes;
  }

  byte[] status(Call call) throws IOException {
    Status status = snapshots.find(call).snapshot.status();
    ObjectNode answer =
        JSON.createObjectNode()
            .put("tenant", call.tenant())
            .put("round", status.round())
            .put("totalEarned", status.totalEarned())
            .putPOJO("configure", withoutLists(status.configure()))
            .putPOJO("counts", status.counts())
            .putPOJO("history", JSON.valueToTree(status.history()))
            .putPOJO("lift", status.lift() == null ? null : new LiftReport(status.lift()));
    if (status.spent() != null) {
      answer.put("spent", status.spent());
    }
    if (status.observedLag() != null) {
      answer.put("observedLag", status.observedLag());
    }
    if (notes.containsKey(call.tenant())) {
      answer.putPOJO("notes", notes.get(call.tenant()));
    }
    return Call.json(answer);
  }

  byte[] items(Call call) {
    var query = new Query(call, "search", "state", "after", "limit");
    int skipped = query.number("after", 0, 0, 4 * Catalogue.MAX_ITEMS);
    ItemTable.Page page =
        snapshots
            .find(call)
            .snapshot
            .items(query.search(), state(query.text("state")), skipped, query.limit());
    int end = skipped + page.rows().size();
    return Call.json(
        new Listing(
            JSON.valueToTree(page.rows()),
            page.total(),
            end < page.total() ? String.valueOf(end) : null));
  }

  private static ItemTable.@Nullable State state(String label) {
    for (ItemTable.State state : ItemTable.State.values()) {
      if (state.label.equals(label)) {
        return state;
      }
    }
    if (label.isEmpty()) {
      return null;
    }
    throw new Refusal(
        400,
        Stream.of(ItemTable.State.values())
            .map(state -> state.label)
            .collect(joining(", ", "state is " + Text.quote(label) + "; give one of ", "")));
  }

  /** A stored configuration's lists of items are empty, which would read as no items. */
  private static JsonNode withoutLists(Configure configure) throws IOException {
    var carrier = new Event();
    carrier.setConfigure(configure);
    var fields =
        (ObjectNode) JSON.readTree(new EventCodec().encode(carrier, Format.JSON)).get("configure");
    fields.path("groups").forEach(group -> ((ObjectNode) group).remove("items"));
    return fields.without("items");
  }
}
