package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.schema.Event;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A tenant that ranks for each visitor. Under a lag it hears of each event that much later, as a
 * server does that ranks from a snapshot. It has no one set, so its moves tell of no changes.
 */
public final class VisitorPlayer implements Player {
  private final TenantPlayer tenant;
  private final Transit<Event> transit;
  private final Queue<Event> arrived = new ArrayDeque<>();

  public VisitorPlayer(TenantPlayer tenant, EvaluationPlan plan) {
    this.tenant = tenant;
    transit = new Transit<>(plan.settings().defaultConfigure(), plan.lag());
  }

  /** Scores a reward against the shelf for its context, before the tenant hears of it. */
  @Override
  public Move play(Event event) throws RefusedException {
    double earned =
        event.getReward() == null
            ? 0
            : LatePlayer.score(event, Set.copyOf(shelf(event.getContext())));
    transit.send(event, round(), event, arrived::add);
    while (!arrived.isEmpty()) {
      tenant.play(arrived.remove());
    }
    return new Move(earned, List.of(), List.of());
  }

  /** Returns the next visitor's shelf, top place first. */
  public List<String> shelf(@Nullable Map<String, List<String>> context) throws RefusedException {
    return tenant.peek(context);
  }
}
