package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.schema.Configure;
import dev.shortlist.tenant.internal.ledger.HoldoutLift;
import dev.shortlist.tenant.internal.ledger.RewardHistory;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a tenant is doing, as a {@link Snapshot} knows it.
 *
 * @param configure as it was given, with empty lists of items
 * @param spent what the set costs, or null without a budget
 * @param observedLag null unless it differs much from the configured one
 * @param lift null without a hold-out
 */
public record Status(
    Configure configure,
    long round,
    double totalEarned,
    @Nullable Double spent,
    @Nullable Long observedLag,
    Map<String, Long> counts,
    List<RewardHistory.Point> history,
    @Nullable HoldoutLift lift) {}
