package dev.shortlist.server;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.input.RawEvent;
import dev.shortlist.schema.Event;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicWriter;
import dev.shortlist.tenant.internal.reading.EventReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Checks all events of a request's body, and only then sends them. */
final class Intake implements Endpoint {
  /** Room for the largest event. */
  private static final int MOST_BODY_BYTES = 9 << 20;

  static final int MOST_EVENTS = 100_000;

  // Each post holds a share for every piece of its body, which bounds both threads and memory.
  private static final int PIECE_BYTES = 1 << 19;
  private static final int SHARES = 128;

  private final TopicWriter writer;
  private final Function<String, byte[]> keys;
  private final BooleanSupplier reachesKafka;
  private final Semaphore shares = new Semaphore(SHARES);
  private final ThreadLocal<EventCodec> codec = ThreadLocal.withInitial(EventCodec::new);

  private record Checked(RawEvent raw, String tenant) {}

  Intake(TopicWriter writer, Function<String, byte[]> keys, BooleanSupplier reachesKafka) {
    this.writer = writer;
    this.keys = keys;
    this.reachesKafka = reachesKafka;
  }

  /** Answers with the number of events once Kafka has them all. */
  @Override
  public byte[] answer(Call call) throws IOException, InterruptedException {
    if (call.request().getLength() > MOST_BODY_BYTES) {
      throw tooLarge();
    }
    if (!reachesKafka.getAsBoolean()) {
      throw new Refusal(503, "Kafka does not answer, and nothing was sent; try again later");
    }
    var held = new AtomicInteger();
    try {
      int accepted = send(check(call.body(bytes -> admit(bytes, held))));
      call.response().setStatus(202);
      return Call.json(Map.of("accepted", accepted));
    } finally {
      shares.release(held.get());
    }
  }

  private void admit(int bytes, AtomicInteger held) {
    if (bytes > MOST_BODY_BYTES) {
      throw tooLarge();
    }
    if (bytes >= held.get() * PIECE_BYTES) {
      if (!shares.tryAcquire()) {
        throw new Refusal(503, "too many posts are under way, and nothing was sent; try again");
      }
      held.incrementAndGet();
    }
  }

  private static Refusal tooLarge() {
    return new Refusal(
        413, "the body is over 9 MiB or 100,000 events, and nothing was sent; split it");
  }

  private List<Checked> check(byte[] body) throws IOException {
    List<Checked> events = new ArrayList<>();
    EventFiles.split(
        new ByteArrayInputStream(body),
        raw -> {
          if (events.size() == MOST_EVENTS) {
            throw tooLarge();
          }
          events.add(new Checked(raw, tenantOf(raw)));
        });
    if (events.isEmpty()) {
      throw new Refusal(400, "the body has no event; send one as JSON, or one a line");
    }
    return events;
  }

  /** Makes every check that needs no state of the tenant. */
  private String tenantOf(RawEvent raw) {
    try {
      if (raw.json()[0] != '{' && raw.json()[0] != '[') {
        throw new InvalidRecordException("", "is not a JSON object; send plain JSON in UTF-8");
      }
      Event event = codec.get().decode(raw.json());
      String tenant = KeyFormat.tenant(event.getTenant());
      EventReader.checkId("tenant", tenant);
      if (event.getId() != null) {
        EventReader.checkId("id", event.getId());
      }
      EventReader.read(event);
      return tenant;
    } catch (InvalidRecordException e) {
      throw new Refusal(400, "line " + raw.line() + ": " + e.getMessage())
          .with("line", raw.line())
          .with("field", e.field());
    }
  }

  private int send(List<Checked> events) throws InterruptedException {
    List<Future<?>> answers = new ArrayList<>();
    for (Checked event : events) {
      Future<?> answer = writer.offer(keys.apply(event.tenant), event.raw.json());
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
