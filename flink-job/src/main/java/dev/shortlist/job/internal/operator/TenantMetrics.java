package dev.shortlist.job.internal.operator;

import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Loss;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.internal.ledger.Fates;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/**
 * One subtask's metrics, summed over its tenants: a label per tenant would swamp the monitoring.
 * Dashboards rest on the names, so they never change.
 *
 * <p>A histogram's update takes a lock, and timing reads the clock twice, so both histograms see a
 * sample. Its gaps are random, as a fixed one could fall in step with a batch or with tenants that
 * take turns.
 */
final class TenantMetrics {
  static final int MEAN_GAP = 64;

  private static final int SAMPLES_KEPT = 512;

  private final Counter events;
  private final Counter decisions;
  private final Counter duplicates;
  private final Counter unknownItems;
  private final Counter unmatchedClicks;
  private final Counter restated;
  private final Counter malformed;
  private final Counter noTenant;
  private final Counter invalid;
  private final Counter repeatedConversions;
  private final Map<Loss, Counter> losses = new EnumMap<>(Loss.class);
  private final Histogram changesPerDecision;
  private final Histogram updateNanos;
  private final Sampler eventSampler = new Sampler();
  private final Sampler decisionSampler = new Sampler();

  // Not volatile: like Flink's own counters, a reporter may see it a moment late.
  private double reward;
  private boolean timing;
  private long startNanos;

  TenantMetrics(MetricGroup operator) {
    MetricGroup group = operator.addGroup("shortlist");
    events = group.counter("events");
    decisions = group.counter("decisions");
    duplicates = group.counter("duplicates");
    unknownItems = group.counter("unknownItems");
    unmatchedClicks = group.counter("unmatchedClicks");
    restated = group.counter("restated");
    malformed = rejections(group, "malformed");
    noTenant = rejections(group, "noTenant");
    invalid = rejections(group, "invalid");
    repeatedConversions = losses(group, "repeatedConversion");
    for (Loss loss : Loss.values()) {
      losses.put(loss, losses(group, Fates.name(loss)));
    }
    changesPerDecision = histogram(group, "changesPerDecision");
    updateNanos = histogram(group, "updateNanos");
    group.gauge("reward", (Gauge<Double>) () -> reward);
  }

  void arrived() {
    events.inc();
  }

  void malformed() {
    malformed.inc();
  }

  void restated(int tenants) {
    restated.inc(tenants);
  }

  void noTenant() {
    noTenant.inc();
  }

  /** Marks that an event goes to its tenant; {@link #updated} follows. */
  void updating() {
    timing = eventSampler.takesNext();
    if (timing) {
      startNanos = System.nanoTime();
    }
  }

  void updated(Event event, Result result) {
    if (timing) {
      updateNanos.update(System.nanoTime() - startNanos);
    }
    if (result instanceof Result.Accepted accepted) {
      reward += accepted.earned();
      unknownItems.inc(accepted.unknownItems());
      unmatchedClicks.inc(accepted.unmatchedClicks());
      accepted
          .losses()
          .forEach((loss, count) -> Objects.requireNonNull(losses.get(loss)).inc(count));
      for (Decision decision : accepted.decisions()) {
        decisions.inc();
        if (decisionSampler.takesNext()) {
          changesPerDecision.update(decision.getRemoved().size());
        }
      }
    } else if (result instanceof Result.Duplicate) {
      duplicates.inc();
      repeatedConversions.inc(event.getConversion() == null ? 0 : 1);
    } else {
      invalid.inc();
    }
  }

  private static Counter rejections(MetricGroup group, String reason) {
    return group.addGroup("reason", reason).counter("rejections");
  }

  private static Counter losses(MetricGroup group, String cause) {
    return group.addGroup("cause", cause).counter("losses");
  }

  private static Histogram histogram(MetricGroup group, String name) {
    return group.histogram(name, new DescriptiveStatisticsHistogram(SAMPLES_KEPT));
  }

  /** Takes the first, and then one in {@link #MEAN_GAP} on average. */
  private static final class Sampler {
    private final SplittableRandom gaps = new SplittableRandom(0);
    private int untilNext = 1;

    boolean takesNext() {
      if (--untilNext > 0) {
        return false;
      }
      untilNext = gaps.nextInt(1, 2 * MEAN_GAP);
      return true;
    }
  }
}
