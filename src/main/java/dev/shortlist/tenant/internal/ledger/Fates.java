package dev.shortlist.tenant.internal.ledger;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.Loss;
import dev.shortlist.tenant.internal.reading.EventKind;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How many events a tenant has accepted, of each kind, and how many came to nothing. */
public final class Fates {
  private static final List<EventKind> TOLD =
      List.of(
          EventKind.REWARD,
          EventKind.IMPRESSION,
          EventKind.OUTCOME,
          EventKind.CLICK,
          EventKind.CONVERSION);

  // By the kind's number.
  private long[] accepted = {};
  private long unknownItems;
  private final Map<Loss, Long> losses = new EnumMap<>(Loss.class);

  /** Returns a loss's name in counts and metrics, such as {@code lateClick}. */
  public static String name(Loss loss) {
    return switch (loss) {
      case REPEATED_CLICK -> "repeatedClick";
      case LATE_CLICK -> "lateClick";
      case UNMATCHED_CLICK -> "unmatchedClick";
      case LATE_CONVERSION -> "lateConversion";
      case UNMATCHED_CONVERSION -> "unmatchedConversion";
      case FORGOTTEN_ITEM -> "forgottenItem";
    };
  }

  public void add(EventKind kind, int unknown, Map<Loss, Integer> lost) {
    if (kind.number >= accepted.length) {
      accepted = Arrays.copyOf(accepted, kind.number + 1);
    }
    accepted[kind.number]++;
    unknownItems += unknown;
    if (!lost.isEmpty()) {
      lost.forEach((loss, count) -> losses.merge(loss, (long) count, Long::sum));
    }
  }

  public Map<String, Long> byName() {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("accepted", Arrays.stream(accepted).sum());
    for (EventKind kind : TOLD) {
      counts.put(
          kind.name().toLowerCase(Locale.ROOT),
          kind.number < accepted.length ? accepted[kind.number] : 0);
    }
    counts.put("unknownItems", unknownItems);
    for (Loss loss : Loss.values()) {
      counts.put(name(loss), losses.getOrDefault(loss, 0L));
    }
    return counts;
  }

  public void write(StateWriter out) {
    out.writeLongs(accepted);
    out.writeLong(unknownItems);
    out.writeInt(losses.size());
    losses.forEach(
        (loss, count) -> {
          out.writeString(loss.name());
          out.writeLong(count);
        });
  }

  public void read(StateReader in) {
    accepted = in.readLongs();
    unknownItems = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      losses.put(Loss.valueOf(in.readString()), in.readLong());
    }
  }
}
