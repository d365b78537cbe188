package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.ledger.Comparison;
import dev.shortlist.tenant.internal.ledger.Fates;
import dev.shortlist.tenant.internal.ledger.HoldoutLift;
import dev.shortlist.tenant.internal.ledger.RewardHistory;
import dev.shortlist.tenant.internal.machine.TenantState;
import dev.shortlist.tenant.internal.reading.Configuration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The part of a snapshot's patches that makes a {@link Status}. */
public final class StatusPatches {
  private StatusPatches() {}

  /**
   * What a tenant cannot know, since it must not change it.
   *
   * @param duplicates how many of its events were retries
   * @param checkpoints how many there have been since the first change that the patch tells of
   */
  public record Outside(long duplicates, long rejected, long checkpoints) {
    public static final Outside NONE = new Outside(0, 0, 1);
  }

  /** The job's end. */
  public static final class Writer {
    // The lag is a mean over about so many patches, and is not told before there are as many.
    private static final int LAG_PATCHES = 4;

    private Outside outside = Outside.NONE;
    private long toldRounds;
    private int patches;
    private double lag;

    public boolean hasTold(Outside now) {
      return outside.duplicates == now.duplicates && outside.rejected == now.rejected;
    }

    public void take(Outside now) {
      outside = now;
    }

    void write(TenantState state, boolean isWhole, StateWriter out) {
      RewardHistory history = state.ledger.history;
      // A set reaches the visitors about one checkpoint late.
      if (toldRounds > 0 && history.rounds() > toldRounds) {
        patches = Math.min(LAG_PATCHES, patches + 1);
        lag += ((history.rounds() - toldRounds - 1.0) / outside.checkpoints - lag) / patches;
      }
      out.writeLong(patches < LAG_PATCHES ? -1 : Math.round(lag));
      out.writeLong(state.counters.round());
      out.writeDouble(state.counters.totalEarned());
      out.writeDouble(
          Objects.requireNonNullElse(state.selection().spent(state.current), Double.NaN));
      out.writeLong(outside.duplicates);
      out.writeLong(outside.rejected);
      out.writeInt(state.clicks.waiting().values().stream().mapToInt(count -> count).sum());
      state.ledger.fates.write(out);
      history.write(isWhole ? 0 : toldRounds, out);
      toldRounds = history.rounds();
      Comparison comparison = state.ledger.comparison();
      out.writeBoolean(comparison != null);
      if (comparison != null) {
        comparison.lift().write(out);
      }
    }
  }

  /** The server's end. */
  static final class Reader {
    private final Fates fates = new Fates();
    private final RewardHistory history = new RewardHistory();
    private long lag;
    private long round;
    private double totalEarned;
    private double spent;
    private long duplicates;
    private long rejected;
    private long waiting;
    private @Nullable HoldoutLift lift;

    void read(StateReader in) {
      lag = in.readLong();
      round = in.readLong();
      totalEarned = in.readDouble();
      spent = in.readDouble();
      duplicates = in.readLong();
      rejected = in.readLong();
      waiting = in.readInt();
      fates.read(in);
      history.read(in);
      lift = in.readBoolean() ? HoldoutLift.read(in) : null;
    }

    Status status(Configuration configuration) {
      Map<String, Long> counts = fates.byName();
      counts.put("duplicate", duplicates);
      counts.put("rejected", rejected);
      counts.put("waiting", waiting);
      // The measure is rough, and a few rounds more or less change nothing.
      boolean differsMuch =
          lag >= 0
              && Math.max(lag, configuration.lag()) > 3 * Math.min(lag, configuration.lag()) + 10;
      return new Status(
          configuration.fields(),
          round,
          totalEarned,
          Double.isNaN(spent) ? null : spent,
          differsMuch ? lag : null,
          counts,
          history.points(),
          lift);
    }

    long heapBytes() {
      return 300 + history.heapBytes();
    }
  }
}
