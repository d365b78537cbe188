package dev.shortlist.tenant.internal.machine;

import dev.shortlist.tenant.internal.join.ClickJoin;
import dev.shortlist.tenant.internal.join.RecentIds;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that a tenant remembers. */
public final class TenantState {
  public final String name;
  public final RecentIds recent = new RecentIds();
  public final ClickJoin clicks = new ClickJoin();
  public Counters counters = new Counters();

  /** Null before the first event, and after a {@code remove}. */
  public @Nullable Selection selection;

  public CurrentSet current = new CurrentSet();

  /** The ids in use, top place first. Empty unless the configuration asks for an order. */
  public List<String> order = List.of();

  public TenantState(String name) {
    this.name = name;
  }

  /** Returns the selection of a tenant that is not empty. */
  public Selection selection() {
    return Objects.requireNonNull(selection, "the tenant is empty");
  }

  public long heapBytes() {
    return 200
        + recent.heapBytes()
        + clicks.heapBytes()
        + 56L * order.size()
        + current.heapBytes()
        + (selection == null ? 0 : selection.heapBytes());
  }
}
