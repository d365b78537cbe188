package dev.shortlist.tenant.internal.machine;

import dev.shortlist.reward.Reward;
import dev.shortlist.tenant.internal.join.RecentIds;
import dev.shortlist.tenant.internal.join.Takings;
import dev.shortlist.tenant.internal.ledger.Comparison;
import dev.shortlist.tenant.internal.reading.Step;

/** Enters what a tenant shows and earns in its ledger, and in its catalogue's evidence. */
public final class Bookkeeper implements Takings {
  private final TenantState state;

  Bookkeeper(TenantState state) {
    this.state = state;
  }

  /** Enters an impression, before the join does: clicks may be waiting for it. */
  public void shown(Step.Impression step, int[] items) {
    beginRound();
    for (int item : items) {
      state.selection().credit(item, 1, 0, 0);
    }
    Comparison comparison = state.ledger.comparison();
    if (comparison != null) {
      comparison.shown(RecentIds.hash(step.id()), step.cohort());
    }
  }

  public void announced(Step.Announcement step) {
    Comparison comparison = state.ledger.comparison();
    if (comparison != null) {
      comparison.announce(RecentIds.hash(step.id()), step.cohort());
    }
  }

  @Override
  public void clicked(long impression, long click, int item, double value) {
    earn(item, 1, value);
    Comparison comparison = state.ledger.comparison();
    if (comparison != null) {
      comparison.clicked(impression, click, value);
    }
  }

  @Override
  public void converted(long click, int item, double value) {
    earn(item, 0, value);
    Comparison comparison = state.ledger.comparison();
    if (comparison != null) {
      comparison.converted(click, value);
    }
  }

  public void observed(Step.Outcome step, int[] items) {
    beginRound();
    state.ledger.history.addEarned(step.total());
    double[] values = step.values();
    for (int i = 0; i < items.length; i++) {
      double value = values == null ? 0 : values[i];
      state.selection().credit(items[i], 1, value > 0 ? 1 : 0, value);
    }
  }

  /**
   * Shares what a reward earned among the items that it named and that were shown, in proportion to
   * what each would have earned alone.
   */
  public void rewarded(Reward reward, double[] shown, double earned) {
    beginRound();
    state.ledger.history.addEarned(earned);
    double[] alone = shown;
    double sum = sumOfShown(shown, shown);
    if (sum > 1 && earned > 0) {
      alone = new double[shown.length];
      reward.expected(new double[shown.length], alone);
      sum = sumOfShown(shown, alone);
    }
    for (int i = 0; i < shown.length; i++) {
      if (shown[i] > 0) {
        state.selection().credit(reward.items()[i], 1, 0, sum > 0 ? alone[i] / sum * earned : 0);
      }
    }
  }

  private static double sumOfShown(double[] shown, double[] values) {
    double sum = 0;
    for (int i = 0; i < shown.length; i++) {
      sum += shown[i] * values[i];
    }
    return sum;
  }

  private void beginRound() {
    state.ledger.history.reach(state.counters.round());
  }

  private void earn(int item, int clicks, double value) {
    // After an upgrade the first click may be older than the ledger.
    state.ledger.history.reach(Math.max(1, state.counters.round() - 1));
    state.ledger.history.addEarned(value);
    state.selection().credit(item, 0, clicks, value);
  }
}
