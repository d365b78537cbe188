package dev.shortlist.benchmarks.library;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tenant, fed a pool of events over and over from their Avro bytes, as the job would. */
final class FedTenant {
  private final EventCodec events = new EventCodec();
  private final DecisionCodec decisions = new DecisionCodec();
  private final Tenant tenant = new Tenant("benchmark", TenantSettings.standard());
  private final byte[][] pool;
  private int next;

  FedTenant(Event configure, Stream<Event> rewards) {
    apply(configure);
    pool = rewards.map(event -> events.encode(event, Format.AVRO)).toArray(byte[][]::new);
  }

  /** Decodes and applies an event, and returns the size of its encoded decision. */
  int next() {
    next = next + 1 == pool.length ? 0 : next + 1;
    Decision decision = apply(events.decodeInPlace(pool[next]));
    return decision == null ? 0 : decisions.encode(decision, Format.AVRO).length;
  }

  byte[] save() {
    return tenant.save();
  }

  private @Nullable Decision apply(Event event) {
    Result result = tenant.apply(event);
    if (result instanceof Result.Accepted accepted) {
      return accepted.decision();
    }
    throw new IllegalStateException(result.toString());
  }
}
