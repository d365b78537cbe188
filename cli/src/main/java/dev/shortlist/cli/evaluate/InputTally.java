package dev.shortlist.cli.evaluate;

import dev.shortlist.cli.replay.Replay;
import dev.shortlist.cli.report.LeftOut;
import dev.shortlist.cli.report.Rejections;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.input.RawEvent;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies events through a {@link Replay}, and keeps for the reports what it leaves out. */
final class InputTally {
  private static final Rejections SOUND = new Rejections(1, 0, List.of());

  private final EventCodec codec = new EventCodec();
  private final Replay replay;
  private final Map<@Nullable String, Rejections> byTenant = new HashMap<>();
  private long events;

  InputTally(Replay replay) {
    this.replay = replay;
  }

  /** As {@link Replay#apply}. */
  Replay.@Nullable Applied apply(RawEvent raw, Consumer<String> remarks) {
    events++;
    List<String> said = new ArrayList<>();
    Replay.Applied applied = replay.apply(raw, remarks.andThen(said::add));
    String tenant = applied == null ? codec.tenantOf(raw.json()) : applied.event().getTenant();
    String reason = said.isEmpty() ? "" : said.get(0).substring((raw.place() + ": ").length());
    if (!reason.isEmpty() && !reason.startsWith("dropped as a retry, ")) {
      Rejections.Cause cause = new Rejections.Cause(events, raw.place(), reason);
      byTenant.merge(tenant, new Rejections(1, 1, List.of(cause)), Rejections::plus);
    } else if (applied != null || byTenant.containsKey(tenant)) {
      // An event that neither applied nor has a known tenant is of one that was not asked for.
      byTenant.merge(tenant, SOUND, Rejections::plus);
    }
    return applied;
  }

  /** Returns what is left out of the whole input. */
  LeftOut ofAll() {
    return new LeftOut(
        byTenant.values().stream().reduce(Rejections.NONE, Rejections::plus), uncounted());
  }

  /** Returns what each tenant lacks. A rejected event that names none of them may be any one's. */
  Function<String, LeftOut> byTenant(List<String> tenants) {
    Map<@Nullable String, Rejections> others = new HashMap<>(byTenant);
    tenants.forEach(others::remove);
    Rejections strays = others.values().stream().reduce(Rejections.NONE, Rejections::plus);
    String uncounted = uncounted();
    return tenant ->
        new LeftOut(byTenant.getOrDefault(tenant, Rejections.NONE).plus(strays), uncounted);
  }

  /** Returns the replay's last line, without what it says of rejections. */
  private String uncounted() {
    StringWriter line = new StringWriter();
    replay.summarize(new PrintWriter(line));
    return events == 0
        ? ""
        : line.toString()
            .strip()
            .replaceFirst("^shortlist: (rejected \\S+ of \\S+ events(, and )?)?", "");
  }
}
