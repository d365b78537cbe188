package dev.shortlist.tenant;

import dev.shortlist.schema.Event;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** All tenants of a stream, in memory: the job without Flink. Not thread-safe. */
public final class Tenants {
  /** The answer to an event that names no tenant. */
  public static final Result.Rejected NO_TENANT =
      new Result.Rejected("tenant", "is missing; set it in the event, or as the Kafka key");

  private final TenantSettings settings;
  private final Map<String, Tenant> tenants = new HashMap<>();

  /** Starts with no tenants. */
  public Tenants(TenantSettings settings) {
    this.settings = settings;
  }

  /** Applies an event to the tenant that it names. */
  public Result apply(Event event) {
    String name = event.getTenant();
    if (name == null || name.isEmpty()) {
      return NO_TENANT;
    }
    Tenant tenant = tenants.computeIfAbsent(name, key -> new Tenant(key, settings));
    Result result = tenant.apply(event);
    if (tenant.isBlank()) {
      tenants.remove(name);
    }
    return result;
  }

  /** Returns how many clicks are waiting for an impression that has not come. */
  public long waitingClicks() {
    return tenants.values().stream().mapToLong(Tenant::waitingClicks).sum();
  }

  /** Returns all tenants' {@link Tenant#waiting}, summed. */
  public Map<Loss, Long> waiting() {
    Map<Loss, Long> sums = new EnumMap<>(Loss.class);
    tenants
        .values()
        .forEach(
            tenant ->
                tenant
                    .waiting()
                    .forEach((loss, count) -> sums.merge(loss, (long) count, Long::sum)));
    return sums;
  }
}
