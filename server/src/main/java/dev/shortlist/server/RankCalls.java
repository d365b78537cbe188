package dev.shortlist.server;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers with one visitor's shelf, drawn from the tenant's snapshot, and logs its impression. */
final class RankCalls implements Endpoint {
  // About 60,000 answers of ten items.
  private static final int MOST_RECENT_BYTES = 64 << 20;

  private final Access access;
  private final Snapshots snapshots;
  private final ImpressionLog log;
  private final RecentAnswers recent = new RecentAnswers(MOST_RECENT_BYTES);
  private final ThreadLocal<EventCodec> codec = ThreadLocal.withInitial(EventCodec::new);

  private record Shelf(
      @Nullable String impression, List<String> items, List<Double> probabilities, String arm) {}

  RankCalls(Access access, Snapshots snapshots, ImpressionLog log) {
    this.access = access;
    this.snapshots = snapshots;
    this.log = log;
  }

  @Override
  public byte[] answer(Call call) {
    try {
      return rank(call, EventCodec.decodeRank(call.body()));
    } catch (InvalidRecordException e) {
      // The caller wrote no event, and no "rank" around the fields.
      String field = e.field().replaceFirst("^rank\\.", "");
      String reason = e.reason().replaceFirst("^the event ", "the body ");
      throw new Refusal(400, (field + " " + reason).strip()).with("field", field);
    }
  }

  private byte[] rank(Call call, Event event) {
    if (!event.getRank().getPeek()) {
      access.require(call.request(), Route.Right.WRITE);
    }
    String tenant = call.tenant();
    boolean canBeRetried = event.getId() != null;
    String id = canBeRetried ? event.getId() : UUID.randomUUID().toString();
    EventReader.checkId("id", id);
    event.setId(id);
    event.setTenant(tenant);
    var step = (Step.Rank) EventReader.read(event);

    SnapshotView.Entry entry = snapshots.find(call);
    if (step.isPeek()) {
      return json(null, entry.snapshot.rank(step));
    }
    int hash = canBeRetried ? Objects.hash(event.getContext(), event.getRank().toString()) : 0;
    Supplier<RecentAnswers.Answer> draw =
        () -> {
          Ranking ranking = entry.snapshot.rank(step);
          Event logged = step.logged(event, ranking, entry.snapshot.holdout());
          return new RecentAnswers.Answer(hash, json(id, ranking), withChances(logged, ranking));
        };
    RecentAnswers.Answer answer =
        canBeRetried ? recent.first(new RecentAnswers.Key(entry.serial, id), draw) : draw.get();
    if (answer.requestHash != hash) {
      throw new Refusal(
              409,
              "id is %s, which a different request has had; give each shelf its own id, or none"
                  .formatted(Text.quote(id)))
          .with("field", "id");
    }
    boolean isQueued =
        answer.logOnce(
            impression -> {
              entry.expectUpdate();
              return log.offer(tenant, impression);
            });
    call.response().getHeaders().put("Shortlist-Impression", isQueued ? "queued" : "lost");
    return answer.json;
  }

  private static byte[] json(@Nullable String id, Ranking ranking) {
    return Call.json(
        new Shelf(id, ranking.getItems(), ranking.getProbabilities(), ranking.getArm()));
  }

  private byte[] withChances(Event event, Ranking ranking) {
    Impression shown = event.getImpression();
    shown.setProbabilities(ranking.getProbabilities());
    // With positions and a context, evaluate knows these for chances at a place, on any tenant.
    shown.setPositions(IntStream.rangeClosed(1, ranking.getItems().size()).boxed().toList());
    event.setContext(Objects.requireNonNullElse(event.getContext(), Map.of()));
    return codec.get().encode(event, Format.JSON);
  }
}
