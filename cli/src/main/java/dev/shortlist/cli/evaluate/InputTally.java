package dev.shortlist.cli.evaluate;

import dev.shortlist.cli.replay.Replay;
import dev.shortlist.cli.report.LeftOut;
import dev.shortlist.cli.report.RejectedInput;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.input.RawEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies events through a {@link Replay}, and keeps for the reports what it leaves out. */
final class InputTally {
  private static final RejectedInput SOUND = new RejectedInput(1, 0, List.of());

  private final EventCodec codec = new EventCodec();
  private final Replay replay;
  private final Map<@Nullable String, RejectedInput> byTenant = new HashMap<>();
  private long events;

  InputTally(Replay replay) {
    this.replay = replay;
  }

  /** As {@link Replay#apply}. */
  Replay.@Nullable Applied apply(RawEvent raw, Consumer<String> remarks) {
    events++;
    List<String> reasons = new ArrayList<>();
    Replay.Applied applied = replay.apply(raw, remarks, reasons::add);
    String tenant = applied == null ? codec.tenantOf(raw.json()) : applied.event().getTenant();
    if (!reasons.isEmpty()) {
      RejectedInput.Cause cause = new RejectedInput.Cause(events, raw.place(), reasons.get(0));
      byTenant.merge(tenant, new RejectedInput(1, 1, List.of(cause)), RejectedInput::plus);
    } else if (applied != null || byTenant.containsKey(tenant)) {
      // An event that neither applied nor has a known tenant is of one that was not asked for.
      byTenant.merge(tenant, SOUND, RejectedInput::plus);
    }
    return applied;
  }

  /** Returns what is left out of the whole input. */
  LeftOut ofAll() {
    return new LeftOut(
        byTenant.values().stream().reduce(RejectedInput.NONE, RejectedInput::plus),
        replay.uncounted());
  }

  /** Returns what each tenant lacks. A rejected event that names none of them may be any one's. */
  Function<String, LeftOut> byTenant(List<String> tenants) {
    Map<@Nullable String, RejectedInput> others = new HashMap<>(byTenant);
    tenants.forEach(others::remove);
    RejectedInput strays = others.values().stream().reduce(RejectedInput.NONE, RejectedInput::plus);
    String uncounted = replay.uncounted();
    return tenant ->
        new LeftOut(byTenant.getOrDefault(tenant, RejectedInput.NONE).plus(strays), uncounted);
  }
}
