package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.input.RawEvent;
import dev.shortlist.schema.Event;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicWriter;
import dev.shortlist.tenant.internal.join.RecentIds;
import dev.shortlist.tenant.internal.reading.EventReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Checks all events of a request's body, and only then sends them. */
final class Intake implements Endpoint {
  static final int MOST_EVENTS = 100_000;
  // Each holds a thread until Kafka has answered, and the other routes need threads too.
  private static final int MOST_POSTS = 128;
  // Checking an event takes up to about so many times its size.
  private static final int HEAP_PER_BYTE = 16;
  private static final int LARGE_EVENT_BYTES = 16 << 10;
  // A post can be sent again while so many others of its size arrive for the same tenant.
  private static final int POSTS_BETWEEN = 32;

  private final TopicWriter writer;
  private final Function<String, byte[]> keys;
  private final BooleanSupplier reachesKafka;
  private final Semaphore posts = new Semaphore(MOST_POSTS);
  // A quarter of the heap is for the large events that are being checked. The others queue.
  private final int checkingKib = (int) (Runtime.getRuntime().maxMemory() / 4 / 1024);
  private final Semaphore checking = new Semaphore(checkingKib, /* fair= */ true);
  private final ThreadLocal<EventCodec> codec = ThreadLocal.withInitial(EventCodec::new);

  private record Checked(RawEvent raw, String tenant, boolean hasId) {}

  Intake(TopicWriter writer, Function<String, byte[]> keys, BooleanSupplier reachesKafka) {
    this.writer = writer;
    this.keys = keys;
    this.reachesKafka = reachesKafka;
  }

  /** Answers with the number of events once Kafka has them all. */
  @Override
  public byte[] answer(Call call) throws IOException, InterruptedException {
    if (!reachesKafka.getAsBoolean()) {
      throw new Refusal(503, "Kafka does not answer, and nothing was sent; try again later");
    }
    if (!posts.tryAcquire()) {
      throw new Refusal(503, "too many posts are under way, and nothing was sent; try again");
    }
    try {
      int accepted = send(check(call.body()));
      call.response().setStatus(202);
      return Call.json(Map.of("accepted", accepted));
    } finally {
      posts.release();
    }
  }

  private List<Checked> check(byte[] body) throws IOException {
    List<Checked> events = new ArrayList<>();
    EventFiles.split(
        new ByteArrayInputStream(body),
        raw -> {
          if (events.size() == MOST_EVENTS) {
            throw new Refusal(
                413, "the body has over 100,000 events, and nothing was sent; split it");
          }
          events.add(checkInTurn(raw));
        });
    if (events.isEmpty()) {
      throw new Refusal(400, "the body has no event; send one as JSON, or one a line");
    }
    return events;
  }

  private Checked checkInTurn(RawEvent raw) {
    if (raw.json().length < LARGE_EVENT_BYTES) {
      return check(raw);
    }
    int kib = Math.min(checkingKib, HEAP_PER_BYTE * (raw.json().length >> 10));
    checking.acquireUninterruptibly(kib);
    try {
      return check(raw);
    } finally {
      checking.release(kib);
    }
  }

  /** Makes every check that needs no state of the tenant. */
  private Checked check(RawEvent raw) {
    try {
      if (raw.json()[0] != '{' && raw.json()[0] != '[') {
        throw new InvalidRecordException(
            "", "is not a JSON object; send JSON in UTF-8, plain or with Content-Encoding: gzip");
      }
      Event event = codec.get().decode(raw.json());
      String tenant = KeyFormat.tenant(event.getTenant());
      EventReader.checkId("tenant", tenant);
      if (event.getId() != null) {
        EventReader.checkId("id", event.getId());
      }
      EventReader.read(event);
      return new Checked(raw, tenant, event.getId() != null);
    } catch (InvalidRecordException e) {
      throw new Refusal(400, "line " + raw.line() + ": " + e.getMessage())
          .with("line", raw.line())
          .with("field", e.field());
    }
  }

  private int send(List<Checked> events) throws InterruptedException {
    List<Future<?>> answers = new ArrayList<>();
    Map<String, Integer> ids = new HashMap<>();
    for (Checked event : events) {
      int count = event.hasId ? ids.merge(event.tenant, 1, Integer::sum) : 0;
      Future<?> answer =
          writer.offer(keys.apply(event.tenant), remembered(event.raw.json(), count));
      answers.add(answer);
      // After a failure each further event would wait as long again.
      if (answer.isDone()) {
        await(answer, event.raw);
      }
    }
    for (int i = 0; i < events.size(); i++) {
      await(answers.get(i), events.get(i).raw);
    }
    return events.size();
  }

  /** Has the tenant remember all ids of this post, of which this event's is the last so far. */
  private static byte[] remembered(byte[] event, int ids) {
    if (ids <= RecentIds.ALWAYS_KEPT) {
      return event;
    }
    int further = Math.min(RecentIds.MOST_REMEMBERED, POSTS_BETWEEN * ids);
    byte[] head = ("{\"@remember\":" + further + ",").getBytes(UTF_8);
    int length = head.length + event.length - 1;
    return length > EventCodec.MAX_EVENT_BYTES
        ? event
        : ByteBuffer.allocate(length).put(head).put(event, 1, event.length - 1).array();
  }

  private static void await(Future<?> answer, RawEvent raw) throws InterruptedException {
    try {
      answer.get();
    } catch (ExecutionException e) {
      boolean isTooLarge = e.getCause() instanceof RecordTooLargeException;
      throw new Refusal(
              isTooLarge ? 413 : 503,
              "line "
                  + raw.line()
                  + (isTooLarge
                      ? ": is too large for the events topic; raise its max.message.bytes"
                      : ": Kafka did not confirm it (" + ErrorLine.of(e) + ")")
                  + ". Some events may have been written; those with an id are safe to send again")
          .with("line", raw.line());
    }
  }
}
