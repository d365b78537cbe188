package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds back what a contender decides until it reaches the visitors, by a tenant's rule: what is
 * decided after round t serves round t + 1 + lag. The first configuration and a removal arrive at
 * once.
 */
public final class Transit<T> {
  private final Configure byDefault;
  private final @Nullable Integer fixedLag;
  private final Deque<Sent<T>> underWay = new ArrayDeque<>();
  private Configure configure;
  private boolean isFirst = true;
  private long rounds;
  private int batched;

  private record Sent<T>(long afterRound, T decision) {}

  /** Takes a lag, or null for that of each configuration. */
  public Transit(Configure byDefault, @Nullable Integer lag) {
    this.byDefault = byDefault;
    fixedLag = lag;
    configure = byDefault;
  }

  /** Returns the lag for the next event. */
  int lag() {
    return fixedLag != null ? fixedLag : Objects.requireNonNullElse(configure.getLag(), 0);
  }

  /**
   * Sends what was decided upon an event, and hands over all that arrives before the next, in
   * order.
   *
   * @param round the contender's {@link Player#round} after the event. It is ahead of the batches
   *     that are counted here where a full catalogue has ended one early.
   */
  public void send(Event event, long round, T decision, Consumer<T> arrival) {
    boolean configures = event.getConfigure() != null;
    boolean removes = event.getRemove() != null;
    if (event.getReward() != null || event.getImpression() != null || event.getOutcome() != null) {
      batched++;
    }
    boolean isFull = batched >= (configures || removes ? 1 : configure.getBatch());
    if (isFull || round - 1 > rounds) {
      rounds = Math.max(rounds + 1, round - 1);
      batched = 0;
      deliver(lag(), arrival);
    }
    configure = configures ? event.getConfigure() : removes ? byDefault : configure;
    underWay.add(new Sent<>(rounds, decision));
    deliver(removes || (configures && isFirst) ? 0 : lag(), arrival);
    isFirst = removes;
    rounds = removes ? 0 : rounds;
  }

  private void deliver(int lag, Consumer<T> arrival) {
    while (!underWay.isEmpty() && underWay.element().afterRound() + lag <= rounds) {
      arrival.accept(underWay.remove().decision());
    }
  }
}
