package dev.shortlist.server;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers with one visitor's shelf, drawn from the tenant's snapshot, and logs its impression. */
final class RankCalls implements Endpoint {
  /** Takes this one's place in a deployment that has no snapshot topic. */
  static final Endpoint OFF =
      call -> {
        throw new Refusal(
            501,
            "there is no snapshot topic to rank from; create the compacted topic %s, run the job with --snapshot-topic %<s, and restart this server"
                .formatted(TopicNames.SNAPSHOTS));
      };

  private static final int MOST_BODY_BYTES = 1 << 20;
  // About 60,000 answers of ten items.
  private static final int MOST_RECENT_BYTES = 64 << 20;

  private final Access access;
  private final SnapshotView view;
  private final TopicFollower follower;
  private final ImpressionLog log;
  private final RecentAnswers recent = new RecentAnswers(MOST_RECENT_BYTES);
  private final ThreadLocal<EventCodec> codec = ThreadLocal.withInitial(EventCodec::new);

  private record Shelf(
      @Nullable String impression, List<String> items, List<Double> probabilities, String arm) {}

  RankCalls(Access access, SnapshotView view, TopicFollower follower, ImpressionLog log) {
    this.access = access;
    this.view = view;
    this.follower = follower;
    this.log = log;
  }

  @Override
  public byte[] answer(Call call) throws IOException {
    admit(call.request().getLength());
    try {
      return rank(call, EventCodec.decodeRank(call.body(RankCalls::admit)));
    } catch (InvalidRecordException e) {
      // The caller wrote no event, and no "rank" around the fields.
      String field = e.field().replaceFirst("^rank\\.", "");
      String reason = e.reason().replaceFirst("^the event ", "the body ");
      throw new Refusal(400, (field + " " + reason).strip()).with("field", field);
    }
  }

  private static void admit(long bytes) {
    if (bytes > MOST_BODY_BYTES) {
      throw new Refusal(413, "the body is over 1 MiB; shorten exclude or only");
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

    SnapshotView.Entry entry = find(tenant);
    call.sayStale(Math.max(follower.staleSeconds(), entry.overdueSeconds()));
    if (step.isPeek()) {
      return json(null, entry.snapshot.rank(step));
    }
    int hash = canBeRetried ? Objects.hash(event.getContext(), event.getRank().toString()) : 0;
    Supplier<RecentAnswers.Answer> draw =
        () -> {
          Ranking ranking = entry.snapshot.rank(step);
          return new RecentAnswers.Answer(hash, json(id, ranking), impression(event, ranking));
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

  private SnapshotView.Entry find(String tenant) {
    if (!follower.isReady()) {
      throw new Refusal(503, "the server is still reading the snapshot topic; try again");
    }
    SnapshotView.Entry entry = view.find(tenant);
    if (entry == null) {
      throw new Refusal(
          404,
          "the tenant %s has no snapshot; a job with --snapshot-topic writes one a moment after the tenant's first event"
              .formatted(Text.quote(tenant)));
    }
    return entry;
  }

  private static byte[] json(@Nullable String id, Ranking ranking) {
    return Call.json(
        new Shelf(id, ranking.getItems(), ranking.getProbabilities(), ranking.getArm()));
  }

  private byte[] impression(Event request, Ranking ranking) {
    var shown = new Impression();
    shown.setItems(ranking.getItems());
    shown.setProbabilities(ranking.getProbabilities());
    // With positions and a context, evaluate knows these for chances at a place, on any tenant.
    shown.setPositions(IntStream.rangeClosed(1, ranking.getItems().size()).boxed().toList());
    var event = new Event();
    event.setTenant(request.getTenant());
    event.setId(request.getId());
    event.setContext(Objects.requireNonNullElse(request.getContext(), Map.of()));
    event.setImpression(shown);
    return codec.get().encode(event, Format.JSON);
  }
}
