package dev.shortlist.tenant;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.state.StateReader;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.reading.Step;
import dev.shortlist.tenant.internal.storage.StateFormat;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * Applies a {@link Journal}'s pages to the save before them.
 *
 * <p>A later release may choose otherwise from the same events. The pages therefore also hold what
 * consumers were told, which is the counters and the set's changes, and that has the last word.
 */
final class JournalReplay {
  private final EventCodec codec = new EventCodec();
  private final TenantSettings settings;
  // 1 for an item that only consumers hold, and -1 for one that only the tenant does.
  private final Object2IntOpenHashMap<String> surplus = new Object2IntOpenHashMap<>();
  private Tenant tenant;
  private List<String> order;
  private boolean isAsWritten;

  /** Starts from a save, under the limit on decisions that its pages were written with. */
  JournalReplay(byte[] saved, List<byte[]> ids, int limit, TenantSettings settings) {
    this.settings = settings;
    tenant =
        new Tenant(
            StateFormat.restore(saved, ids, limit),
            new TenantSettings(settings.defaultConfigure(), limit));
    order = tenant.state.order;
    isAsWritten = limit == settings.maxDecisionBytes();
  }

  /** Applies what follows a page's head, and returns how many events that was. */
  int apply(StateReader page) {
    int events = 0;
    for (byte[] event = page.readBytes(); event.length > 0; event = page.readBytes(), events++) {
      accept(event).decisions().forEach(own -> count(own.getRemoved(), own.getAdded()));
      while (page.readBoolean()) {
        count(read(page), read(page));
      }
    }
    tenant.state.counters.read(page);
    order = read(page);
    page.finish();
    return events;
  }

  /** Returns the tenant, with the set that consumers were told of. */
  Tenant finish() {
    if (!tenant.isEmpty() && tenant.state.selection().configuration.isOrdered()) {
      // An ordered shelf's pages hold its last order in place of its changes.
      surplus.clear();
      count(order, tenant.state.current.ids());
    }
    Ids differing = new Ids(0);
    surplus.keySet().stream()
        .filter(id -> surplus.getInt(id) != 0)
        .sorted()
        .forEach(id -> differing.add(id.getBytes(UTF_8)));
    if (differing.size() > 0) {
      liftLimit();
      // This release may have forgotten an item that consumers hold, and must take it back from
      // them.
      int[] items = tenant.state.selection().admit(new Step.Availability(differing, 0));
      Ids ids = tenant.state.selection().catalogue.ids();
      tenant.state.current.move(items, item -> surplus.getInt(ids.name(item)) > 0);
    }
    isAsWritten &= order.equals(tenant.state.order);
    tenant.state.order = order;
    return isAsWritten ? tenant : Tenant.restore(tenant.save(), settings);
  }

  /** Returns whether the tenant needed no correction, so that more pages can follow these. */
  boolean isAsWritten() {
    return isAsWritten;
  }

  private Result.Accepted accept(byte[] event) {
    Result result = apply(event);
    if (result instanceof Result.Rejected) {
      liftLimit();
      result = apply(event);
    }
    if (result instanceof Result.Accepted accepted) {
      return accepted;
    }
    throw new IllegalStateException(
        "The journal of the tenant "
            + Text.quote(tenant.state.name)
            + " holds an event that this release does not accept ("
            + (result instanceof Result.Rejected rejected
                ? rejected.message()
                : "it takes it for a retry")
            + "); go back to the release that wrote it, and upgrade from a savepoint");
  }

  private Result apply(byte[] event) {
    try {
      return tenant.apply(codec.decodeInPlace(event));
    } catch (InvalidRecordException e) {
      return new Result.Rejected(e.field(), e.reason());
    }
  }

  /**
   * The limit on a decision's size is the one check that depends on what the learner chose: one
   * that forgets other items may keep longer ids. It must not undo what was accepted.
   */
  private void liftLimit() {
    tenant =
        Tenant.restore(
            tenant.save(), new TenantSettings(settings.defaultConfigure(), Integer.MAX_VALUE));
    isAsWritten = false;
  }

  private void count(List<String> more, List<String> fewer) {
    more.forEach(id -> surplus.addTo(id, 1));
    fewer.forEach(id -> surplus.addTo(id, -1));
  }

  private static List<String> read(StateReader in) {
    return Stream.generate(in::readString).limit(in.readInt()).toList();
  }
}
