package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A player as its visitors see it: each change comes when it has arrived, and each reward is scored
 * against the set that has. Tenants and policies alike are late through this one class.
 */
public final class LatePlayer implements Player {
  private final Player player;
  private final Transit<Move> transit;
  private final Set<String> shown = new HashSet<>();
  private final Changes arrived = new Changes();

  /** Takes a lag, or null for that of each configuration. It does not tell the player. */
  public LatePlayer(Player player, TenantSettings settings, @Nullable Integer lag) {
    this.player = player;
    transit = new Transit<>(settings.defaultConfigure(), lag);
  }

  @Override
  public Move play(Event event) throws RefusedException {
    Move move = player.play(event);
    double earned =
        event.getReward() == null || transit.lag() == 0 ? move.earned() : score(event, shown);
    transit.send(event, player.round(), move, this::arrive);
    return arrived.move(earned);
  }

  private void arrive(Move move) {
    move.removed().forEach(shown::remove);
    move.removed().forEach(arrived::remove);
    shown.addAll(move.added());
    move.added().forEach(arrived::add);
  }

  /** Returns what these items earn of an event's reward. */
  static double score(Event event, Set<String> shown) {
    Step.Reward step = (Step.Reward) EventReader.read(event);
    Reward reward = step.terms().build(IntStream.range(0, step.items().size()).toArray());
    return reward.value(
        Arrays.stream(reward.items())
            .mapToDouble(i -> shown.contains(step.items().name(i)) ? 1 : 0)
            .toArray());
  }
}
