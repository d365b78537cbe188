package dev.shortlist.job.internal.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the idle tenants, by a time for each that it keeps in memory. It stores nothing and sets no
 * timer, so it can be switched on or off at any restore.
 */
public final class IdleExpiry {
  private static final int SWEEPS_PER_EXPIRY = 4;

  private final long expiryMillis;
  private final Map<String, Long> lastSeenMillis = new HashMap<>();
  private long lastSweepMillis;
  private long oldestRecordMillis = Long.MAX_VALUE;

  public IdleExpiry(long expiryMillis, long startMillis) {
    this.expiryMillis = expiryMillis;
    lastSweepMillis = startMillis;
  }

  /** Notes a record's Kafka timestamp, which is negative where it has none. */
  public void saw(long timestampMillis) {
    if (timestampMillis >= 0) {
      oldestRecordMillis = Math.min(oldestRecordMillis, timestampMillis);
    }
  }

  /** Notes a tenant's newest event that was not rejected. */
  public void seen(String tenant, long millis) {
    lastSeenMillis.put(tenant, millis);
  }

  public boolean isDue(long nowMillis) {
    return nowMillis - lastSweepMillis >= expiryMillis / SWEEPS_PER_EXPIRY;
  }

  /**
   * Returns the idle tenants, and forgets them. A job that is catching up counts from where it is
   * in the topic: a tenant's next event may lie ahead.
   */
  public List<String> sweep(long nowMillis) {
    long reached = Math.min(nowMillis, oldestRecordMillis);
    lastSweepMillis = nowMillis;
    oldestRecordMillis = Long.MAX_VALUE;
    List<String> idle =
        lastSeenMillis.entrySet().stream()
            .filter(tenant -> tenant.getValue() < reached - expiryMillis)
            .map(Map.Entry::getKey)
            .toList();
    idle.forEach(lastSeenMillis::remove);
    return idle;
  }
}
