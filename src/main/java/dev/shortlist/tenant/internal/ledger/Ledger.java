package dev.shortlist.tenant.internal.ledger;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** The records of a tenant as a whole. Those of single items are its catalogue's. */
public final class Ledger {
  public final Fates fates = new Fates();
  public final RewardHistory history = new RewardHistory();
  private @Nullable Comparison comparison;

  /** Returns null unless the tenant has a hold-out. */
  public @Nullable Comparison comparison() {
    return comparison;
  }

  /** Drops the comparison so far, and begins a new one if there is a hold-out. */
  public void compareAfresh(boolean hasHoldout, long round) {
    comparison = hasHoldout ? new Comparison(round, history) : null;
  }

  public void write(StateWriter out) {
    fates.write(out);
    history.write(0, out);
    if (comparison != null) {
      comparison.write(out);
    }
  }

  public void read(StateReader in) {
    fates.read(in);
    history.read(in);
    comparison = in.hasMore() ? Comparison.read(in, history) : null;
  }

  public long heapBytes() {
    return 250 + history.heapBytes() + (comparison == null ? 0 : comparison.heapBytes());
  }
}
